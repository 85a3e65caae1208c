"""The contact forces behind a wrench."""

from feelbert_ros.core.body.constraints import at_foot
from feelbert_ros.core.body.ldq import spread_weights
from feelbert_ros.core.kernel import kernel
from feelbert_ros.core.maths.vectors import GRAVITY, ZERO, at_height, clamp, flat, shorten, sub
from feelbert_ros.core.state import State

HEAVIEST = 1.5  # weights of the robot on one foot


@kernel
def share_wrench(state: State) -> int:
    """The least-norm forces F = Qᵀ·D⁻¹·y, each then clipped to its friction cone.

    Returns the foot that had to pull the hardest before that, or −1 if all of them pushed.
    """
    spread_weights(state.factors)
    puller, least = -1, 0.0
    for leg in state.legs:
        foot = leg.foot
        foot.force = ZERO
        if foot.bearing:
            force = at_foot(state.factors.twist, sub(foot.position, state.body.position))
            if force[2] < least:
                puller, least = leg.index, force[2]
            load = clamp(force[2], 0.0, HEAVIEST * GRAVITY * state.trunk.mass)
            foot.force = at_height(shorten(flat(force), state.tuning.friction * load), load)
    return puller
