"""Joint velocities, believed only while they are the change of the angles."""

from feelbert_ros.compiler.kernel import formula
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.each import bound_each, times_each
from feelbert_ros.core.maths.scalars import square
from feelbert_ros.core.maths.vectors import ONES, Vec3, lerp


class RateChecks(Parameters):
    """Joint velocities against the angles."""

    smoothing: float = tuned("s", 0.02, 0.1, "which hides noise, and a driver's own filter")
    memory: float = tuned("s", 0.1, 0.6, "of the disagreement")
    floor: float = tuned("rad/s", 0.3, 1.5, "of it that never counts")
    wrong: float = tuned("1", 0.4, 1.0, "its power, over the motion's, to doubt them")
    right: float = tuned("1", 0.05, 0.35, "and to believe them again")


class RateCheck(Record):
    """Of one leg."""

    last: Vec3  # as given
    given: Vec3  # smoothed
    differenced: Vec3
    motion: Vec3  # mean squares
    error: Vec3
    doubted: bool


@formula
def check_rates(check: RateCheck, given: Vec3, differenced: Vec3, dt: float) -> None:
    share = dt / (dt + RateChecks.smoothing)
    check.given, check.last = lerp(check.given, 0.5 * (given + check.last), share), given
    check.differenced = lerp(check.differenced, differenced, share)
    miss, share = check.given - check.differenced, dt / (dt + RateChecks.memory)
    check.motion = lerp(check.motion, times_each(check.differenced, check.differenced), share)
    check.error = lerp(check.error, times_each(miss, miss), share)
    check.error = bound_each(check.error, 4.0 * (check.motion + square(RateChecks.floor) * ONES))
    blur = max(dt / 0.02, 1.0) ** 1.5  # slow readings miss part of a swing
    wrong = RateChecks.wrong * blur
    excess = check.error - (RateChecks.right if check.doubted else wrong) * check.motion
    if check.doubted:  # until all three joints have been seen to move, and to agree
        excess += 0.004 * square(RateChecks.floor) * ONES
    allowed = (not check.doubted) * blur * square(RateChecks.floor)
    check.doubted = max(excess.x, excess.y, excess.z) > allowed
