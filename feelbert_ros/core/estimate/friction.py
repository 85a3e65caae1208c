"""The ground's friction, from feet that slide on it: those feel all the friction that there is."""

import math

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.estimate.state_estimator import FootState
from feelbert_ros.core.maths.scalars import TINY
from feelbert_ros.core.maths.vectors import flat, lerp, norm
from feelbert_ros.core.model.ports import PerJoint
from feelbert_ros.core.model.trunk import Trunk

LEAST, USUAL = 0.1, 0.7


class FrictionEstimator(Parameters):
    """From feet that slide."""

    sliding_speed: float = tuned("√(g·L)", 0.04, 0.3, "of a foot that slides", off=math.inf)
    blur: float = tuned("1", 0.0, 0.6, "of the body's speed, that is added to that", off=0.0)
    margin: float = tuned("1", 0.4, 1.0, "of the friction felt, that may be used")
    learning: float = tuned("√(L/g)", 0.1, 1.5, "of sliding")
    forgetting: float = tuned("√(g/L)", 0.002, 0.1, "at which the usual friction returns")


class Grip(Record):
    lost: float  # of the usual friction
    slides: PerJoint  # each foot's velocity since it was planted, smoothed


@kernel
def note_slide(
    grip: Grip, leg: int, foot: FootState, speed: float, trunk: Trunk, dt: float
) -> None:
    """Of a planted foot, under a body at `speed`. Noise, or a skid as it lands, is no slide."""
    force, step = foot.force, dt / trunk.natural_time
    grip.slides[leg] = lerp(grip.slides[leg], flat(foot.velocity), min(4.0 * step, 1.0))
    sliding = FrictionEstimator.sliding_speed * trunk.natural_speed + FrictionEstimator.blur * speed
    if norm(grip.slides[leg]) > sliding:
        used = norm(flat(force)) / max(force.z, TINY)
        lost = max(USUAL - max(FrictionEstimator.margin * used, LEAST), 0.0)
        grip.lost += step / (step + FrictionEstimator.learning) * (lost - grip.lost)


@kernel
def regain_grip(grip: Grip, trunk: Trunk, dt: float) -> None:
    grip.lost = max(grip.lost - FrictionEstimator.forgetting * dt / trunk.natural_time, 0.0)


@kernel
def share_of_grip(grip: Grip) -> float:
    return 1.0 - grip.lost / USUAL
