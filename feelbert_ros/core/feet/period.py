"""The gait period T. The swing time is fixed, so T also sets the duty factor β = 1 − Tsw/T."""

import math

from feelbert_ros.core.feet.wheels import wheel_speed
from feelbert_ros.core.kernel import kernel
from feelbert_ros.core.maths.rotations import unturn
from feelbert_ros.core.maths.vectors import (
    TINY,
    add_scaled,
    clamp,
    clamp_each,
    flat,
    norm,
    sub,
)
from feelbert_ros.core.state import State
from feelbert_ros.core.style import style_of

WALK, RUN = 0.3, 1.0  # Froude numbers
LOWERING = 0.22  # the share of the step height that a run gives up
UPSET = 2.0  # how much more a velocity error counts than a commanded speed


@kernel
def workspace_period(state: State) -> float:
    """The paper's Algorithm 1: the longest T that ends each wheel's run inside its workspace."""
    tuning, body, clock = state.tuning, state.body, state.gait.clock
    period = longest = tuning.swing_time / (1.0 - tuning.max_duty)
    for leg in state.legs:
        wheel = unturn(body.heading, sub(leg.foot.wheel, flat(body.position)))
        velocity = unturn(body.heading, leg.foot.wheel_velocity)
        if norm(velocity) > TINY:
            end = add_scaled(wheel, velocity, longest - clock)
            inside = clamp_each(end, leg.shape.workspace_low, leg.shape.workspace_high)
            period = min(period, clock + norm(sub(inside, wheel)) / norm(velocity))
    return max(period, tuning.swing_time / (1.0 - tuning.min_duty))


@kernel
def gait_speed(state: State) -> float:
    """The fastest wheel's. A sudden command or a push counts at once, and brings on the trot."""
    speed = 0.0
    for leg in state.legs:
        lever = flat(leg.shape.wheel)
        speed = max(speed, norm(wheel_speed(state.reference.speeds, lever)))
        speed = max(speed, norm(wheel_speed(state.command.speeds, lever)))
    upset = norm(flat(sub(state.body.velocity, state.reference.velocity)))
    return max(speed, UPSET * upset, TINY)


@kernel
def stride_period(state: State, speed: float) -> float:
    """T = stride/speed, within the bounds on β."""
    tuning, swing_time = state.tuning, state.gait.swing_time
    shortest, longest = swing_time / (1.0 - tuning.min_duty), swing_time / (1.0 - tuning.max_duty)
    return clamp(tuning.crawl_stride / speed, shortest, longest)


@kernel
def size_steps(state: State, speed: float, afresh: bool) -> None:
    """A run takes quicker and lower steps, to spare the joints. A swing lasts whole ticks.

    A swing that is under way can only be hurried, which is what catches a push in time.
    """
    gait, tuning = state.gait, state.tuning
    haste = clamp((speed / state.trunk.natural_speed - WALK) / (RUN - WALK), 0.0, 1.0)
    ticks = tuning.swing_time * (1.0 - style_of(state).quickening * haste) / tuning.period
    swing_time = math.floor(ticks + 0.5) * tuning.period
    if afresh:
        gait.haste, gait.swing_time = haste, swing_time
        gait.step_height = tuning.step_height * (1.0 - LOWERING * haste)
    elif state.balancing:
        gait.swing_time = min(gait.swing_time, swing_time)
