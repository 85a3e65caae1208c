"""How the estimate reaches the model, and through it the law and the footholds."""

from feelbert_ros.core.body.dynamics import orient
from feelbert_ros.core.kernel import kernel
from feelbert_ros.core.maths.rotations import Turn, heading_of, rates_of, turn, turn_of
from feelbert_ros.core.maths.vectors import UP, Vec3, add, add_scaled, flat, scale, sub
from feelbert_ros.core.state import State

DRIFT_RATE = 2.0  # 1/s


@kernel
def adopt_estimate(state: State) -> None:
    """When balancing, the model is the measured body, on its measured stance feet."""
    body, estimate = state.body, state.estimate
    body.position, body.velocity = estimate.position, estimate.velocity
    body.angles, body.rotation, body.spin = estimate.angles, estimate.rotation, estimate.spin
    body.heading = heading_of(body.rotation)
    body.rates = rates_of(body.rotation, body.spin)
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
    share = min(1.0, DRIFT_RATE * dt)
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
