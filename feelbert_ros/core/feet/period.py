"""The gait period T. The swing time is fixed, so T also sets the duty factor β = 1 − Tsw/T."""

from feelbert_ros.core.algebra import (
    TINY,
    add_scaled,
    clamp,
    clamp_each,
    flat,
    norm,
    sub,
)
from feelbert_ros.core.feet.wheels import wheel_speed
from feelbert_ros.core.kernel import kernel
from feelbert_ros.core.rotations import unturn
from feelbert_ros.core.state import State


@kernel
def workspace_period(state: State) -> float:
    """The paper's Algorithm 1: the longest T that ends each wheel's run inside its workspace."""
    tuning, body, clock = state.tuning, state.body, state.gait.clock
    period = tuning.max_period
    for leg in state.legs:
        wheel = unturn(body.heading, sub(leg.foot.wheel, flat(body.position)))
        velocity = unturn(body.heading, leg.foot.wheel_velocity)
        if norm(velocity) > TINY:
            end = add_scaled(wheel, velocity, tuning.max_period - clock)
            inside = clamp_each(end, leg.shape.workspace_low, leg.shape.workspace_high)
            period = min(period, clock + norm(sub(inside, wheel)) / norm(velocity))
    return max(period, tuning.min_period)


@kernel
def stride_period(state: State) -> float:
    """T = stride/speed, for the fastest wheel. A sudden command or a push brings on the trot."""
    tuning = state.tuning
    speed = 0.0
    for leg in state.legs:
        lever = flat(leg.shape.wheel)
        speed = max(speed, norm(wheel_speed(state.reference.speeds, lever)))
        speed = max(speed, norm(wheel_speed(state.command.speeds, lever)))
    upset = norm(flat(sub(state.body.velocity, state.reference.velocity)))
    speed = max(speed, 2.0 * upset, TINY)
    return clamp(tuning.crawl_stride / speed, tuning.min_period, tuning.max_period)
