"""Where a latched foot lands."""

import math

from feelbert_ros.core.algebra import (
    GRAVITY,
    Vec3,
    add,
    add_scaled,
    at_height,
    clamp_each,
    flat,
    norm,
    sub,
)
from feelbert_ros.core.body.ground import height_at
from feelbert_ros.core.kernel import kernel
from feelbert_ros.core.rotations import turn, turn_of, unturn
from feelbert_ros.core.state import Leg, State


@kernel
def foothold(state: State, leg: Leg) -> Vec3:
    """Under the wheel as it will be at mid-stance, shifted to catch the body, inside the workspace.

    The shift is k·(v − v★) − (z/g)·a★: a foot goes out on the side that the body is falling to,
    and behind a body that should speed up or turn.
    """
    tuning, body, reference = state.tuning, state.body, state.reference
    to_landing = (1.0 - leg.foot.progress) * state.gait.swing_time
    half_stance = 0.5 * (state.gait.period - state.gait.swing_time)
    yaw_rate = reference.speeds[2]
    velocity = flat(sub(body.velocity, reference.sway_velocity))
    shadow = flat(sub(body.position, reference.sway))
    shadow = add_scaled(shadow, velocity, to_landing)

    heading = turn_of(body.angles[2] + yaw_rate * to_landing)
    forward, sideways, _ = leg.shape.wheel
    room = tuning.x[42] * half_stance * abs(unturn(heading, velocity)[1]) + tuning.x[46] * state.trunk.leg_length * min(1.0, norm(flat(reference.speeds)) / (0.2 * math.sqrt(GRAVITY * state.trunk.leg_length)))
    lever = turn(turn_of(yaw_rate * half_stance), (forward, sideways + math.copysign(room, sideways), 0.0))
    shift = add_scaled(turn(heading, lever), velocity, half_stance * tuning.x[0])
    shift = add_scaled(shift, flat(sub(body.velocity, reference.velocity)), tuning.foothold_gain)
    shift = add_scaled(shift, flat(sub(shadow_now(state), reference.position)), tuning.x[1])
    shift = add_scaled(shift, flat(reference.acceleration), leg.shape.wheel[2] / GRAVITY * tuning.x[2])

    inside = clamp_each(unturn(heading, shift), leg.shape.workspace_low, leg.shape.workspace_high)
    place = add(shadow, turn(heading, inside))
    return at_height(place, height_at(state.ground, place))


@kernel
def shadow_now(state: State) -> Vec3:
    return flat(sub(state.body.position, state.reference.sway))
