"""Motors that take a velocity, and hold it until the next tick, however late that comes."""

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.core.act.joints import MOST_SLACK, Joints
from feelbert_ros.core.act.motors.kind import MotorKind, Pace, without_torque
from feelbert_ros.core.maths.each import bound_each
from feelbert_ros.core.maths.vectors import ONES, Vec3
from feelbert_ros.core.model.clock import Clock
from feelbert_ros.core.sense.joints import Reading

LATE = 0.02  # seconds, beyond a tick, by which a reading may trail its command


class DriveTrim(Parameters):
    """Pulls a velocity drive back to its planned angle."""

    gain: float = tuned("1/s", 0.1, 3.0, "in a trot; a slow gait has half of it", off=0.0)
    quick_gain: float = tuned("1/s", 3.0, 30.0, "on an error that a lost command left", off=0.0)
    sag: float = tuned("rad", 0.02, 0.15, "of error that a load explains, on four feet")


@kernel
def _catch_up(joints: Joints, clock: Clock) -> None:
    joints.angles += (clock.elapsed - clock.period) * joints.rates


@kernel
def _steer(
    joints: Joints, goal: Vec3, max_speed: Vec3, reading: Reading, clock: Clock, stepping: bool
) -> Vec3:
    _catch_up(joints, clock)
    trim = _trim(joints, reading, stepping, clock)
    velocity = bound_each(trim + (goal - joints.angles) / clock.period, max_speed)
    joints.rates = velocity - trim
    joints.angles += clock.period * joints.rates
    return velocity


@kernel
def _trim(joints: Joints, reading: Reading, stepping: bool, clock: Clock) -> Vec3:
    """A pull towards the commanded angles: slow against sag, and quick against what was lost.

    Hips and thighs that stand hold each other off their angles, and a pull would wind them up.
    It draws on a slack that only measured motion refills, so that a frozen encoder cannot make
    it run away.
    """
    slack = bound_each(joints.slack + abs(reading.moved), MOST_SLACK * ONES)
    error, period = joints.angles - reading.angles, clock.period
    wanted = stepping * joints.trim * period * error
    sag = DriveTrim.sag * Vec3(1.0, 1.0, 1.0 * stepping)
    sag *= 2.5 if stepping and clock.upset == 0.0 else 1.0
    explained = sag + (period + LATE) * abs(joints.rates)
    wanted += min(DriveTrim.quick_gain * period, 0.3) * (error - bound_each(error, explained))
    step = bound_each(wanted, slack)
    joints.slack = slack - abs(step)
    joints.lagging = step != wanted and not stepping  # when the ground can hold it for a while
    return step / period


VELOCITY = MotorKind(
    name="velocity",
    # Stiff servos bounce the body at about the rate of an easy trot, so their steps are quicker.
    # They also give under the load, so that a low step stubs its toe, and a quick creep rings.
    pace=Pace(0.59, 0.35, 0.26, 0.245, 0.12, 0.25, 0.135, 0.6, 6.0)._replace(
        least_step=0.12, longest_trot=1.0, lift=0.9, easy_lift=0.7, shortest_creep=4.2,
        at_50_hz=0.84, crawl_stride=0.28,
    ),
    takes_torque=False,
    catch_up=_catch_up,
    steer=_steer,
    deliver=without_torque,
)
