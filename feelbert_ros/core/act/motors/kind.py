"""What has to be said of a kind of motor."""

import math
from collections.abc import Callable
from typing import NamedTuple

from feelbert_ros.compiler.kernel import formula, kernel
from feelbert_ros.core.act.joints import Demand, Joints
from feelbert_ros.core.maths.each import bound_each
from feelbert_ros.core.maths.vectors import ZERO, Vec3
from feelbert_ros.core.model.clock import Clock
from feelbert_ros.core.sense.joints import Reading


class Pace(NamedTuple):
    """The defaults of a robot with such motors. Lengths are in L, and times in √(L/g)."""

    forward: float
    backward: float
    sideways: float
    turning: float  # the speed of the wheels
    acceleration: float
    tilt: float
    step_height: float
    swing_time: float
    body_kp: float
    low_step: float = 0.078  # of a foot that feels the ground
    least_step: float = 0.08  # to which slow joints lower it
    shortest_swing: float = 0.08  # in seconds
    longest_trot: float = 1.5  # the swing time beyond which it only crawls
    duties: tuple[float, float] = (0.5, 0.78)
    overlap: float = 0.0  # that is added to the lesser of those
    crawl_stride: float = 0.37  # that a cycle covers, until the period is at its shortest
    stride: float = 0.25  # the top speed of a trot, as a share of a foot's
    sprint: float = 1.0  # times `forward`, while it balances, for joints that reach that
    slant: float = 1.0  # by which a turn and a walk together take more than in an ellipse
    at_50_hz: float = 1.0  # the share of its speeds that it keeps; from 100 Hz it has them all
    reverse: float = 1.0  # the share of that which it has backwards
    lift: float = 0.6  # the share of a foot's top speed upwards that a trot may take
    easy_lift: float = math.inf  # beyond which it has no gait between a creep and a trot
    shortest_creep: float = 1.5  # its swing time


class MotorKind(NamedTuple):
    name: str  # the value of the setting `actuation`
    pace: Pace
    takes_torque: bool  # so that it is given gains and a feed-forward torque, and can balance

    # Kernels. `catch_up` moves the plan by what the motors did since the last tick.
    catch_up: Callable[[Joints, Clock], None]
    # Moves the plan towards a goal within the top speeds, and returns the velocity to send.
    # Its last argument is whether the robot is stepping.
    steer: Callable[[Joints, Vec3, Vec3, Reading, Clock, bool], Vec3]
    # Puts a demand that has passed the gate into the terms of this motor, given the reading's age.
    deliver: Callable[[Demand, Reading, float], Demand]

    closed_by_tick: bool = False  # the tick applies the gains, so its lag limits them
    longest_stall: float = 0.1  # seconds between two ticks, that its gait can carry on after
    holds_angles: bool = False  # it cannot go limp, and can do without sensors


@kernel
def stay(joints: Joints, clock: Clock) -> None:
    """The `catch_up` of a motor that goes to an angle, and waits there."""


@kernel
def steer_straight(
    joints: Joints, goal: Vec3, max_speed: Vec3, reading: Reading, clock: Clock, stepping: bool
) -> Vec3:
    """The `steer` of such a motor."""
    joints.rates = bound_each((goal - joints.angles) / clock.dt, max_speed)
    joints.angles += clock.dt * joints.rates
    return joints.rates


@formula
def deliver_whole(demand: Demand, reading: Reading, age: float) -> Demand:
    return demand


@formula
def without_torque(demand: Demand, reading: Reading, age: float) -> Demand:
    return Demand(demand.velocity, demand.position, ZERO, ZERO, ZERO)
