"""The ground's friction, from feet that slide on it: those feel all the friction that there is.

A foot that holds with nearly all that is allowed shows that there may be more.
"""

import math

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.vectors import Vec3, flat, norm
from feelbert_ros.core.model.trunk import Trunk

LEAST = 0.1
USUAL = 0.7


class FrictionEstimator(Parameters):
    """From feet that slide."""

    sliding_speed: float = tuned("√(g·L)", 0.04, 0.3, "of a foot that slides", off=math.inf)
    blur: float = tuned("1", 0.0, 0.6, "of the body's speed, that is added to that", off=0.0)
    loaded: float = tuned("weights", 0.05, 0.3, "on a foot that tells anything")
    margin: float = tuned("1", 0.4, 1.0, "of the friction felt, that may be used")
    learning: float = tuned("√(L/g)", 0.1, 1.5, "of sliding")
    forgetting: float = tuned("√(g/L)", 0.001, 0.05, "at which the usual friction returns")
    probed: float = tuned("1", 0.4, 1.2, "of the friction allowed, that such a foot uses")
    probing: float = tuned("√(g/L)", 0.005, 0.3, "at which it then allows more", off=0.0)


class Grip(Record):
    lost: float  # of the usual friction


@kernel
def note_slide(
    grip: Grip, force: Vec3, velocity: Vec3, speed: float, trunk: Trunk, dt: float
) -> None:
    """A planted foot has this `force`, in weights, and `velocity`, under a body at `speed`."""
    if force.z < FrictionEstimator.loaded:
        return
    step, used = dt * trunk.natural_speed / trunk.leg_length, norm(flat(force)) / force.z
    sliding = FrictionEstimator.sliding_speed * trunk.natural_speed + FrictionEstimator.blur * speed
    if norm(flat(velocity)) > sliding:
        lost = max(USUAL - max(FrictionEstimator.margin * used, LEAST), 0.0)
        grip.lost += step / (step + FrictionEstimator.learning) * (lost - grip.lost)
    elif used > FrictionEstimator.probed * (USUAL - grip.lost):
        grip.lost = max(grip.lost - FrictionEstimator.probing * step, 0.0)


@kernel
def regain_grip(grip: Grip, trunk: Trunk, dt: float) -> None:
    grip.lost = max(
        grip.lost - FrictionEstimator.forgetting * dt * trunk.natural_speed / trunk.leg_length, 0.0
    )


@kernel
def share_of_grip(grip: Grip) -> float:
    return 1.0 - grip.lost / USUAL
