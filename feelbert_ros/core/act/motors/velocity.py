"""Motors that take a velocity, and hold it until the next tick, however late that comes."""

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.core.act.joints import MOST_SLACK, Joints
from feelbert_ros.core.act.motors.kind import MotorKind, Pace, without_torque
from feelbert_ros.core.maths.vectors import ONES, Vec3, bound_each
from feelbert_ros.core.model.clock import Clock, paused_within
from feelbert_ros.core.sense.joints import Reading

WALKING_TRIM, STANDING_TRIM = 0.7, 5.0  # 1/s; more would feed a trot's bounce
REGAINING_TRIM, REGAINING = 15.0, 0.3  # 1/s and seconds, after a pause in which the joints ran on
SAG, LATE = 0.06, 0.02  # rad and seconds: an error within these is not of the pause's making


@kernel
def _catch_up(joints: Joints, clock: Clock) -> None:
    joints.angles += (clock.elapsed - clock.period) * joints.rates


@kernel
def _steer(
    joints: Joints, goal: Vec3, max_speed: Vec3, reading: Reading, clock: Clock, stepping: bool
) -> Vec3:
    _catch_up(joints, clock)
    trim = _trim(joints, reading, WALKING_TRIM if stepping else STANDING_TRIM, clock)
    velocity = bound_each(trim + (goal - joints.angles) / clock.period, max_speed)
    joints.rates = velocity - trim
    joints.angles += clock.period * joints.rates
    return velocity


@kernel
def _trim(joints: Joints, reading: Reading, rate: float, clock: Clock) -> Vec3:
    """A slow pull towards the commanded angles, against sag and the drift of integrated velocity.

    It draws on a slack that only measured motion refills, so that a frozen encoder cannot make
    it run away.
    """
    slack = bound_each(joints.slack + abs(reading.moved), MOST_SLACK * ONES)
    error, period = joints.angles - reading.angles, clock.period
    wanted = rate * period * error
    if paused_within(clock, REGAINING):
        lost = error - bound_each(error, SAG * ONES + LATE * abs(joints.rates))
        wanted += min(REGAINING_TRIM * period, 0.3) * lost
    step = bound_each(wanted, slack)
    joints.slack = slack - abs(step)
    joints.lagging = step != wanted
    return step / period


VELOCITY = MotorKind(
    name="velocity",
    # Stiff servos bounce the body at about the rate of an easy trot, so their steps are quicker.
    # They also give under the load, so that a low step stubs its toe, and a quick creep rings.
    pace=Pace(0.74, 0.45, 0.36, 0.28, 0.12, 0.25, 0.12, 0.67, 6.0)._replace(
        least_step=0.12, longest_trot=1.0, lift=0.9, easy_lift=0.7, shortest_creep=4.2
    ),
    takes_torque=False,
    catch_up=_catch_up,
    steer=_steer,
    deliver=without_torque,
)
