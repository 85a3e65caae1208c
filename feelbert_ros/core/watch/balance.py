"""Finds a motor that does not give its torque, by the forces that the trunk fails to feel.

The feet's forces, as the commands imply them, should add up to the trunk's acceleration. A stubbed
toe or a step in the ground changes both sides alike. A dead motor changes one, by a wrench that is
known for each joint, and so that joint can be named.
"""

from typing import Annotated

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.kinematics import Shapes
from feelbert_ros.core.maths.scalars import GRAVITY, clamp
from feelbert_ros.core.maths.vectors import NOTHING, Spatial, Vec3, cross, dot
from feelbert_ros.core.model.trunk import Trunk
from feelbert_ros.core.sense.imu import Attitude
from feelbert_ros.core.sense.joints import Readings
from feelbert_ros.core.sense.loads import Loads

SMOOTHING, MEMORY, HABIT = 0.5, 0.7, 10.0  # √(L/g). A payload or a wrong mass becomes a habit
LEVER = 0.6  # L: turns a moment into a force
FLOOR = 0.03  # weights², of what is always unexplained
CERTAIN = 1.7  # times as much as stays unexplained must be explained by one joint
EDGES = 1.2  # times more on rough ground, where a shank may bear what the foot seems to
KNOCK = 1.0  # √(L/g) for which it must last there
ROUGHENING = 7.0  # √(L/g) until then, as a failed joint makes the ground seem rough too
END_STOP = 0.08  # rad from it, where it may be what takes the torque
LEAST_LOSS = 0.5  # of its torque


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
    per_force, per_lever = 1.0 / (trunk.mass * GRAVITY), 1.0 / (LEVER * trunk.leg_length)
    unfelt = _unfelt(balance, loads, readings, shapes, attitude, trunk, dt)
    quickly, slowly = step / (step + SMOOTHING), step / (step + MEMORY)
    if balance.age > 0.0:
        scaled = per_force * Spatial(unfelt.linear, per_lever * unfelt.angular)
        balance.residual += quickly * (scaled - balance.residual)
    balance.age += step
    balance.roughness = min(balance.roughness + step / ROUGHENING, roughness)
    balance.habit += step / (step + HABIT) * (balance.residual - balance.habit)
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
            suspect.torque += quickly * ((torque if room > END_STOP else 0.0) - suspect.torque)
            claimed = -suspect.torque * per_force * load.inverse[joint]
            turning = cross(arm, claimed)
            suspect.match += slowly * (dot(claimed, at_foot) - suspect.match)
            power = dot(claimed, claimed) + dot(turning, turning)
            suspect.power += slowly * (power - suspect.power)
            if suspect.match > LEAST_LOSS * suspect.power > 0.0:
                loss = clamp(suspect.match / suspect.power, 0.0, 2.0)
                explained = loss * (2.0 * suspect.match - loss * suspect.power)
                evidence = explained / (CERTAIN * (balance.power - explained + FLOOR))
                if evidence > balance.evidence:
                    worst, balance.evidence = 3 * leg + joint, evidence
    enough = balance.evidence > 1.0 + EDGES * balance.roughness**2
    balance.lasted = balance.lasted + step if enough else 0.0
    return worst if balance.lasted > KNOCK * balance.roughness**2 else -1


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
