"""Finds a motor that does not give its torque, by the forces that the trunk fails to feel.

The feet's forces, as the commands imply them, should add up to the trunk's acceleration. A stubbed
toe or a step in the ground changes both sides alike. A dead motor changes one, by a wrench that is
known for each joint, and so that joint can be named.
"""

import math
from typing import Annotated

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.kinematics import Shapes
from feelbert_ros.core.maths.scalars import GRAVITY, clamp
from feelbert_ros.core.maths.vectors import NOTHING, Spatial, Vec3, cross, dot
from feelbert_ros.core.model.trunk import Trunk
from feelbert_ros.core.sense.imu import Attitude
from feelbert_ros.core.sense.joints import Readings
from feelbert_ros.core.sense.loads import Loads


class FaultIsolation(Parameters):
    """A motor's lost torque."""

    smoothing: float = tuned("√(L/g)", 0.2, 1.2, "of the residual")
    memory: float = tuned("√(L/g)", 0.3, 2.0, "of its match with each joint")
    habit: float = tuned("√(L/g)", 3.0, 30.0, "in which a payload becomes a habit", off=math.inf)
    lever: float = tuned("L", 0.3, 1.2, "that turns a moment into a force")
    floor: float = tuned("weights²", 0.01, 0.1, "that is always unexplained", off=math.inf)
    certain: float = tuned("1", 0.8, 4.0, "times the rest, that one joint must explain")
    edges: float = tuned("1", 0.0, 3.0, "more on rough ground, where a shank may bear", off=0.0)
    knock: float = tuned("√(L/g)", 0.0, 3.0, "for which it must last there", off=0.0)
    roughening: float = tuned("√(L/g)", 2.0, 15.0, "until then, as a fault makes ground seem rough")
    end_stop: float = tuned("rad", 0.03, 0.2, "from it, where it may take the torque")
    least_loss: float = tuned("1", 0.2, 0.8, "of a failed joint's torque")


class Suspect(Record):
    """One joint."""

    torque: float
    match: float  # mean product of the residual and the wrench of that torque
    power: float  # mean square of that wrench


class Balance(Record):
    age: float
    spin: Vec3  # in the last tick
    velocities: Annotated[list[Vec3], 4]
    residual: Spatial  # in weights
    habit: Spatial
    roughness: float
    lasted: float  # √(L/g) for which the evidence has been enough
    power: float
    suspects: Annotated[list[Suspect], 12]
    evidence: float  # against the worst of them; 1 convicts


@kernel
def check_balance(
    balance: Balance,
    loads: Loads,
    readings: Readings,
    shapes: Shapes,
    attitude: Attitude,
    trunk: Trunk,
    roughness: float,
    dt: float,
) -> int:
    """Returns the joint that has failed, or −1."""
    step = dt * trunk.natural_speed / trunk.leg_length
    per_force, per_lever = (
        1.0 / (trunk.mass * GRAVITY),
        1.0 / (FaultIsolation.lever * trunk.leg_length),
    )
    unfelt = _unfelt(balance, loads, readings, shapes, attitude, trunk, dt)
    quickly, slowly = (
        step / (step + FaultIsolation.smoothing),
        step / (step + FaultIsolation.memory),
    )
    if balance.age > 0.0:
        scaled = per_force * Spatial(unfelt.linear, per_lever * unfelt.angular)
        balance.residual += quickly * (scaled - balance.residual)
    balance.age += step
    balance.roughness = min(balance.roughness + step / FaultIsolation.roughening, roughness)
    balance.habit += step / (step + FaultIsolation.habit) * (balance.residual - balance.habit)
    force, moment = balance.residual - balance.habit
    balance.power += slowly * (dot(force, force) + dot(moment, moment) - balance.power)

    worst, balance.evidence = -1, 0.0
    for leg in range(4):
        load, arm = loads.legs[leg], per_lever * readings[leg].centre
        at_foot = force + cross(moment, arm)
        for joint in range(3):
            suspect = balance.suspects[3 * leg + joint]
            torque, angle, shape = load.torque[joint], readings[leg].angles[joint], shapes[leg]
            room = shape.upper[joint] - angle if torque > 0.0 else angle - shape.lower[joint]
            suspect.torque += quickly * (
                (torque if room > FaultIsolation.end_stop else 0.0) - suspect.torque
            )
            claimed = -suspect.torque * per_force * load.inverse[joint]
            turning = cross(arm, claimed)
            suspect.match += slowly * (dot(claimed, at_foot) - suspect.match)
            power = dot(claimed, claimed) + dot(turning, turning)
            suspect.power += slowly * (power - suspect.power)
            if suspect.match > FaultIsolation.least_loss * suspect.power > 0.0:
                loss = clamp(suspect.match / suspect.power, 0.0, 2.0)
                explained = loss * (2.0 * suspect.match - loss * suspect.power)
                evidence = explained / (
                    FaultIsolation.certain * (balance.power - explained + FaultIsolation.floor)
                )
                if evidence > balance.evidence:
                    worst, balance.evidence = 3 * leg + joint, evidence
    enough = balance.evidence > 1.0 + FaultIsolation.edges * balance.roughness**2
    balance.lasted = balance.lasted + step if enough else 0.0
    return worst if balance.lasted > FaultIsolation.knock * balance.roughness**2 else -1


@kernel
def _unfelt(
    balance: Balance,
    loads: Loads,
    readings: Readings,
    shapes: Shapes,
    attitude: Attitude,
    trunk: Trunk,
    dt: float,
) -> Spatial:
    """The feet's wrench, less what moves the trunk and swings the legs. Body axes."""
    force = -trunk.mass * attitude.thrust_in_body
    moment = trunk.inertia @ ((balance.spin - attitude.spin_in_body) / dt)
    balance.spin = attitude.spin_in_body
    for leg in range(4):
        reading, shape, pushed = readings[leg], shapes[leg], loads.legs[leg].force
        acceleration = (reading.centre_velocity - balance.velocities[leg]) / dt
        balance.velocities[leg] = reading.centre_velocity
        force += pushed - shape.recoil_force @ acceleration
        moment += cross(reading.centre, pushed) - shape.recoil_moment @ acceleration
    return Spatial(force, moment)


@kernel
def forget_balance(balance: Balance) -> None:
    if balance.age > 0.0:
        balance.age = balance.power = balance.evidence = 0.0
        balance.residual = balance.habit = NOTHING
        for suspect in balance.suspects:
            suspect.match = suspect.power = 0.0
