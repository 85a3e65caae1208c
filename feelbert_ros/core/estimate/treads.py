"""The heights that feet have stood at. A foothold near the level of a floor or a tread is on it.

The filter's height drifts by some millimetres with each step. `odom` leaves that out, and so a
robot that comes back down the stairs is at the height that it left.
"""

from typing import Annotated

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.scalars import TINY
from feelbert_ros.core.maths.vectors import Vec3, dot, norm, with_z

KEPT, SURE_LEVEL = 24, 8.0  # levels, and the footholds after which one gains no more weight
FLAT = 0.06  # the slope that counts as none: an IMU's bias makes each floor seem to slope a little


class TreadSnapping(Parameters):
    """Holds the height to the floor and the treads."""

    near: float = tuned("L", 0.08, 0.3, "by which a foothold may miss a level", off=1e-6)


class Level(Record):
    place: Vec3  # of its last foothold, at the height of its first
    footholds: float


class Treads(Record):
    levels: Annotated[list[Level], KEPT]
    found: float  # the drift of the estimated heights
    drift: float  # as much of it as `odom` has left out yet


@kernel
def note_foothold(treads: Treads, hold: Vec3, slope: Vec3, leg_length: float) -> None:
    """It is on no known level if a ramp of that `slope` explains its height better."""
    height, near = hold.z - treads.found, TreadSnapping.near * leg_length
    flat_floor = norm(slope) < FLAT
    best, likeliest, weakest = -1, 0.0, 0
    for index in range(KEPT):
        level = treads.levels[index]
        miss, rise = level.place.z - height, dot(slope, hold - level.place)
        likelihood = level.footholds * (1.0 - abs(miss) / near)
        if likelihood > likeliest and (flat_floor or abs(miss) < abs(miss + rise)):
            best, likeliest = index, likelihood
        if level.footholds < treads.levels[weakest].footholds:
            weakest = index
    if best < 0:
        for level in treads.levels:
            level.footholds = max(0.95 * level.footholds - TINY, 0.0)  # never subnormal
        treads.levels[weakest].place, treads.levels[weakest].footholds = with_z(hold, height), 1.0
        return
    level = treads.levels[best]
    treads.found += likeliest / (level.footholds + 1.0) * (height - level.place.z)
    level.place = with_z(hold, level.place.z)
    level.footholds = min(level.footholds + 1.0, SURE_LEVEL)
