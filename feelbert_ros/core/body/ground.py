"""The ground, as the plane that best fits the last four footholds."""

from feelbert_ros.core.kernel import kernel
from feelbert_ros.core.maths.vectors import (
    TINY,
    UP,
    ZERO,
    Vec3,
    add_scaled,
    dot,
    flat,
    lerp,
    norm,
    shorten,
    sub,
)
from feelbert_ros.core.state import Foot, Ground, State

STEEPEST = 0.6
LEVEL = 0.03  # a slope, and a change of height in leg lengths, that count as none


@kernel
def height_at(ground: Ground, place: Vec3) -> float:
    return ground.point[2] + dot(ground.slope, sub(place, ground.point))


@kernel
def _last_hold(foot: Foot) -> Vec3:
    return foot.start if foot.swinging else foot.position


@kernel
def fit_ground(state: State, dt: float) -> None:
    """Least squares for z = z₀ + slope·(p − p₀), smoothed over about half a swing."""
    ground = state.ground
    middle = ZERO
    for leg in state.legs:
        middle = add_scaled(middle, _last_hold(leg.foot), 0.25)
    by_x = by_y = ZERO
    for leg in state.legs:
        offset = sub(_last_hold(leg.foot), middle)
        by_x = add_scaled(by_x, offset, offset[0])
        by_y = add_scaled(by_y, offset, offset[1])
    spread = max(by_x[0] * by_y[1] - by_x[1] ** 2, TINY)
    slope = (
        (by_x[2] * by_y[1] - by_y[2] * by_x[1]) / spread,
        (by_y[2] * by_x[0] - by_x[2] * by_x[1]) / spread,
        0.0,
    )
    share = min(1.0, 2.0 * dt / state.tuning.swing_time)
    ground.point = lerp(ground.point, middle, share)
    ground.slope = flat(lerp(ground.slope, shorten(slope, STEEPEST), share))


@kernel
def hold_level(state: State, dt: float) -> None:
    """Each foot sinks a little as it is loaded. On level ground, keep that out of the odometry."""
    ground, estimate = state.ground, state.estimate
    gap = ground.level - ground.point[2]
    if norm(ground.slope) < LEVEL and abs(gap) < LEVEL * state.trunk.leg_length:
        estimate.position = add_scaled(
            estimate.position, UP, 0.5 * gap * dt / state.tuning.swing_time
        )
    else:
        ground.level = ground.point[2]
