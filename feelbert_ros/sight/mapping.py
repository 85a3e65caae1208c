"""Between two ticks: a cloud goes into the map."""

from feelbert_ros.compiler.kernel import kernel, stage
from feelbert_ros.compiler.record import Reals
from feelbert_ros.core.maths.rotations import from_euler
from feelbert_ros.core.maths.scalars import square
from feelbert_ros.core.maths.vectors import UP, dot, flat, shorten
from feelbert_ros.core.state import State
from feelbert_ros.core.supervisor import is_on_feet
from feelbert_ros.sight.looking import remember
from feelbert_ros.sight.map.bins import point_at
from feelbert_ros.sight.map.fusion import fuse_cloud
from feelbert_ros.sight.map.grid import PER_LEG, clear, follow, in_cells
from feelbert_ros.sight.map.silhouette import is_own, pose_silhouette
from feelbert_ros.sight.map.surface import update_surface
from feelbert_ros.sight.map.trail import OLDEST, recall
from feelbert_ros.sight.state import Sight

NEAREST, FARTHEST = 0.36, 30.0  # L from the sensor: a nearer point is on its cover, or invalid
BACK = 0.35  # L over the root link


@stage
def add_cloud(state: State, sight: Sight, points: Reals, count: int, age: float) -> None:
    """`points` has x, y and z of each in turn, and is written over."""
    grid, trail, length = sight.grid, sight.trail, state.trunk.leg_length
    if grid.cell == 0.0:
        grid.cell, sight.lost = length / PER_LEG, True
        remember(state, sight, 0.0)
    if sight.lost:
        clear(grid)
        sight.lost, sight.trust.lost, sight.trust.doubt = False, False, 0.0
        sight.trust.watching, sight.trust.misaim = False, 0.0
    recalled = recall(trail, age, sight.then) or (sight.seen == 0.0 and not state.gait.stepping)
    if not is_on_feet(state.supervisor) or not recalled or age > OLDEST:
        return
    pose_silhouette(sight.own, sight.then.joints, state.shapes, state.trunk)
    ahead = shorten(flat(state.reference.travel) * 4.0 * state.trunk.natural_time, 2.0 * length)
    follow(grid, trail.moments[trail.newest].place + ahead)
    count = _place_points(sight, points, count, length)
    if count > 0:
        sight.seen = trail.now
        fuse_cloud(sight.bins, sight.matching, grid, points, count)
        update_surface(grid, sight.bins.first, sight.bins.last)


@kernel
def _place_points(sight: Sight, points: Reals, count: int, length: float) -> int:
    """Those of any use go to the front, in cells. Returns their number."""
    grid, place, rotation = sight.grid, sight.then.place, from_euler(sight.then.angles)
    sight.bins.origin = in_cells(grid, place + rotation @ sight.origin)
    sight.bins.back = in_cells(grid, place + BACK * length * UP).z
    kept = 0
    for number in range(count):
        point = point_at(points, number)
        away = dot(point - sight.origin, point - sight.origin)
        in_range = square(NEAREST * length) < away < square(FARTHEST * length)
        if in_range and not is_own(sight.own, point):
            x, y, z = in_cells(grid, place + rotation @ point)
            points[3 * kept], points[3 * kept + 1], points[3 * kept + 2] = x, y, z
            kept += 1
    return kept
