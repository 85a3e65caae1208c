"""What lies in the robot's way: the map is read along straight lanes, as wide as its stance."""

import math
from typing import Annotated

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.scalars import TINY, square
from feelbert_ros.core.maths.vectors import UP, Vec3, cross, dot, norm
from feelbert_ros.core.model.ports import DROP_AHEAD, GAP_AHEAD, WALL_AHEAD, PerJoint
from feelbert_ros.core.model.trunk import Trunk
from feelbert_ros.sight.map.grid import DRIFT, SIDE, SUNKEN, HeightMap, in_cells, index_at

UP_STEP, DOWN_STEP, GAP = 0.68, 0.8, 0.8  # L: the most that a robot which feels will try
FLAT_FOOTED = 0.35  # L: the same for any other, which is about the least that its map can tell
BLUR = 0.05  # of its distance, by which a height may be wrong
LANES = 5
LANE_TIME, SAME_WAY = 0.008, 0.98  # seconds for each in turn, unless the way changes by that cosine
FARTHEST = 3.0  # L for which a lane goes on into a shadow, to find how deep that is
SOLID = 0.15  # the weight of a cell that is more than dust
BERTH = 0.1  # L outside the feet
STEEPEST = 0.85  # the slope of any flight of steps
SHEER = 0.52  # L: a face that is higher is a wall, unless its top is seen
STAIR = 0.42  # L: the pace for that is kept up to a sheer face, or the map's noise would vary it
TRENCH = 3.0  # L between a ledge and a wall, which leaves no room to stand
TREAD = 0.2  # L of such a top
NEAR = 0.95  # L from its feet to a step that a swing which begins now may reach
LEDGE = 0.35  # L of unseen ground behind a face, or of a lane beyond the robot's needs


class Pace(Parameters):
    """How fast it takes what it sees."""

    climbing: float = tuned("L·√(g·L)", 0.06, 0.25, "speed times the height of a step")
    sheer: float = tuned("1/L", 0.0, 10.0, "times slower for each L of a step beyond a sheer one")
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


class Finding(Record):
    free: float  # from the leading feet to what cannot be crossed
    hazard: int  # what that is, as a warning
    speed: float  # the most from which it can slow down for each step in time
    step: float  # the highest that is under the robot, or nearly


class Route(Record):
    way: Vec3  # a unit vector in the world
    front: float  # how far along it the leading feet are from the middle
    lanes: Annotated[list[Finding], LANES]
    turn: int  # the lane that is next to be read
    surveyed: Vec3  # the way when they were last all read
    found: Finding  # the worst of them


@kernel
def judge_abilities(able: Abilities, feels: bool, length: float) -> None:
    """A robot that cannot feel the ground is for flat floors, and may not know its own tilt."""
    able.up = able.down = able.gap = able.sunken = FLAT_FOOTED * length
    able.blur = 3.0 * BLUR
    if feels:
        able.up, able.down, able.gap = UP_STEP * length, DOWN_STEP * length, GAP * length
        able.sunken, able.blur = SUNKEN * length, BLUR


@kernel
def direction_of(vector: Vec3) -> Vec3:
    """A unit vector, even of none."""
    return vector / norm(vector) if norm(vector) > TINY else Vec3(1.0, 0.0, 0.0)


@kernel
def survey_route(
    route: Route,
    grid: HeightMap,
    feet: PerJoint,
    able: Abilities,
    trunk: Trunk,
    speed: float,
    braking: float,
    dt: float,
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
    due = min(int(dt / LANE_TIME + 0.5), LANES)
    if dot(route.way, route.surveyed) < SAME_WAY:
        due, route.surveyed = LANES, route.way
    for _ in range(max(due, 1)):
        lane, route.turn = route.turn, (route.turn + 1) % LANES
        start = middle + width * (2.0 * lane / (LANES - 1) - 1.0) * side - behind * route.way
        start = in_cells(grid, Vec3(start.x, start.y, hindmost.z))
        _survey_lane(route.lanes[lane], route, grid, start, behind, ahead, able, trunk, braking)
    found = route.found
    _begin(found)
    for finding in route.lanes:
        _bar(found, finding.free, finding.hazard)
        found.speed, found.step = min(found.speed, finding.speed), max(found.step, finding.step)


@kernel
def _begin(found: Finding) -> None:
    found.free, found.hazard, found.speed, found.step = math.inf, 0, math.inf, 0.0


@kernel
def _survey_lane(
    found: Finding,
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
    _begin(found)
    length, give, walked = trunk.leg_length, STEEPEST * grid.cell, grid.walked
    level = low = high = before = start.z
    missing, deepest, face, ledge, blur = 0.0, math.inf, math.inf, -math.inf, 0.0
    distance = -behind - route.front - grid.cell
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
        if 0.0 < distance <= grid.cell:  # a hole that is behind its feet does not bar the way
            deepest = math.inf
        even, before = abs(height - before) < give, height
        if height > low + min(SHEER * length, able.up) + blur and cell.weight > SOLID:
            face = min(face, distance) if distance > 0.0 else face
            if able.gap < face - ledge < TRENCH * length:
                _bar(found, ledge, GAP_AHEAD)
            if height > low + able.up + blur:
                _bar(found, face, WALL_AHEAD)
        down = able.down if missing > able.gap else min(able.down, SHEER * length)  # or it strides
        if not (even and high - down - blur < height < low + able.up + blur):
            missing += grid.cell
            deepest = min(deepest, cell.height if cell.weight > 0.0 else cell.bound)
            if distance > face + LEDGE * length:
                _bar(found, face, WALL_AHEAD)
            continue
        if height < high - SHEER * length and distance > missing:
            ledge = distance - missing
        blur += DRIFT * abs(cell.walked - walked)
        gap = max(missing - grid.cell, 0.0) * (deepest < min(level, height) - able.sunken - blur)
        if gap > able.gap and distance > 0.0:
            _bar(found, max(distance - missing, 0.0), GAP_AHEAD)
        step = max(height - low, Pace.descent * (high - height), Pace.gap * gap)
        if step > Pace.noticed * length + blur:
            _slow_for(found, step, distance - missing, trunk, braking)
        level, missing, deepest, walked = height, 0.0, math.inf, cell.walked
        face = math.inf if distance > face + TREAD * length else face
    if found.hazard == WALL_AHEAD and 0.0 < found.free - ledge < TRENCH * length:
        _bar(found, ledge, GAP_AHEAD)
    if deepest < level - able.sunken - blur:
        step = Pace.descent * min(level - deepest, SHEER * length)
        _slow_for(found, step, distance - missing, trunk, braking)
    if deepest < level - able.down - blur and missing > able.gap:
        _bar(found, max(distance - missing, 0.0), DROP_AHEAD)


@kernel
def _bar(found: Finding, distance: float, hazard: int) -> None:
    if 0.0 <= distance < found.free:
        found.free, found.hazard = distance, hazard


@kernel
def _slow_for(found: Finding, step: float, distance: float, trunk: Trunk, braking: float) -> None:
    step /= trunk.leg_length
    speed = min(Pace.climbing / min(step, STAIR), Pace.fastest)
    speed /= 1.0 + Pace.sheer * max(step - SHEER, 0.0)
    room = max(distance - LEDGE * trunk.leg_length, 0.0)
    speed = math.sqrt(square(speed * trunk.natural_speed) + 2.0 * braking * room)
    found.speed = min(found.speed, speed)
    if distance < NEAR * trunk.leg_length:
        found.step = max(found.step, step)
