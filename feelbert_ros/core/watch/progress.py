"""Whether a robot that steps gets anywhere."""

import math

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.act.joints import AllJoints
from feelbert_ros.core.feet.gait import Feet
from feelbert_ros.core.maths.scalars import TINY, clamp, square
from feelbert_ros.core.maths.vectors import ONES, ZERO, Vec3, dot, flat, invert_columns, lerp, norm
from feelbert_ros.core.model.ports import PerJoint
from feelbert_ros.core.model.trunk import Trunk
from feelbert_ros.core.sense.joints import Readings

SAME_WAY = 0.7  # a cosine
PLAY = 0.04  # rad of strain that a servo shows on any floor


class BlockedCheck(Parameters):
    """Whether its steps get it on."""

    memory: float = tuned("√(L/g)", 1.0, 6.0, "of the velocities and the strain")
    patience: float = tuned("√(L/g)", 3.0, 12.0, "before it says so")
    slowest: float = tuned("√(g·L)", 0.02, 0.08, "under which nothing can be told")
    blocked: float = tuned("1", 0.15, 0.45, "of the speed wanted, under which it is blocked")
    strained: float = tuned("rad", 0.002, 0.05, "by which a wall bends blind legs", off=math.inf)
    scuffing: float = tuned("rad", 0.0, 0.6, "more at a speed of √(g·L)", off=0.0)


class Progress(Record):
    wanted: Vec3  # mean velocities, in the world
    made: Vec3
    stalled: float  # times its patience
    barred: Vec3  # the direction, on the body, in which it has given up
    behind: float  # means of error × rate and of rate², whose ratio is the joints' delay
    speed: float
    strains: PerJoint  # the mean of L·J⁻ᵀ·(q − q★) in a stance, which points as the force does
    offsets: PerJoint  # and in mid-swing, where it is the drive's drift
    drift: float  # by how much the diagonals' have lately differed


@kernel
def feel_strain(
    progress: Progress, plans: AllJoints, readings: Readings, feet: Feet, trunk: Trunk, dt: float
) -> None:
    """Against a wall blind feet slip, and each leg gives by more than its delay explains."""
    delay, length = progress.behind / (progress.speed + 0.1), trunk.leg_length
    share = dt / (dt + BlockedCheck.memory * trunk.natural_time)
    for leg in range(4):
        error, rates = readings[leg].angles - plans[leg].angles + TINY * ONES, plans[leg].rates
        progress.behind += 0.1 * share * (TINY - dot(error, rates) - progress.behind)
        progress.speed += 0.1 * share * (TINY + dot(rates, rates) - progress.speed)
        inverse = invert_columns(readings[leg].columns, 0.005 * length * square(length))
        force = length * (inverse.T @ (error + delay * rates))
        if not feet[leg].swinging:
            progress.strains[leg] = lerp(progress.strains[leg], force, 3.0 * share)
        elif 0.3 < feet[leg].progress < 0.8:
            progress.offsets[leg] = lerp(progress.offsets[leg], force, 6.0 * share)
    twist = progress.offsets[0] - progress.offsets[1] - progress.offsets[2] + progress.offsets[3]
    progress.drift = max(0.4 * abs(twist.z), progress.drift * (1.0 - 0.04 * share))


@kernel
def check_progress(
    progress: Progress, wanted: Vec3, made: Vec3, way: Vec3, rough: float, trunk: Trunk, dt: float
) -> None:
    """`way` has the speeds on the body. Ground that is `rough` may well hold it up for a while."""
    step = dt / trunk.natural_time
    share = step / (step + BlockedCheck.memory)
    progress.wanted = lerp(progress.wanted, flat(wanted + TINY * ONES), share)
    progress.made = lerp(progress.made, flat(made + TINY * ONES), share)
    speed, least = norm(progress.wanted), BlockedCheck.blocked * (1.0 + (progress.stalled > 1.0))
    behind = dot(progress.made, progress.wanted) < least * square(speed)
    behind = behind and rough * norm(progress.made) < 2.0 * BlockedCheck.blocked * speed
    strained = clamp(4.0 * (_strain_along(progress, way, trunk) - 1.0), -4.0, 8.0)
    asked = wanted != ZERO and speed > BlockedCheck.slowest * trunk.natural_speed
    waited = step / (BlockedCheck.patience * (1.0 + 0.5 * rough))
    counted = progress.stalled + waited * max(strained, 1.0 if behind else -4.0)
    progress.stalled = clamp(counted, 0.0, 2.0) if asked else 0.0


@kernel
def _strain_along(progress: Progress, way: Vec3, trunk: Trunk) -> float:
    """Over what it may be. Quick steps scuff on any floor, and lost commands leave a drift."""
    speed, total = norm(flat(way)), ZERO
    for strain in progress.strains:
        total += strain
    froude = (speed + 2.0 * abs(way.yaw) * trunk.stance_radius) / trunk.natural_speed
    allowed = BlockedCheck.strained + BlockedCheck.scuffing * square(froude) + progress.drift
    return 0.25 * dot(total, flat(way)) / (allowed * max(speed, TINY))


@kernel
def bar_way(progress: Progress, gives_up: bool, asked: Vec3) -> None:
    """Legs that went on would climb a wall, or twist on it. They wait for a stop, or a new way."""
    way = flat(asked) / max(norm(flat(asked)), TINY)
    if gives_up and progress.barred == ZERO:
        progress.barred = way
    if not dot(way, progress.barred) > SAME_WAY:
        progress.barred = ZERO
