"""The contact forces behind a wrench."""

import math

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.core.body.constraints import Supports, as_spatial, at_foot
from feelbert_ros.core.body.ldq import Factors, spread_weights
from feelbert_ros.core.maths.scalars import GRAVITY, clamp
from feelbert_ros.core.maths.vectors import ZERO, flat, shorten, with_z


class ForceLimits(Parameters):
    """Of one foot's contact force."""

    heaviest: float = tuned("weights", 1.0, 3.0, "on one foot", off=math.inf)


@kernel
def share_wrench(supports: Supports, factors: Factors, mass: float, friction: float) -> int:
    """The least-norm forces F = Qᵀ·D⁻¹·y, each then clipped to its friction cone.

    Returns the foot that had to pull the hardest before that, or −1 if all of them pushed.
    """
    spread_weights(factors)
    twist = as_spatial(factors.twist)
    puller, least = -1, 0.0
    for leg in range(4):
        support = supports[leg]
        support.force = ZERO
        if support.bearing:
            force = at_foot(twist, support.arm)
            if force.z < least:
                puller, least = leg, force.z
            load = clamp(force.z, 0.0, ForceLimits.heaviest * GRAVITY * mass)
            support.force = with_z(shorten(flat(force), friction * load), load)
    return puller
