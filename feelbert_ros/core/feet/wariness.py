"""How rough the ground has been. Steps are low until it asks for more, and for a while after.

Up and down call for different steps. A graded constant has three values: for the level, the
steepest climb and the steepest descent. `dot(CONSTANT, wary.grade)` is its value here.
"""

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.scalars import TINY, clamp
from feelbert_ros.core.maths.vectors import Vec3, dot, flat, norm, with_z
from feelbert_ros.core.model.trunk import Trunk

REMEMBERED = 2.5  # L of travel, so that the rear feet are told too; then it fades within one more
EVEN, ROUGHEST = 0.05, 0.2  # L between the ground and where it was expected
UPSET, EASING = 0.71, 0.2  # the Froude number of a velocity error that calls for quick steps
FASTEST = 0.21  # the Froude number of a walk on the roughest ground
BALK, DROP = 5.4, 0.21  # √(L/g) in which it regains its speed after a stub; and a drop's share
USED_TO = 0.65  # of that, which it spares itself on ground that it knows to be rough
AWKWARD = 1.8  # how much more a sidestep or a turn counts towards that
TRAILING, HOLDING = 0.32, 0.15  # L behind its wheel where a foot begins to hold the body, and more
STAIRS = 0.47  # the slope that counts as the steepest
LEVEL = Vec3(1.0, 0.0, 0.0)  # the grade of even ground, and of any that cannot be felt
JOLTING = Vec3(1.0, 2.48, 2.0)  # graded: a velocity error must be so much larger to be a push


class Wariness(Record):
    level: float  # 0 on even ground, 1 for the highest steps
    kept: float  # L of travel for which it stays
    balking: float  # the share of its speed that it gives up, just after a stub
    calm: float  # 0 while a push is being caught
    way: Vec3  # the last direction of travel, in the heading's axes
    grade: Vec3  # the shares of level, climb and descent along it, which add up to 1


@kernel
def note_stub(wary: Wariness) -> None:
    wary.balking = max(wary.balking, 1.0 - USED_TO * wary.level)
    wary.level, wary.kept = 1.0, REMEMBERED


@kernel
def note_surprise(wary: Wariness, miss: float) -> None:
    """A foot has found the ground `miss` leg lengths from where it was expected."""
    level = clamp((abs(miss) - EVEN) / (ROUGHEST - EVEN), 0.0, 1.0)
    wary.balking = max(wary.balking, DROP * level * (miss < 0.0) * (1.0 - USED_TO * wary.level))
    if level > 0.5 * wary.level:
        wary.level, wary.kept = max(wary.level, level), REMEMBERED


@kernel
def forget_roughness(wary: Wariness) -> None:
    wary.level = wary.balking = 0.0
    wary.grade = LEVEL


@kernel
def note_grade(wary: Wariness, speeds: Vec3, slope: Vec3) -> None:
    """Both are in the heading's axes. Smooth ground counts as level, however steep."""
    speed = norm(flat(speeds))
    if speed > TINY:
        wary.way = flat(speeds) / speed
    climb = wary.level * clamp(dot(slope, wary.way) / STAIRS, -1.0, 1.0)
    wary.grade = Vec3(1.0 - abs(climb), max(climb, 0.0), max(-climb, 0.0))


@kernel
def calm_down(wary: Wariness, wanted: Vec3, velocity: Vec3, trunk: Trunk, dt: float) -> None:
    travel = norm(flat(wanted)) * dt / trunk.leg_length
    wary.kept = max(wary.kept - travel, 0.0)
    if wary.kept == 0.0:
        wary.level = max(wary.level - travel, 0.0)
    wary.balking = max(wary.balking - dt * trunk.natural_speed / (BALK * trunk.leg_length), 0.0)
    upset = norm(flat(velocity - wanted)) / trunk.natural_speed
    upset /= dot(JOLTING, wary.grade)
    wary.calm = clamp((UPSET - upset) / EASING, 0.0, 1.0)


@kernel
def wary_speeds(wary: Wariness, speeds: Vec3, trailing: float, trunk: Trunk) -> Vec3:
    """Slower on rough ground, and never away from a foot that is caught `trailing` behind."""
    most = FASTEST * trunk.natural_speed / max(wary.level, TINY)
    held = wary.level * max(trailing / trunk.leg_length - TRAILING, 0.0) / HOLDING
    pace = norm(Vec3(speeds.x, AWKWARD * speeds.y, AWKWARD * speeds.yaw * trunk.stance_radius))
    speeds *= min(1.0, most / max(pace, TINY))
    return with_z(max(1.0 - held - wary.balking, -0.5) * speeds, speeds.yaw)
