"""Servos that take an angle alone, and may report nothing."""

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.core.act.joints import Joints
from feelbert_ros.core.act.motors.kind import MotorKind, Pace, steer_straight, without_torque
from feelbert_ros.core.maths.each import bound_each
from feelbert_ros.core.maths.vectors import ZERO, Vec3
from feelbert_ros.core.model.clock import Clock
from feelbert_ros.core.sense.joints import Reading


class ServoLead(Parameters):
    """Makes up for a servo's lag."""

    share: float = tuned("1", 0.0, 1.0, "of the lag; the rest softens each landing", off=0.0)


@kernel
def _catch_up(joints: Joints, clock: Clock) -> None:
    joints.angles, joints.ahead = joints.angles + joints.ahead, ZERO


@kernel
def _steer(
    joints: Joints, goal: Vec3, max_speed: Vec3, reading: Reading, clock: Clock, stepping: bool
) -> Vec3:
    """Sending q + lag·q̇ undoes a first-order lag. What is sent keeps to the top speed too."""
    sent = joints.angles + joints.ahead
    rates = steer_straight(joints, goal, max_speed, reading, clock, stepping)
    wanted = joints.angles + ServoLead.share * joints.lag * rates
    joints.ahead = sent + bound_each(wanted - sent, clock.dt * max_speed) - joints.angles
    return rates


POSITION = MotorKind(
    name="position",
    # A servo's lag smears a quicker swing, and a slower one meets the resonance of the body on its
    # legs. That rocks and veers unless its trot has a moment on three feet.
    pace=Pace(
        *(0.23, 0.13, 0.13, 0.105, 0.08, 0.25, 0.125, 0.87, 6.0),
        least_step=0.125,
        shortest_swing=0.18,
        longest_trot=2.6,
        duties=(0.5, 0.7),
        overlap=0.065,
        crawl_stride=0.43,
        stride=0.26,
        reverse=0.75,
    ),
    takes_torque=False,
    catch_up=_catch_up,
    steer=_steer,
    deliver=without_torque,
    holds_angles=True,
)
