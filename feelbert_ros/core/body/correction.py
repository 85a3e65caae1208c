"""How the estimate reaches the model, and through it the law and the footholds."""

from feelbert_ros.core.algebra import UP, Vec3, add, add_scaled, flat, scale, sub
from feelbert_ros.core.body.dynamics import orient
from feelbert_ros.core.kernel import kernel
from feelbert_ros.core.rotations import Turn, rates_of, turn, turn_of
from feelbert_ros.core.state import State


@kernel
def adopt_estimate(state: State) -> None:
    """When balancing, the model is the measured body, carried forward over the sensors' delay."""
    body, estimate = state.body, state.estimate
    delay = state.tuning.x[15] * state.tuning.period
    body.velocity = estimate.velocity
    body.position = add_scaled(estimate.position, estimate.velocity, delay)
    body.rates = rates_of(body.rotation, estimate.spin)
    orient(body, add_scaled(estimate.angles, body.rates, delay))
    for leg in state.legs:
        if not leg.foot.swinging:
            centre = add(estimate.position, leg.sense.arm)
            leg.foot.position = add_scaled(centre, UP, -state.trunk.foot_radius)


@kernel
def drift_with_estimate(state: State, dt: float) -> None:
    """Otherwise the whole plan slides over the ground, towards where the robot really is.

    That moves no joint, so stiff servos never chase their own delayed readings. But the
    reference stays behind, and the law and the footholds then make up the ground that was lost.
    """
    body, estimate = state.body, state.estimate
    share = min(1.0, state.tuning.x[16] * dt)
    shift = scale(flat(sub(estimate.position, body.position)), share)
    yaw = (estimate.angles[2] - body.angles[2]) * share
    twist, pivot = turn_of(yaw), body.position
    for leg in state.legs:
        foot = leg.foot
        foot.position = _carried(foot.position, pivot, twist, shift)
        foot.start = _carried(foot.start, pivot, twist, shift)
        foot.target = _carried(foot.target, pivot, twist, shift)
    state.ground.point = _carried(state.ground.point, pivot, twist, shift)
    body.position = add(body.position, shift)
    orient(body, add_scaled(body.angles, UP, yaw))


@kernel
def _carried(point: Vec3, pivot: Vec3, twist: Turn, shift: Vec3) -> Vec3:
    return add(add(pivot, shift), turn(twist, sub(point, pivot)))
