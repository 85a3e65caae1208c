"""The contact forces behind a wrench."""

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.core.body.constraints import Supports, as_spatial, at_foot
from feelbert_ros.core.body.ldq import Factors, spread_weights
from feelbert_ros.core.maths.vectors import ZERO, flat, shorten, with_z


@kernel
def share_wrench(supports: Supports, factors: Factors, friction: float) -> int:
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
            load = max(force.z, 0.0)
            support.force = with_z(shorten(flat(force), friction * load), load)
    return puller
