"""The Body Reference: the command, integrated into a pose for G to follow."""

import math

from feelbert_ros.core.body.ground import height_at
from feelbert_ros.core.kernel import kernel
from feelbert_ros.core.maths.rotations import from_euler, spin_of, turn, turn_of, unturn
from feelbert_ros.core.maths.vectors import (
    UP,
    ZERO,
    add,
    add_scaled,
    at_height,
    clamp,
    cross,
    dot,
    flat,
    lerp,
    scale,
    shorten,
    sub,
)
from feelbert_ros.core.state import State

YAW_LEASH = 0.25  # rad
LETTING_GO = 4.0  # 1/s


@kernel
def advance_reference(state: State, dt: float) -> None:
    """ψ★ = ∫ψ̇★ and OG★ = ∫Rz(ψ★)·v★, at the commanded height and tilt over the ground.

    The reference stands at the start of the tick, as the body does: it moves on by the last
    tick's velocity, and then takes up the new one.
    """
    reference, centre = state.reference, state.trunk.centre
    yaw = reference.angles[2] + reference.rates[2] * dt
    position = add_scaled(reference.position, reference.travel, dt)
    if state.policies.shaped_commands:
        body = state.body
        yaw = clamp(yaw, body.angles[2] - YAW_LEASH, body.angles[2] + YAW_LEASH)
        position = add(
            body.position, shorten(flat(sub(position, body.position)), state.tuning.leash)
        )
        if (
            state.gait.stepping and state.gait.squaring > 0
        ):  # told to stop: wherever the feet come to rest will do
            share = min(1.0, LETTING_GO * dt)
            position = lerp(position, sub(body.position, reference.sway), share)
            yaw += (body.angles[2] - yaw) * share

    heading = turn_of(yaw)
    slope = unturn(heading, state.ground.slope)
    roll, pitch, height = reference.posture
    reference.angles = (roll + math.atan(slope[1]), pitch - math.atan(slope[0]), yaw)
    reference.rates = at_height(reference.posture_rates, reference.speeds[2])

    lever = turn(heading, flat(centre))
    travel = turn(turn_of(yaw + 0.5 * dt * reference.speeds[2]), flat(reference.speeds))
    travel = add_scaled(travel, cross(UP, lever), reference.speeds[2])
    smooth = state.policies.shaped_commands
    reference.acceleration = scale(sub(travel, reference.travel), 1.0 / dt) if smooth else ZERO
    reference.travel = travel
    climb = reference.posture_rates[2] + dot(state.ground.slope, travel)
    reference.velocity = at_height(travel, climb)

    reference.rotation = from_euler(reference.angles)
    reference.spin = spin_of(reference.rotation, reference.rates)
    root_height = height_at(state.ground, position) + height
    reference.root = at_height(sub(position, lever), root_height)
    reference.position = at_height(position, root_height + dot(reference.rotation[2], centre))
