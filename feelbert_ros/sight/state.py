"""Everything that sight remembers. A controller that is given no points has none of it."""

from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.vectors import Vec3
from feelbert_ros.core.model.ports import PerJoint
from feelbert_ros.sight.map.bins import Bins
from feelbert_ros.sight.map.grid import HeightMap
from feelbert_ros.sight.map.matching import Matching
from feelbert_ros.sight.map.silhouette import Silhouette
from feelbert_ros.sight.map.trail import Moment, Trail
from feelbert_ros.sight.map.trust import Trust
from feelbert_ros.sight.plan.footholds import Search
from feelbert_ros.sight.plan.route import Abilities, Route


class Sight(Record):
    origin: Vec3  # of the cloud in hand, in the root link's frame
    seen: float  # when the last usable cloud came, by the trail's clock
    drift: float  # that `odom` left out at the last tick
    resting: bool  # it was off its feet then
    lost: bool  # the robot has fallen or been lifted, so the map is of another place
    held: bool  # it stands before what it cannot cross

    trail: Trail
    then: Moment
    own: Silhouette
    bins: Bins
    matching: Matching
    grid: HeightMap

    trust: Trust
    able: Abilities
    wheels: PerJoint  # on the ground's plane
    route: Route
    search: Search
    shifts: PerJoint  # of each foothold from its nominal place, or of the one that it would take
    borne: PerJoint  # and of the one that it stands on, or swings to
