"""Imaginary wheels: the corners of the body's shadow, which the feet keep up with."""

from feelbert_ros.core.kernel import kernel
from feelbert_ros.core.maths.rotations import turn
from feelbert_ros.core.maths.vectors import UP, Vec3, add, add_scaled, apply, cross, flat, sub
from feelbert_ros.core.state import State


@kernel
def wheel_speed(speeds: Vec3, lever: Vec3) -> Vec3:
    """v★ + ψ̇★·k × KW, in the shadow frame."""
    return add_scaled(flat(speeds), cross(UP, lever), speeds[2])


@kernel
def roll_wheels(state: State) -> None:
    """OW = OK + Rz(ψ)·KW, and its commanded velocity, in the world frame.

    The paper's wheels are fixed to the body at the height of G, so that tilting draws them in a
    little. Latched feet keep their places on the ground whatever the tilt.
    """
    body, reference = state.body, state.reference
    commanded = turn(body.heading, flat(reference.speeds))
    for leg in state.legs:
        if state.policies.latched_feet:
            shadow = flat(sub(body.position, reference.sway))
            lever = turn(body.heading, flat(leg.shape.wheel))
        else:
            shadow = flat(body.position)
            lever = flat(apply(body.rotation, flat(leg.shape.wheel)))
        leg.foot.wheel = add(shadow, lever)
        leg.foot.wheel_velocity = add_scaled(commanded, cross(UP, lever), reference.speeds[2])
