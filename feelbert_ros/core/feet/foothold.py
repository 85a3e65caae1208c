"""Where a latched foot lands."""

import math

from feelbert_ros.core.body.ground import height_at
from feelbert_ros.core.kernel import kernel
from feelbert_ros.core.maths.rotations import turn, turn_of, unturn
from feelbert_ros.core.maths.vectors import (
    GRAVITY,
    Vec3,
    add,
    add_scaled,
    at_height,
    clamp_each,
    flat,
    norm,
    scale,
    sub,
)
from feelbert_ros.core.state import Leg, State
from feelbert_ros.core.style import style_of

TROT = 0.2  # the Froude number at which the stance is at its widest
SIDESTEP = 0.55  # of half a sideways stance, added to the width so that the feet keep apart


@kernel
def foothold(state: State, leg: Leg) -> Vec3:
    """Under the wheel as it will be at mid-stance, shifted to catch the body, inside the workspace.

    The shift is k·(v − v★) − (z/g)·a★: a foot goes out on the side that the body is falling to,
    and behind a body that should speed up or turn. It is found in the shadow frame of touch-down.
    """
    gait, body, reference, style = state.gait, state.body, state.reference, style_of(state)
    to_landing = (1.0 - leg.foot.progress) * gait.swing_time
    half_stance = 0.5 * (gait.period - gait.swing_time)
    yaw_rate = reference.speeds[2]
    velocity = flat(sub(body.velocity, reference.sway_velocity))
    shadow = add_scaled(flat(sub(body.position, reference.sway)), velocity, to_landing)
    heading = turn_of(body.angles[2] + yaw_rate * to_landing)

    forward, sideways, down = leg.shape.wheel
    speed = norm(flat(reference.speeds)) + abs(yaw_rate) * state.trunk.stance_radius
    trotting = min(1.0, speed / (TROT * state.trunk.natural_speed))
    wider = style.spread * state.trunk.leg_length * trotting
    wider += SIDESTEP * half_stance * abs(unturn(heading, velocity)[1])
    wheel = (forward, sideways + math.copysign(wider, sideways), 0.0)

    shift = scale(velocity, style.lead * half_stance)
    shift = add_scaled(
        shift, flat(sub(body.velocity, reference.velocity)), state.tuning.foothold_gain
    )
    shift = add_scaled(shift, flat(reference.acceleration), style.lean * down / GRAVITY)
    wanted = add(turn(turn_of(yaw_rate * half_stance), wheel), unturn(heading, shift))

    inside = clamp_each(wanted, leg.shape.workspace_low, leg.shape.workspace_high)
    place = add(shadow, turn(heading, inside))
    return at_height(place, height_at(state.ground, place))
