"""The Body Manager: constraints, decomposition, law and model, joined up."""

from feelbert_ros.core.body.constraints import build_constraints
from feelbert_ros.core.body.dynamics import Pair, acceleration_under, integrate, wrench_for
from feelbert_ros.core.body.forces import share_wrench
from feelbert_ros.core.body.law import attainable_wrench, wanted_acceleration
from feelbert_ros.core.body.ldq import decompose
from feelbert_ros.core.kernel import kernel
from feelbert_ros.core.maths.vectors import ZERO, add, apply, apply_transposed, sub
from feelbert_ros.core.state import State


@kernel
def move_body(state: State, dt: float) -> None:
    """Find the wrench and the forces for this tick, and advance the model under them.

    The model lets feet pull on the ground. When balancing, one that would have to is left out and
    the same law is applied again, at most twice and never to fewer than two feet.
    """
    body = state.body
    force, moment = wrench_for(state.trunk, body, wanted_acceleration(state, dt))
    recoil = _recoil(state)
    wanted = wrench = (add(force, recoil[0]), add(moment, recoil[1]))
    for leg in state.legs:
        leg.foot.bearing = leg.foot.grounded
    for _ in range(3):
        build_constraints(state)
        decompose(state.factors)
        wrench = attainable_wrench(state, wanted)
        puller = share_wrench(state)
        if puller < 0 or state.factors.rank < 6 or not state.balancing:
            break
        state.legs[puller].foot.bearing = False
    on_body = (sub(wrench[0], recoil[0]), sub(wrench[1], recoil[1]))
    integrate(body, acceleration_under(state.trunk, body, on_body), dt)


@kernel
def _recoil(state: State) -> Pair:
    """The wrench that swinging the legs takes, where forces can make up for it."""
    rotation = state.body.rotation
    force = moment = ZERO
    for leg in state.legs:
        if leg.foot.swinging and state.balancing:
            acceleration = apply_transposed(rotation, leg.foot.acceleration)
            force = add(force, apply(leg.shape.recoil[0], acceleration))
            moment = add(moment, apply(leg.shape.recoil[1], acceleration))
    return apply(rotation, force), apply(rotation, moment)
