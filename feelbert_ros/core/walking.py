"""A tick of standing or walking: the paper's block diagram, behind an estimator."""

from feelbert_ros.compiler.kernel import stage
from feelbert_ros.core.act.drive import reach_for, with_torques
from feelbert_ros.core.act.gate import send
from feelbert_ros.core.act.joints import demand_for
from feelbert_ros.core.act.motors.registry import steer
from feelbert_ros.core.act.restraint import footing_of
from feelbert_ros.core.body.correction import adopt_estimate, drift_with_estimate
from feelbert_ros.core.body.creep import doubt_light_feet, shift_weight
from feelbert_ros.core.body.levelling import tilt_with_estimate
from feelbert_ros.core.body.manager import move_body
from feelbert_ros.core.body.zmp import keep_supported, lean_ahead, wanted_zmp
from feelbert_ros.core.feet.clocked import move_clocked_feet
from feelbert_ros.core.feet.foothold import foothold
from feelbert_ros.core.feet.gait import last_holds
from feelbert_ros.core.feet.latched import advance_foot, aim_foot, is_on_arc
from feelbert_ros.core.feet.phased import is_coming_to_rest, lift_feet
from feelbert_ros.core.feet.touchdown import count_peeling_feet, feels_ground, land_feet
from feelbert_ros.core.feet.wheels import roll_level_wheels, roll_tilting_wheels
from feelbert_ros.core.maths.vectors import UP, ZERO, dot
from feelbert_ros.core.model.style import BALANCING, BLIND, Style
from feelbert_ros.core.reference.pose import jump_to_command
from feelbert_ros.core.reference.shaping import move_on_leashed, smooth_posture, smooth_speeds
from feelbert_ros.core.sense.estimator import estimate_attitude, estimate_travel, weigh
from feelbert_ros.core.sense.ground import fit_ground, hold_level
from feelbert_ros.core.state import State


@stage
def walk(state: State, dt: float) -> None:
    if state.policies.estimated_body:
        count_peeling_feet(state.contacts, state.feet, state.styles[state.style])
        if state.gait.tuning.creeps and state.gait.stepping and state.style == BLIND:
            doubt_light_feet(state.contacts, state.gait, state.feet)
        _estimate(state, dt)
        _correct_model(state, dt)
    style = state.styles[state.style]
    _advance_reference(state, style, dt)
    if state.policies.latched_feet:
        _move_latched_feet(state, style, dt)
    else:
        _move_clocked_feet(state)
    _move_body(state, style, dt)
    for leg in range(4):
        _drive_leg(state, style, leg)


@stage
def _estimate(state: State, dt: float) -> None:
    estimate, attitude, body, trunk = state.estimate, state.attitude, state.body, state.trunk
    readings, contacts, stepping = state.encoders.legs, state.contacts, state.gait.stepping
    estimate_attitude(estimate, attitude, readings, contacts, body, trunk.foot_radius, stepping, dt)
    holds = last_holds(state.feet)
    estimate_travel(estimate, attitude, state.encoders, contacts, holds, body, trunk, dt)
    weigh(estimate, state.styles[state.style], stepping, trunk.leg_length, dt)


@stage
def _correct_model(state: State, dt: float) -> None:
    """Here alone is it decided whether the robot balances."""
    estimate, body, feet, ground = state.estimate, state.body, state.feet, state.ground
    if state.policies.may_balance and state.attitude.valid and not state.freshness.slow:
        state.style = BALANCING
        swing_time = state.gait.tuning.swing_time
        adopt_estimate(body, feet, estimate, state.trunk.foot_radius)
        fit_ground(ground, last_holds(feet), swing_time, dt)
        hold_level(ground, estimate, state.trunk.leg_length, swing_time, dt)
    else:
        state.style = BLIND
        if state.policies.may_level and state.attitude.valid:
            tilt_with_estimate(ground, feet, body, estimate, state.trunk, state.gait.stepping, dt)
        if state.reference.speeds != ZERO:
            drift_with_estimate(body, feet, ground, estimate, state.gait, dt)


@stage
def _advance_reference(state: State, style: Style, dt: float) -> None:
    reference, command, limits, trunk = state.reference, state.command, state.limits, state.trunk
    if state.policies.shaped_reference:
        smooth_speeds(reference, command.speeds, limits, trunk.stance_radius, style.agility, dt)
        agility = style.agility if state.gait.stepping else 1.0
        smooth_posture(reference, command.posture, trunk, min(agility, limits.agility), dt)
        resting = is_coming_to_rest(state.gait)
        move_on_leashed(
            reference, state.body, state.ground, trunk.centre, limits.leash, resting, dt
        )
    else:
        jump_to_command(reference, command, state.ground, trunk.centre, dt)


@stage
def _move_latched_feet(state: State, style: Style, dt: float) -> None:
    gait, feet, shapes, trunk = state.gait, state.feet, state.shapes, state.trunk
    body, reference, ground = state.body, state.reference, state.ground
    roll_level_wheels(feet, shapes, body, reference)
    land_feet(feet, gait, state.contacts, state.estimate, body, trunk, style)
    lift_feet(gait, feet, shapes, body, reference, state.command.speeds, trunk, style, state.clock)
    for leg in range(4):
        foot = feet[leg]
        if is_on_arc(foot):
            hold = foothold(shapes[leg], foot.progress, gait, body, reference, ground, trunk, style)
            aim_foot(foot, hold, gait, feels_ground(state.contacts[leg], style), dt)
        advance_foot(foot, gait, style, dt)


@stage
def _move_clocked_feet(state: State) -> None:
    feet, shapes, body, speeds = state.feet, state.shapes, state.body, state.reference.speeds
    roll_tilting_wheels(feet, shapes, body, speeds)
    move_clocked_feet(state.gait, feet, shapes, state.contacts, body, speeds, state.clock)


@stage
def _move_body(state: State, style: Style, dt: float) -> None:
    zmp, reference, feet, trunk = state.zmp, state.reference, state.feet, state.trunk
    zmp.wanted = wanted_zmp(reference, state.ground, trunk)
    if state.gait.tuning.creeps:
        shift_weight(zmp, reference, state.gait, feet, dt)
    elif state.policies.support_preview:
        lean_ahead(zmp, reference, state.gait, feet, trunk.hip_height, dt)
    else:
        keep_supported(zmp, reference, state.gait, feet)
    move_body(state.manager, state.body, reference, feet, state.shapes, trunk, style, dt)


@stage
def _drive_leg(state: State, style: Style, leg: int) -> None:
    motors, clock, body = state.motors, state.clock, state.body
    joints, shape, foot = state.joints[leg], state.shapes[leg], state.feet[leg]
    reading, stepping = state.encoders.legs[leg], state.gait.stepping
    arm = foot.position + state.trunk.foot_radius * UP - body.position
    goal, pose = reach_for(shape, joints, body, arm, motors.newton_steps, clock)
    velocity = steer(motors.kind, joints, goal, shape.max_speed, reading, clock, stepping)
    if motors.takes_torque:
        force = state.manager.supports[leg].force
        if motors.closed_by_tick:  # whose damping is too slight to check a leg in the air
            descent = -dot(body.rotation.z, reading.centre_velocity) - body.velocity.z
            force *= footing_of(descent, state.trunk.natural_speed)
        demand = with_torques(
            joints, velocity, arm, force, shape, pose, foot, body, state.reference, motors, style
        )
    else:
        demand = demand_for(joints, velocity, ZERO, 0.0, 0.0)
    send(state.outputs, leg, demand, motors, shape, joints, state.encoders, clock.period)
