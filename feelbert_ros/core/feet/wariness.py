"""How rough the ground has been. Steps are low until it asks for more, and for a while after.

Up and down call for different steps. A graded constant has three values: for the level, the
steepest climb and the steepest descent. `dot(CONSTANT, wary.grade)` is its value here.
"""

import math

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.scalars import TINY, clamp
from feelbert_ros.core.maths.vectors import Vec3, dot, flat, norm, with_z
from feelbert_ros.core.model.trunk import Trunk

LEVEL = Vec3(1.0, 0.0, 0.0)  # the grade of even ground, and of any that cannot be felt


class Roughness(Parameters):
    """How steps adapt to the ground."""

    memory: float = tuned("L", 1.0, 5.0, "of travel, so that the rear feet are told too")
    even: float = tuned("L", 0.02, 0.12, "of surprise in a foothold, that counts as none")
    bounce: float = tuned("L", 0.0, 0.15, "more, for each g·L of the speed's square", off=0.0)
    roughest: float = tuned("L", 0.13, 0.35, "that calls for the highest steps")
    push_speed: float = tuned(
        "√(g·L)", 0.3, 1.2, "of a velocity error that calls for quick steps", off=math.inf
    )
    push_easing: float = tuned("√(g·L)", 0.05, 0.4, "below that, over which they set in")
    top_speed: float = tuned("√(g·L)", 0.12, 0.5, "on the roughest ground")
    balk_time: float = tuned("√(L/g)", 1.0, 10.0, "in which it regains its speed after a stub")
    drop_balk: float = tuned("1", 0.0, 1.0, "of a stub's loss of speed, for a drop", off=0.0)
    used_to: float = tuned("1", 0.0, 1.0, "of that, spared on ground known to be rough")
    awkward: float = tuned("1", 1.0, 3.0, "how much more a sidestep or a turn counts", off=1.0)
    trailing: float = tuned(
        "L", 0.15, 0.6, "behind its wheel, where a foot holds the body", off=math.inf
    )
    holding: float = tuned("L", 0.05, 0.4, "more, where it stops the body")
    steepest: float = tuned("1", 0.3, 0.7, "the slope that has the full grade")
    jolting: Vec3 = tuned("1", 1.0, 4.0, "times larger that an error must be to be a push", off=1.0)
    push_memory: float = tuned("√(L/g)", 0.5, 10.0, "over which the gains for a push fade")


class Wariness(Record):
    level: float  # 0 on even ground, 1 for the highest steps
    kept: float  # L of travel for which it stays
    balking: float  # the share of its speed that it gives up, just after a stub
    calm: float  # 0 while a push is being caught
    pushed: float  # 1 then, from which it fades
    pace: float  # the speed that is wanted, in √(g·L)
    way: Vec3  # the last direction of travel, in the heading's axes
    grade: Vec3  # the shares of level, climb and descent along it, which add up to 1


@kernel
def note_stub(wary: Wariness) -> None:
    wary.balking = max(wary.balking, 1.0 - Roughness.used_to * wary.level)
    wary.level, wary.kept = 1.0, Roughness.memory


@kernel
def note_surprise(wary: Wariness, miss: float) -> None:
    """A foot has found the ground `miss` leg lengths from where it was expected."""
    beyond = abs(miss) - Roughness.even - Roughness.bounce * wary.pace**2
    level = clamp(beyond / (Roughness.roughest - Roughness.even), 0.0, 1.0)
    wary.balking = max(
        wary.balking,
        Roughness.drop_balk * level * (miss < 0.0) * (1.0 - Roughness.used_to * wary.level),
    )
    if level > 0.5 * wary.level:
        wary.level, wary.kept = max(wary.level, level), Roughness.memory


@kernel
def forget_roughness(wary: Wariness) -> None:
    wary.level = wary.balking = wary.pushed = 0.0
    wary.grade = LEVEL


@kernel
def note_grade(wary: Wariness, speeds: Vec3, slope: Vec3) -> None:
    """Both are in the heading's axes. Smooth ground counts as level, however steep."""
    speed = norm(flat(speeds))
    if speed > TINY:
        wary.way = flat(speeds) / speed
    climb = wary.level * clamp(dot(slope, wary.way) / Roughness.steepest, -1.0, 1.0)
    wary.grade = Vec3(1.0 - abs(climb), max(climb, 0.0), max(-climb, 0.0))


@kernel
def calm_down(wary: Wariness, wanted: Vec3, velocity: Vec3, trunk: Trunk, dt: float) -> None:
    wary.pace = norm(flat(wanted)) / trunk.natural_speed
    travel = wary.pace * trunk.natural_speed * dt / trunk.leg_length
    wary.kept = max(wary.kept - travel, 0.0)
    if wary.kept == 0.0:
        wary.level = max(wary.level - travel, 0.0)
    wary.balking = max(
        wary.balking - dt * trunk.natural_speed / (Roughness.balk_time * trunk.leg_length), 0.0
    )
    upset = norm(flat(velocity - wanted)) / trunk.natural_speed
    upset /= dot(Roughness.jolting, wary.grade)
    wary.calm = clamp((Roughness.push_speed - upset) / Roughness.push_easing, 0.0, 1.0)
    fading = dt * trunk.natural_speed / (Roughness.push_memory * trunk.leg_length)
    wary.pushed = max(1.0 - wary.calm, wary.pushed - fading)


@kernel
def wary_speeds(wary: Wariness, speeds: Vec3, trailing: float, trunk: Trunk) -> Vec3:
    """Slower on rough ground, and never away from a foot that is caught `trailing` behind."""
    most = Roughness.top_speed * trunk.natural_speed / max(wary.level, TINY)
    held = (
        wary.level * max(trailing / trunk.leg_length - Roughness.trailing, 0.0) / Roughness.holding
    )
    pace = norm(
        Vec3(
            speeds.x,
            Roughness.awkward * speeds.y,
            Roughness.awkward * speeds.yaw * trunk.stance_radius,
        )
    )
    speeds *= min(1.0, most / max(pace, TINY))
    return with_z(max(1.0 - held - wary.balking, -0.5) * speeds, speeds.yaw)
