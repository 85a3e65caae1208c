"""What lies in the robot's way: the map is read along straight lanes, as wide as its stance."""

import math

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.scalars import square
from feelbert_ros.core.maths.vectors import UP, Vec3, cross, dot
from feelbert_ros.core.model.ports import DROP_AHEAD, GAP_AHEAD, WALL_AHEAD, PerJoint
from feelbert_ros.core.model.trunk import Trunk
from feelbert_ros.sight.grid import DRIFT, SIDE, HeightMap, in_cells, index_at

LANES = 5
FARTHEST = 3.0  # L for which a lane goes on into a shadow, to find how deep that is
SOLID = 0.4  # the weight of a cell that is more than dust
BERTH = 0.1  # L outside the feet
STEEPEST = 0.85  # the slope of any flight of steps
SHEER = 0.52  # L: a face that is higher is a wall, unless its top is seen
LEDGE = 0.35  # L of unseen ground behind a face, or of a lane beyond the robot's needs


class Pace(Parameters):
    """How fast it takes what it sees."""

    climbing: float = tuned("L·√(g·L)", 0.06, 0.25, "speed times the height of a step")
    sheer: float = tuned("1/L", 0.0, 8.0, "times slower for each L of a step beyond a stair's")
    gap: float = tuned("1", 0.2, 1.5, "of a gap's width, that counts as a step's height")
    descent: float = tuned("1", 0.7, 1.6, "of a step down, that counts")
    fastest: float = tuned("√(g·L)", 0.3, 0.8, "over any step that it notices")
    noticed: float = tuned("L", 0.05, 0.2, "the lowest such step")
    rough: float = tuned("L", 0.15, 1.0, "the step that calls for the gains of the roughest ground")
    braking: float = tuned("1", 0.3, 0.9, "of `max_acceleration`, that it counts on")
    standoff: float = tuned("L", 0.5, 1.5, "from its feet to what it stops for")


class Abilities(Record):
    """The most that the robot crosses."""

    up: float
    down: float
    gap: float
    sunken: float  # under both its sides, for a ray to show a gap
    blur: float  # the share of its distance by which a height may be wrong


class Route(Record):
    way: Vec3  # a unit vector in the world
    front: float  # how far along it the leading feet are from the middle
    free: float  # from those to what cannot be crossed
    hazard: int  # what that is, as a warning
    speed: float  # the most from which it can slow down for each step in time
    step: float  # the highest that is under the robot, or nearly


@kernel
def survey_route(
    route: Route,
    grid: HeightMap,
    feet: PerJoint,
    able: Abilities,
    trunk: Trunk,
    speed: float,
    braking: float,
) -> None:
    """As far as it needs to stop from that `speed`. The `feet` are its wheels, on the ground."""
    middle, side = 0.25 * (feet[0] + feet[1] + feet[2] + feet[3]), cross(UP, route.way)
    route.front = width = 0.0
    hindmost = middle
    for foot in feet:
        route.front = max(route.front, dot(foot - middle, route.way))
        width = max(width, abs(dot(foot - middle, side)) + BERTH * trunk.leg_length)
        hindmost = foot if dot(foot - hindmost, route.way) < 0.0 else hindmost
    behind = route.front + LEDGE * trunk.leg_length
    ahead = route.front + 0.5 * square(speed) / braking + able.gap
    ahead += (Pace.standoff + 2.0 * LEDGE) * trunk.leg_length
    route.free, route.hazard, route.speed, route.step = math.inf, 0, math.inf, 0.0
    for lane in range(LANES):
        start = middle + width * (2.0 * lane / (LANES - 1) - 1.0) * side - behind * route.way
        start = in_cells(grid, Vec3(start.x, start.y, hindmost.z))
        _survey_lane(route, grid, start, behind, ahead, able, trunk, braking)


@kernel
def _survey_lane(
    route: Route,
    grid: HeightMap,
    start: Vec3,
    behind: float,
    ahead: float,
    able: Abilities,
    trunk: Trunk,
    braking: float,
) -> None:
    """`low` and `high` are the ground so far, less what a flight of steps could have changed."""
    length, give, walked = trunk.leg_length, STEEPEST * grid.cell, grid.walked
    level = low = high = before = start.z
    missing, deepest, face, blur = 0.0, math.inf, math.inf, 0.0
    distance = -behind - route.front
    for count in range(SIDE):
        if count * grid.cell > behind + ahead and not (
            deepest < level and missing < FARTHEST * length
        ):
            break
        cell = grid.cells[index_at(start.x + count * route.way.x, start.y + count * route.way.y)]
        height, distance = cell.surface, distance + grid.cell
        low = min(low + give, level) if missing == 0.0 else level
        high = max(high - give, level) if missing == 0.0 else level
        blur = able.blur * max(distance, 0.0)
        even, before = abs(height - before) < give, height
        if height > low + min(SHEER * length, able.up) + blur and cell.weight > SOLID:
            face = min(face, distance) if distance > 0.0 else face
            if height > low + able.up + blur:
                _bar(route, face, WALL_AHEAD)
        if not (even and high - able.down - blur < height < low + able.up + blur):
            missing += grid.cell
            deepest = min(deepest, cell.height if cell.weight > 0.0 else cell.bound)
            if distance > face + LEDGE * length:
                _bar(route, face, WALL_AHEAD)
            continue
        blur += DRIFT * abs(cell.walked - walked)
        gap = max(missing - grid.cell, 0.0) * (deepest < min(level, height) - able.sunken - blur)
        if gap > able.gap and distance > 0.0:
            _bar(route, max(distance - missing, 0.0), GAP_AHEAD)
        step = max(height - low, Pace.descent * (high - height), Pace.gap * gap)
        if step > Pace.noticed * length + blur:
            _slow_for(route, step, distance - missing, trunk, braking)
        level, missing, deepest, face, walked = height, 0.0, math.inf, math.inf, cell.walked
    if deepest < level - able.sunken - blur:
        step = Pace.descent * min(level - deepest, SHEER * length)
        _slow_for(route, step, distance - missing, trunk, braking)
    if deepest < level - able.down - blur and missing > able.gap:
        _bar(route, max(distance - missing, 0.0), DROP_AHEAD)


@kernel
def _bar(route: Route, distance: float, hazard: int) -> None:
    if 0.0 <= distance < route.free:
        route.free, route.hazard = distance, hazard


@kernel
def _slow_for(route: Route, step: float, distance: float, trunk: Trunk, braking: float) -> None:
    step /= trunk.leg_length
    speed = min(Pace.climbing / step, Pace.fastest) / (1.0 + Pace.sheer * max(step - 0.45, 0.0))
    room = max(distance - LEDGE * trunk.leg_length, 0.0)
    speed = math.sqrt(square(speed * trunk.natural_speed) + 2.0 * braking * room)
    route.speed = min(route.speed, speed)
    if distance < 2.0 * LEDGE * trunk.leg_length:
        route.step = max(route.step, step)
