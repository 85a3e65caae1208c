"""The root link's pose and twist, as reported."""

from feelbert_ros.core.body.ground import height_at
from feelbert_ros.core.kernel import kernel
from feelbert_ros.core.maths.rotations import from_euler
from feelbert_ros.core.maths.vectors import ZERO, add_scaled, apply, apply_transposed, cross, sub
from feelbert_ros.core.state import State


@kernel
def report_pose(state: State) -> None:
    """The pose at the end of the tick. Its yaw is not wrapped.

    Where the model only drifts with the estimate, it is the estimate moved on by the model's step.
    """
    body, estimate, outputs = state.body, state.estimate, state.outputs
    position, angles, rotation = body.position, body.angles, body.rotation
    velocity, spin = body.velocity, body.spin
    floor = height_at(state.ground, position)
    if state.policies.estimated_body:
        velocity, spin = estimate.velocity, estimate.spin
        if not state.balancing:
            position = add_scaled(estimate.position, body.velocity, state.tuning.period)
            angles = add_scaled(estimate.angles, body.rates, state.tuning.period)
            rotation = from_euler(angles)
            if state.attitude.valid:
                floor += position[2] - body.position[2]
    lever = apply(rotation, state.trunk.centre)
    outputs.pose = (sub(position, lever), angles)
    root_velocity = sub(velocity, cross(spin, lever))
    outputs.twist = (apply_transposed(rotation, root_velocity), apply_transposed(rotation, spin))
    outputs.ground_height = floor


@kernel
def report_rest(state: State) -> None:
    """While the legs are held, the last pose stands."""
    state.outputs.twist = (ZERO, ZERO)
