"""Joint velocities, believed only while they are the change of the angles."""

from feelbert_ros.compiler.kernel import formula
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.vectors import ONES, Vec3, bound_each, lerp, times_each

SMOOTHING = 0.04  # seconds; it hides noise, and the lag of a driver's own filter
MEMORY = 0.25  # seconds
FLOOR = 0.6  # rad/s of disagreement that never count
WRONG, RIGHT = 0.7, 0.2  # the disagreement's power, as a share of the motion's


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
    share = dt / (dt + SMOOTHING)
    check.given, check.last = lerp(check.given, 0.5 * (given + check.last), share), given
    check.differenced = lerp(check.differenced, differenced, share)
    miss, share = check.given - check.differenced, dt / (dt + MEMORY)
    check.motion = lerp(check.motion, times_each(check.differenced, check.differenced), share)
    check.error = lerp(check.error, times_each(miss, miss), share)
    check.error = bound_each(check.error, 4.0 * (check.motion + FLOOR**2 * ONES))
    excess = check.error - (RIGHT if check.doubted else WRONG) * check.motion
    if check.doubted:  # until all three joints have been seen to move, and to agree
        excess += 0.004 * FLOOR**2 * ONES
    check.doubted = max(excess.x, excess.y, excess.z) > (0.0 if check.doubted else FLOOR**2)
