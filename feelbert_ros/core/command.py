"""The user's command: checked, limited to what the robot can do, and smoothed."""

import math

from feelbert_ros.core.kernel import kernel
from feelbert_ros.core.maths.vectors import (
    TINY,
    UP,
    ZERO,
    Vec3,
    add,
    add_scaled,
    at_height,
    bound_each,
    clamp,
    cross,
    dot,
    flat,
    largest,
    lerp,
    norm,
    scale,
    sub,
)
from feelbert_ros.core.ports import COMMAND_IGNORED, POSTURE_LIMITED, SPEED_LIMITED
from feelbert_ros.core.state import State
from feelbert_ros.core.style import style_of

HOLD = 0.5  # seconds for which the last finite command outlives non-finite ones
CREEP = 1e-3  # m/s and rad/s under which a command is a stop
RUNNING_CROUCH = 0.1  # leg lengths: a bent knee turns slower for the same step
ROUNDING = 1.0 + 1e-9


@kernel
def accept_command(state: State, dt: float) -> None:
    """Take up this tick's command, unless some of it is not finite."""
    command, inputs = state.command, state.inputs
    if dot(inputs.speeds, ZERO) + dot(inputs.posture, ZERO) != 0.0:  # 0·∞ and 0·NaN are NaN
        state.outputs.warnings |= COMMAND_IGNORED
        command.age += dt
        if command.age > HOLD:
            command.speeds = ZERO
    else:
        command.age = 0.0
        command.speeds = scale(inputs.speeds, 100.0 / max(largest(inputs.speeds), 100.0))
        command.posture = bound_each(inputs.posture, (1.5, 1.5, 100.0))
        if state.policies.shaped_commands:
            _limit_speeds(state)
            _limit_posture(state)
    if state.supervisor.wants_rest:
        command.speeds = ZERO


@kernel
def _limit_speeds(state: State) -> None:
    """One factor scales all three speeds, which keeps the path's curvature."""
    command, tuning = state.command, state.tuning
    forward, sideways, yaw_rate = command.speeds
    along = tuning.max_forward_speed if forward > 0.0 else tuning.max_backward_speed
    travel = norm((forward / along, sideways / tuning.max_sideways_speed, 0.0))
    turning = norm(flat(command.speeds)) * abs(yaw_rate) / tuning.max_turning_acceleration
    excess = max(travel, abs(yaw_rate) / tuning.max_yaw_rate, math.sqrt(turning))
    if excess > ROUNDING:
        command.speeds = scale(command.speeds, 1.0 / excess)
        state.outputs.warnings |= SPEED_LIMITED
    if largest(command.speeds) < CREEP:
        command.speeds = ZERO


@kernel
def _limit_posture(state: State) -> None:
    """Keep every hip between a crouch that clears the ground and a leg that spans its stride."""
    command, tuning = state.command, state.tuning
    standing = scale(UP, state.trunk.stand_height)
    speed = max(norm(flat(command.speeds)), norm(flat(state.reference.speeds)))
    span = 0.5 * speed * tuning.swing_time + 0.25 * state.trunk.leg_length
    rise = math.sqrt(max(tuning.reach**2 - span**2, tuning.hip_height**2)) - tuning.hip_height
    crouch = tuning.max_crouch
    if state.gait.stepping:
        rise *= style_of(state).rise
        crouch = max(crouch - 0.5 * tuning.step_height, 0.0)
    asked = sub(command.posture, standing)
    offset = bound_each(asked, (tuning.max_tilt, tuning.max_tilt, math.inf))
    offset = at_height(offset, clamp(offset[2], -crouch, rise))
    share = 1.0
    for leg in state.legs:
        hip = add(leg.shape.wheel, state.trunk.centre)
        lifted = offset[2] + offset[0] * hip[1] - offset[1] * hip[0]
        if not -crouch <= lifted <= rise:
            share = min(share, clamp(lifted, -crouch, rise) / lifted)
    offset = scale(offset, share)
    if largest(sub(offset, asked)) > 1e-9:
        command.posture = add(standing, offset)
        state.outputs.warnings |= POSTURE_LIMITED


@kernel
def smooth_command(state: State, dt: float) -> None:
    """Bring the reference's speeds and posture to the command's. The paper's jump to it."""
    reference, command = state.reference, state.command
    if not state.policies.shaped_commands:
        reference.speeds, reference.posture = command.speeds, command.posture
        return
    reference.speeds = _ramp(state, reference.speeds, command.speeds, dt)
    wanted = command.posture
    running = clamp(2.0 * abs(reference.speeds[0]) / state.trunk.natural_speed - 1.0, 0.0, 1.0)
    if running > 0.0:
        lowered = state.trunk.stand_height - running * RUNNING_CROUCH * state.trunk.leg_length
        wanted = at_height(wanted, min(wanted[2], lowered))
    gap, rates = sub(wanted, reference.posture), reference.posture_rates
    pace = state.trunk.natural_speed / state.trunk.leg_length
    if state.gait.stepping:
        pace *= style_of(state).agility
    reference.posture_rates = (
        _approach(gap[0], rates[0], 1.0, pace, dt),
        _approach(gap[1], rates[1], 1.0, pace, dt),
        _approach(gap[2], rates[2], 0.6 * state.trunk.leg_length, pace, dt),
    )
    reference.posture = add_scaled(reference.posture, reference.posture_rates, dt)


@kernel
def _ramp(state: State, speeds: Vec3, wanted: Vec3, dt: float) -> Vec3:
    """Limit the acceleration. Keeping a straight line while the body turns costs none."""
    coasting = scale(cross(flat(speeds), UP), speeds[2] * dt)
    along = dot(sub(wanted, speeds), coasting) / max(dot(coasting, coasting), TINY)
    speeds = add_scaled(speeds, coasting, clamp(along, 0.0, 1.0))
    allowed = state.tuning.max_acceleration * dt
    change = norm(flat(sub(wanted, speeds)))
    travel = wanted if change <= allowed else lerp(speeds, wanted, allowed / change)
    # A spin waits for a run to slow down, or it would turn that run into a sidestep as fast.
    sharpest = state.tuning.max_turning_acceleration / max(norm(flat(travel)), TINY)
    yaw_rate = clamp(wanted[2], -sharpest, sharpest)
    turning = 2.0 * style_of(state).agility * allowed / state.trunk.stance_radius
    return at_height(travel, clamp(yaw_rate, speeds[2] - turning, speeds[2] + turning))


@kernel
def _approach(gap: float, rate: float, size: float, pace: float, dt: float) -> float:
    """The next rate at which to close `gap`: bounded in speed and acceleration, no overshoot."""
    acceleration = 0.5 * size * pace**2
    braking = math.sqrt(acceleration * abs(gap))
    speed = min(0.3 * size * pace, braking, abs(gap) * min(30.0, 0.5 / dt))
    return clamp(math.copysign(speed, gap), rate - acceleration * dt, rate + acceleration * dt)
