"""What one leg's joints are told."""

from typing import Annotated, NamedTuple

from feelbert_ros.compiler.kernel import formula, kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.each import times_each
from feelbert_ros.core.maths.vectors import ONES, ZERO, Vec3
from feelbert_ros.core.sense.joints import Reading


class Joints(Record):
    """The leg's plan in joint space."""

    angles: Vec3  # at the end of the tick
    rates: Vec3  # that bring them there
    lag: float  # seconds by which a servo follows
    ahead: Vec3  # what is added to its angles to make up for that
    effort: Vec3  # the feed-forward torque that was last sent
    built_up: Vec3  # the torque that makes up for soft gains, in a move
    slack: Vec3  # how much more of a motor's drift may be trimmed away
    trim: float  # the rate at which it is, in a gait
    lagging: bool  # the joints do not follow


AllJoints = Annotated[list[Joints], 4]


class Demand(NamedTuple):
    """A motor is to apply effort + stiffness·(position − q) + damping·(velocity − q̇)."""

    velocity: Vec3
    position: Vec3
    effort: Vec3
    stiffness: Vec3
    damping: Vec3


MOST_SLACK = 0.2  # rad


@kernel
def seat_joints(joints: Joints, measured: Vec3) -> None:
    """Begin from the measured angles, so that nothing jumps whatever happened meanwhile."""
    joints.angles, joints.rates, joints.slack = measured, ZERO, MOST_SLACK * ONES
    joints.ahead = joints.built_up = ZERO


@kernel
def presumed_angles(joints: Joints, stalled: bool) -> Vec3:
    """Of servos that report nothing: on the plan, or after a long wait, where they were sent."""
    return joints.angles + joints.ahead if stalled else joints.angles


@formula
def demand_for(
    joints: Joints, velocity: Vec3, effort: Vec3, stiffness: float, damping: float
) -> Demand:
    return Demand(velocity, joints.angles + joints.ahead, effort, stiffness * ONES, damping * ONES)


@formula
def torque_of(demand: Demand, reading: Reading) -> Vec3:
    """What the motors apply for `demand`, at the measured state."""
    return (
        demand.effort
        + times_each(demand.stiffness, demand.position - reading.angles)
        + times_each(demand.damping, demand.velocity - reading.rates)
    )
