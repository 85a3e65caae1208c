"""The last gate: whatever was computed, what leaves is finite and within the URDF's limits."""

from feelbert_ros.core.kernel import kernel
from feelbert_ros.core.maths.vectors import (
    ZERO,
    Vec3,
    add,
    add_scaled,
    bound_each,
    clamp_each,
    dot,
    scale,
    sub,
    times_each,
)
from feelbert_ros.core.state import Leg, State

FADE = 0.3  # seconds over which the feed-forward torque of a held leg dies away
INSIDE = 1.0 - 1e-12  # so that rounding cannot cross a limit


@kernel
def send(
    state: State, leg: Leg, velocity: Vec3, effort: Vec3, stiffness: float, damping: float
) -> None:
    """Write one leg's outputs. `stiffness` and `damping` are shares of the configured gains.

    The velocity never carries the measured angle past a limit within the tick. Where the motor's
    whole law would pass the torque limit at the measured state, all its terms are scaled down.
    """
    shape, sense, tuning, outputs = leg.shape, leg.sense, state.tuning, state.outputs
    rate = INSIDE / tuning.period
    slowest = clamp_each(
        scale(sub(shape.lower, sense.angles), rate), scale(shape.max_speed, -1.0), ZERO
    )
    fastest = clamp_each(scale(sub(shape.upper, sense.angles), rate), ZERO, shape.max_speed)
    velocity = clamp_each(velocity, slowest, fastest)
    position = clamp_each(leg.joints.angles, shape.lower, shape.upper)
    effort = bound_each(effort, shape.max_torque)
    stiffness, damping = stiffness * tuning.stiffness, damping * tuning.damping
    torque = add_scaled(effort, sub(position, sense.angles), stiffness)
    torque = add_scaled(torque, sub(velocity, sense.rates), damping)
    share = (
        _share(torque[0], shape.max_torque[0]),
        _share(torque[1], shape.max_torque[1]),
        _share(torque[2], shape.max_torque[2]),
    )
    outputs.velocity[leg.index] = velocity
    outputs.position[leg.index] = add(position, sense.turns)
    outputs.effort[leg.index] = times_each(effort, share)
    outputs.stiffness[leg.index] = scale(share, stiffness)
    outputs.damping[leg.index] = scale(share, damping)


@kernel
def _share(torque: float, limit: float) -> float:
    return INSIDE * limit / abs(torque) if abs(torque) > limit else 1.0


@kernel
def hold(state: State, dt: float) -> None:
    """Zero velocity. A powered robot keeps its last angles; any other is only damped."""
    powered = state.supervisor.powered
    for leg in state.legs:
        if not powered:
            leg.joints.angles = leg.sense.angles
        elif not state.tuning.impedance:
            late = state.inputs.elapsed - state.tuning.period
            leg.joints.angles = add_scaled(leg.joints.angles, leg.joints.rates, late)
        leg.joints.rates = ZERO
        fading = scale(state.outputs.effort[leg.index], max(0.0, 1.0 - dt / FADE))
        send(state, leg, ZERO, fading if powered else ZERO, 1.0 if powered else 0.0, 1.0)


@kernel
def outputs_finite(state: State) -> bool:
    """0·x is 0 for every number but NaN and infinity."""
    outputs = state.outputs
    total = add(add(outputs.pose[0], outputs.pose[1]), add(outputs.twist[0], outputs.twist[1]))
    for index in range(4):
        total = add(total, add(outputs.velocity[index], outputs.position[index]))
        total = add(total, add(outputs.effort[index], outputs.stiffness[index]))
    return dot(total, ZERO) == 0.0
