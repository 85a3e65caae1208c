"""Motors that take a velocity, and hold it until the next tick, however late that comes."""

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.core.act.joints import MOST_SLACK, Joints
from feelbert_ros.core.act.motors.kind import MotorKind, Pace, without_torque
from feelbert_ros.core.maths.vectors import ONES, Vec3, bound_each
from feelbert_ros.core.model.clock import Clock, paused_within
from feelbert_ros.core.sense.joints import Reading


class DriveTrim(Parameters):
    """Pulls a velocity drive back to its planned angle."""

    walking_gain: float = tuned(
        "1/s", 0.1, 3.0, "while it steps; more would feed a trot's bounce", off=0.0
    )
    standing_gain: float = tuned("1/s", 1.0, 10.0, "while it stands", off=0.0)
    pause_gain: float = tuned("1/s", 3.0, 30.0, "after a pause in which the joints ran on", off=0.0)
    pause_time: float = tuned("s", 0.1, 1.0, "for which that gain lasts")
    sag: float = tuned("rad", 0.02, 0.15, "of error that is not of the pause's making")
    lag: float = tuned("s", 0.005, 0.05, "likewise, times the joint's speed")


@kernel
def _catch_up(joints: Joints, clock: Clock) -> None:
    joints.angles += (clock.elapsed - clock.period) * joints.rates


@kernel
def _steer(
    joints: Joints, goal: Vec3, max_speed: Vec3, reading: Reading, clock: Clock, stepping: bool
) -> Vec3:
    _catch_up(joints, clock)
    trim = _trim(
        joints, reading, DriveTrim.walking_gain if stepping else DriveTrim.standing_gain, clock
    )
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
    if paused_within(clock, DriveTrim.pause_time):
        lost = error - bound_each(error, DriveTrim.sag * ONES + DriveTrim.lag * abs(joints.rates))
        wanted += min(DriveTrim.pause_gain * period, 0.3) * lost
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
