"""Actuator fault isolation: a motor that does not give its torque, by directional residuals.

The feet's forces, as the commands imply them, should add up to the trunk's acceleration. A stubbed
toe or a step in the ground changes both sides alike. A dead motor changes one, by a wrench that is
known for each joint, and so that joint can be named. A hand on that hip could give the very same
wrench, so the joint must also have failed to move as it was told.
"""

import math
from typing import Annotated

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.estimate.momentum import Loads
from feelbert_ros.core.estimate.outside import Outside
from feelbert_ros.core.maths.kinematics import Shapes
from feelbert_ros.core.maths.scalars import GRAVITY, TINY, clamp, square
from feelbert_ros.core.maths.vectors import NOTHING, Spatial, cross, dot
from feelbert_ros.core.model.ports import PerJoint
from feelbert_ros.core.model.trunk import Trunk
from feelbert_ros.core.sense.joints import Readings

PERSISTENCE = 0.6  # √(L/g) for which evidence must last: the jolt of a step is briefer


class FaultIsolation(Parameters):
    """A motor's lost torque."""

    smoothing: float = tuned("√(L/g)", 0.2, 1.2, "of the residual")
    memory: float = tuned("√(L/g)", 0.3, 2.0, "of its match with each joint")
    floor: float = tuned("weights²", 0.01, 0.1, "that is always unexplained", off=math.inf)
    certain: float = tuned("1", 0.8, 4.0, "times the rest, that one joint must explain")
    edges: float = tuned("1", 0.0, 5.0, "more on rough ground, where a shank may bear", off=0.0)
    strayed: float = tuned("rad", 0.05, 0.5, "that a failed joint is from where it was sent")


class Suspect(Record):
    """One joint."""

    torque: float
    match: float  # mean product of the residual and the wrench of that torque
    power: float  # mean square of that wrench
    strayed: float  # rad by which it has lately not moved as it was told
    unfelt: float  # the share of its torque that the trunk is not known to feel
    evidence: float  # 1 convicts


class Isolation(Record):
    residual: Spatial  # in weights
    power: float
    roughness: float  # taken up slowly, as a fault itself makes the ground seem rough
    suspects: Annotated[list[Suspect], 12]


@kernel
def isolate_fault(
    isolation: Isolation,
    outside: Outside,
    loads: Loads,
    readings: Readings,
    sent: PerJoint,
    shapes: Shapes,
    trunk: Trunk,
    roughness: float,
    blurred: float,
    stepping: bool,
    dt: float,
) -> None:
    """`sent` are the last velocities. An end stop may take a joint's torque.

    Forces are `blurred` after a pause and between slow readings, and partly so by a long tick.
    """
    step, per_force = dt / trunk.natural_time, 1.0 / (trunk.mass * GRAVITY)
    quickly = step / (step + FaultIsolation.smoothing)
    slowly = step / (step + FaultIsolation.memory)
    force, moment = per_force * (outside.steady - outside.sudden)
    isolation.residual += quickly * (Spatial(force, moment / trunk.hip_height) - isolation.residual)
    isolation.roughness = min(isolation.roughness + 0.1 * slowly, roughness)
    force, moment = isolation.residual
    isolation.power += slowly * (dot(force, force) + dot(moment, moment) - isolation.power)
    unsure = max(isolation.roughness, blurred)
    certain = FaultIsolation.certain * (1.0 + FaultIsolation.edges * square(unsure))
    for leg in range(4):
        load, reading, shape = loads.legs[leg], readings[leg], shapes[leg]
        arm = reading.centre / trunk.hip_height
        at_foot = force + cross(moment, arm)
        for joint in range(3):
            suspect, torque = isolation.suspects[3 * leg + joint], load.torque[joint]
            end = shape.working_upper[joint] if torque > 0.0 else shape.working_lower[joint]
            free = (end - reading.angles[joint]) * torque > 0.0
            suspect.torque += quickly * (free * torque - suspect.torque)
            claimed = -suspect.torque * per_force * load.inverse[joint]
            turning = cross(arm, claimed)
            suspect.match += slowly * (dot(claimed, at_foot) - suspect.match)
            power = dot(claimed, claimed) + dot(turning, turning)
            suspect.power += slowly * (power - suspect.power)
            lost = dt * sent[leg][joint] - reading.moved[joint]
            suspect.strayed += lost - 0.5 * slowly * suspect.strayed
            loss = clamp(suspect.match / max(suspect.power, TINY), -2.0, 2.0)
            suspect.unfelt, evidence = abs(loss) if free else 1.0, 0.0
            if loss > 0.5:
                explained = loss * (2.0 * suspect.match - loss * suspect.power)
                rest = max(isolation.power - explained, 0.0) + FaultIsolation.floor
                alone = _strayed_alone(isolation, 3 * leg + joint) / FaultIsolation.strayed
                evidence = min(explained / (certain * rest), alone)
            lasted = suspect.evidence + evidence * step / PERSISTENCE
            suspect.evidence = min(evidence, lasted) if stepping else evidence


@kernel
def _strayed_alone(isolation: Isolation, index: int) -> float:
    """Weak motors give way in all four legs alike."""
    own = least = abs(isolation.suspects[index].strayed)
    for other in range(index + 3, index + 12, 3):
        least = min(least, abs(isolation.suspects[other % 12].strayed))
    return own - least


@kernel
def seat_isolation(isolation: Isolation) -> None:
    isolation.power, isolation.residual = 0.0, NOTHING
    for suspect in isolation.suspects:
        suspect.match = suspect.power = suspect.strayed = suspect.evidence = 0.0
        suspect.unfelt = 1.0
