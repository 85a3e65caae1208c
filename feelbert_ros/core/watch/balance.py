"""Finds a motor that does not give its torque, by the forces that the trunk fails to feel.

The feet's forces, as the commands imply them, should add up to the trunk's acceleration. A stubbed
toe or a step in the ground changes both sides alike. A dead motor changes one, by a wrench that is
known for each joint, and so that joint can be named. A hand on that hip could give the very same
wrench, so the joint must also have failed to move as it was told.
"""

import math
from typing import Annotated

from feelbert_ros.compiler.kernel import formula, kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.kinematics import Shapes
from feelbert_ros.core.maths.scalars import GRAVITY, clamp
from feelbert_ros.core.maths.vectors import NOTHING, Spatial, cross, dot
from feelbert_ros.core.model.ports import PerJoint
from feelbert_ros.core.model.trunk import Trunk
from feelbert_ros.core.sense.joints import Readings
from feelbert_ros.core.sense.loads import Loads
from feelbert_ros.core.sense.outside import Outside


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
    strayed: float = tuned(
        "rad", 0.05, 0.5, "that a failed joint is from where it was sent", off=0.0
    )
    stray_memory: float = tuned("√(L/g)", 0.4, 3.0, "over which that is summed")


class Suspect(Record):
    """One joint."""

    torque: float
    match: float  # mean product of the residual and the wrench of that torque
    power: float  # mean square of that wrench
    strayed: float  # rad by which it has lately not moved as it was told


class Balance(Record):
    age: float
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
    outside: Outside,
    loads: Loads,
    readings: Readings,
    sent: PerJoint,
    shapes: Shapes,
    trunk: Trunk,
    roughness: float,
    dt: float,
) -> int:
    """Returns the joint that has failed, or −1. `sent` are the last velocities."""
    step = dt * trunk.natural_speed / trunk.leg_length
    per_force, per_lever = (
        1.0 / (trunk.mass * GRAVITY),
        1.0 / (FaultIsolation.lever * trunk.leg_length),
    )
    quickly, slowly = (
        step / (step + FaultIsolation.smoothing),
        step / (step + FaultIsolation.memory),
    )
    recently = step / (step + FaultIsolation.stray_memory)
    if balance.age > 0.0:
        scaled = -per_force * Spatial(outside.sudden.linear, per_lever * outside.sudden.angular)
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
            lost = dt * sent[leg][joint] - readings[leg].moved[joint]
            suspect.strayed += lost - recently * suspect.strayed
            if not _strays_alone(balance, 3 * leg + joint):
                continue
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


@formula
def _strays_alone(balance: Balance, index: int) -> bool:
    """Weak motors give way in all four legs alike."""
    own = least = abs(balance.suspects[index].strayed)
    if own < FaultIsolation.strayed:
        return False
    for other in range(index + 3, index + 12, 3):
        least = min(least, abs(balance.suspects[other % 12].strayed))
    return own - least >= FaultIsolation.strayed


@kernel
def forget_balance(balance: Balance) -> None:
    if balance.age > 0.0:
        balance.age = balance.power = balance.evidence = 0.0
        balance.residual = balance.habit = NOTHING
        for suspect in balance.suspects:
            suspect.match = suspect.power = suspect.strayed = 0.0
