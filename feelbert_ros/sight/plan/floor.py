"""The virtual floor (Jenelten and others, 2020): the smoothed ground that the trunk follows."""

import math

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.core.estimate.ground import Ground, slope_through
from feelbert_ros.core.feet.gait import Feet, last_holds
from feelbert_ros.core.maths.kinematics import Shapes
from feelbert_ros.core.maths.rotations import Turn
from feelbert_ros.core.maths.scalars import TINY, mix, square
from feelbert_ros.core.maths.vectors import FourPoints, Vec3, dot, flat, norm, with_z
from feelbert_ros.core.model.body import Body
from feelbert_ros.core.model.trunk import Trunk
from feelbert_ros.sight.map.grid import HeightMap, index_of
from feelbert_ros.sight.plan.route import Abilities

SAMPLES = 6  # each way
NOSE = 0.4  # L by which a trunk may reach beyond its hips


class VirtualFloor(Parameters):
    """The trunk's height and tilt over uneven ground."""

    span: float = tuned("L", 0.3, 1.1, "each way from a hip, over which the ground is averaged")
    lead: float = tuned("√(L/g)", 0.0, 1.5, "by which that looks ahead", off=0.0)
    tilt: float = tuned("1", 0.4, 1.2, "of the floor's slope that the trunk takes")
    rise: float = tuned("L", -0.1, 0.3, "of the trunk, over the steepest floor", off=0.0)
    rise_back: float = tuned("L", -0.1, 0.3, "and where that falls towards its nose", off=0.0)
    nose_up: float = tuned("1", -0.2, 0.4, "of the slope, that it lifts its nose by", off=0.0)
    stretch: float = tuned("1", 0.8, 1.2, "of its reach, to which a leg is let out")
    fold: float = tuned("L", 0.2, 0.6, "between a hip and its foot, at the least")
    chin: float = tuned("L", 0.1, 0.6, "over the floor, that the trunk's ends pass over")
    wary: float = tuned("1", 0.0, 4.0, "times the lead, by which they look ahead", off=0.0)
    rearing: float = tuned("1", 0.0, 5.0, "of what one end lacks, that the other sinks", off=0.0)
    steepest: float = tuned("1", 0.35, 0.62, "sine of its pitch")
    rate: float = tuned("√(g/L)", 1.0, 6.0, "at which the trunk follows it")
    banking: float = tuned("1", 0.05, 1.0, "of that, for a roll", off=1.0)
    release: float = tuned("swings", 0.1, 1.0, "after which a foot counts as at its foothold")


@kernel
def smoothed_floor(
    grid: HeightMap, place: Vec3, way: Vec3, hold: Vec3, able: Abilities, length: float
) -> Vec3:
    """The mean along `way`. Holes, walls and unseen ground count as the last ground before them."""
    total, step = 0.0, VirtualFloor.span * length / SAMPLES * way
    for side in (-1.0, 1.0):
        level = hold.z
        for sample in range(SAMPLES):
            found = grid.cells[index_of(grid, place + side * (sample + 0.5) * step)]
            height = found.surface + grid.corner.z
            usable = found.room > 0.0 and -able.down < height - level < able.up
            level = height if usable else level
            total += level
    return with_z(place, total / (2 * SAMPLES))


@kernel
def fit_floor(
    plane: Ground,
    floors: FourPoints,
    grid: HeightMap,
    lead: Vec3,
    feet: Feet,
    body: Body,
    shapes: Shapes,
    able: Abilities,
    trunk: Trunk,
) -> None:
    """The plane near those `floors` from which each leg can reach its foot.

    Each end of the trunk must also clear what is beyond its hips. If its legs are too short for
    that, the other end sinks.
    """
    slope, length = slope_through(floors), trunk.leg_length
    front, rear = 0.5 * (floors[0] + floors[1]), 0.5 * (floors[2] + floors[3])
    base, middle = max(norm(flat(front - rear)), TINY), 0.5 * (front.z + rear.z)
    forward, front, rear = flat(front - rear) / base, front - lead, rear - lead
    half = 0.5 * VirtualFloor.tilt * (front.z - rear.z)
    raised = VirtualFloor.rise * max(half, 0.0) - VirtualFloor.rise_back * min(half, 0.0)
    middle += 2.0 * length / base * raised
    half += VirtualFloor.nose_up * abs(half)
    nose = _clearing(grid, with_z(front, middle + half), forward, slope, lead, able, length)
    tail = _clearing(grid, with_z(rear, middle - half), -forward, slope, lead, able, length)
    fore = _span(0, feet, body, lead, shapes, trunk)
    hind = _span(2, feet, body, lead, shapes, trunk)
    nose, tail = (
        min(max(nose - VirtualFloor.rearing * max(tail - hind.y, 0.0), fore.x), fore.y),
        min(max(tail - VirtualFloor.rearing * max(nose - fore.y, 0.0), hind.x), hind.y),
    )
    most = VirtualFloor.steepest * base
    nose, tail = min(nose, tail + most), min(tail, nose + most)
    sine = (nose - tail) / base
    plane.point = with_z(0.5 * (front + rear), 0.5 * (nose + tail))
    plane.slope = slope + (sine / math.sqrt(1.0 - square(sine)) - dot(slope, forward)) * forward


@kernel
def bank_slowly(plane: Ground, ground: Ground, heading: Turn) -> None:
    """From the present `ground`. Left and right often differ only by the map's noise."""
    across = (heading.T @ (plane.slope - ground.slope)).y
    plane.slope -= heading @ Vec3(0.0, (1.0 - VirtualFloor.banking) * across, 0.0)


@kernel
def _clearing(
    grid: HeightMap, end: Vec3, out: Vec3, slope: Vec3, lead: Vec3, able: Abilities, length: float
) -> float:
    """The floor's height at one `end`, raised so that the trunk clears what is further `out`."""
    height = end.z
    for sample in range(SAMPLES):
        beyond = sample / (SAMPLES - 1) * (NOSE * length * out + VirtualFloor.wary * lead)
        crest = grid.cells[index_of(grid, end + beyond)].crest + grid.corner.z
        if crest < end.z + able.up:
            height = max(height, crest - dot(slope, beyond) - VirtualFloor.chin * length)
    return height


@kernel
def _span(pair: int, feet: Feet, body: Body, lead: Vec3, shapes: Shapes, trunk: Trunk) -> Vec3:
    """The lowest and the highest floor that the legs of one end allow."""
    holds, highest, lowest = last_holds(feet), math.inf, -math.inf
    for leg in range(pair, pair + 2):
        foot, ground = feet[leg], holds[leg].z
        if foot.swinging:
            ground = mix(ground, foot.target.z, min(foot.progress / VirtualFloor.release, 1.0))
        hip = body.position + body.rotation @ flat(shapes[leg].wheel) + lead
        away = norm(flat(foot.position - hip))
        reach = VirtualFloor.stretch * shapes[leg].reach
        upright = math.sqrt(max(square(reach) - square(away), square(0.8 * trunk.hip_height)))
        highest = min(highest, ground + upright - trunk.hip_height)
        lowest = max(lowest, ground + VirtualFloor.fold * trunk.leg_length - trunk.hip_height)
    return Vec3(lowest, highest, 0.0)
