"""The last gate: whatever was computed, what leaves is finite and within the URDF's limits."""

import math

from feelbert_ros.compiler.kernel import formula, kernel
from feelbert_ros.core.act.joints import Demand, Joints, torque_of
from feelbert_ros.core.act.motors.registry import Motors, deliver
from feelbert_ros.core.maths.each import bound_each, clamp_each, times_each
from feelbert_ros.core.maths.kinematics import LegShape
from feelbert_ros.core.maths.vectors import ZERO, Mat3, Vec3, is_finite
from feelbert_ros.core.model.ports import Outputs
from feelbert_ros.core.sense.joints import Encoders, Reading


@formula
def _inside(limit: float) -> float:
    """So far that rounding cannot cross it, in single precision too."""
    return (1.0 - max(1e-12, 8.0 * math.ulp(1.0))) * limit


@formula
def within_limits(
    demand: Demand, shape: LegShape, motors: Motors, reading: Reading, period: float
) -> Demand:
    """The velocity never carries the measured angle past a limit within the tick.

    Where the motor's whole law would pass the torque limit at the measured state, all its terms
    are scaled down.
    """
    rate = _inside(1.0) / period
    slowest = clamp_each(rate * (shape.lower - reading.angles), -shape.max_speed, ZERO)
    fastest = clamp_each(rate * (shape.upper - reading.angles), ZERO, shape.max_speed)
    bounded = Demand(
        clamp_each(demand.velocity, slowest, fastest),
        clamp_each(demand.position, shape.lower, shape.upper),
        bound_each(demand.effort, shape.max_torque),
        bound_each(demand.stiffness, motors.most_stiffness),
        bound_each(demand.damping, motors.most_damping),
    )
    torque, most = torque_of(bounded, reading), shape.max_torque
    share = Vec3(_share(torque.x, most.x), _share(torque.y, most.y), _share(torque.z, most.z))
    velocity, position, effort, stiffness, damping = bounded
    stiffness, damping = times_each(share, stiffness), times_each(share, damping)
    return Demand(velocity, position, times_each(share, effort), stiffness, damping)


@formula
def _share(torque: float, limit: float) -> float:
    return _inside(limit) / abs(torque) if abs(torque) > limit else 1.0


@formula
def send(
    outputs: Outputs,
    leg: int,
    demand: Demand,
    motors: Motors,
    shape: LegShape,
    joints: Joints,
    encoders: Encoders,
    period: float,
) -> None:
    """Write one leg's outputs."""
    reading = encoders.legs[leg]
    allowed = within_limits(demand, shape, motors, reading, period)
    joints.effort = allowed.effort
    sent = deliver(motors.kind, allowed, reading, encoders.since)
    outputs.velocity[leg] = sent.velocity
    outputs.position[leg] = sent.position + reading.turns
    outputs.effort[leg] = sent.effort
    outputs.stiffness[leg] = sent.stiffness
    outputs.damping[leg] = sent.damping


@formula
def law_sent(outputs: Outputs, leg: int, reading: Reading) -> Mat3:
    """The last command, as three rows: τ = x − y·q − z·q̇."""
    stiffness, damping = outputs.stiffness[leg], outputs.damping[leg]
    drive = outputs.effort[leg] + times_each(stiffness, outputs.position[leg] - reading.turns)
    return Mat3(drive + times_each(damping, outputs.velocity[leg]), stiffness, damping)


@kernel
def outputs_finite(outputs: Outputs) -> bool:
    both = outputs.pose + outputs.twist
    total = both.linear + both.angular
    for leg in range(4):
        total += outputs.velocity[leg] + outputs.position[leg]
        total += outputs.effort[leg] + outputs.stiffness[leg]
    return is_finite(total)
