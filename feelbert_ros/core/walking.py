"""A tick of standing or walking: the paper's block diagram, behind an estimator."""

import math

from feelbert_ros.compiler.kernel import stage
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.core.act.drive import reach_for, with_torques
from feelbert_ros.core.act.gate import send
from feelbert_ros.core.act.joints import demand_for
from feelbert_ros.core.act.motors.registry import steer
from feelbert_ros.core.act.restraint import footing_of
from feelbert_ros.core.body.correction import adopt_estimate, drift_with_estimate
from feelbert_ros.core.body.creep import doubt_light_feet, shift_weight
from feelbert_ros.core.body.levelling import tilt_with_estimate
from feelbert_ros.core.body.manager import move_body
from feelbert_ros.core.body.zmp import keep_supported, lean_against, lean_ahead, wanted_zmp
from feelbert_ros.core.feet.clocked import move_clocked_feet
from feelbert_ros.core.feet.gait import last_holds, trailing_of
from feelbert_ros.core.feet.phased import is_coming_to_rest
from feelbert_ros.core.feet.touchdown import count_peeling_feet
from feelbert_ros.core.feet.wariness import LEVEL, note_grade, wary_speeds
from feelbert_ros.core.feet.wheels import roll_tilting_wheels
from feelbert_ros.core.maths.scalars import GRAVITY, clamp
from feelbert_ros.core.maths.vectors import UP, ZERO, dot, flat, norm
from feelbert_ros.core.model.clock import paused_within
from feelbert_ros.core.model.ports import SLOWED
from feelbert_ros.core.model.style import (
    BALANCING,
    BLIND,
    EVEN,
    RECOVERY,
    ROUGH,
    SPRINT,
    Style,
    blend_styles,
    grade_style,
)
from feelbert_ros.core.reference.pose import jump_to_command
from feelbert_ros.core.reference.shaping import move_on_leashed, smooth_posture, smooth_speeds
from feelbert_ros.core.resting import can_balance
from feelbert_ros.core.sense.contacts import require_load
from feelbert_ros.core.sense.estimator import estimate_attitude, estimate_travel, weigh
from feelbert_ros.core.sense.grip import share_of_grip
from feelbert_ros.core.sense.ground import fit_ground
from feelbert_ros.core.sense.levels import pay_out
from feelbert_ros.core.sense.outside import borne_wrench
from feelbert_ros.core.state import State
from feelbert_ros.core.stepping import move_latched_feet

NOTICEABLE = 0.85  # of the command, under which the user is told why
SPARSE = 0.015  # seconds between readings


class Scheduling(Parameters):
    """Which gains are in force."""

    sprint_from: float = tuned(
        "√(g·L)", 0.7, 1.3, "the speed at which a sprint begins", off=math.inf
    )
    sprint_over: float = tuned("√(g·L)", 0.05, 0.4, "more, at which it is whole")
    rearing: float = tuned(
        "L", 0.0, 0.2, "taller after a stub, to keep the head off a step", off=0.0
    )
    descent_gain: float = tuned("1/√(g·L)", 2.0, 20.0, "at which a descent counts as one")
    pause: float = tuned(
        "s", 0.1, 1.0, "after a pause, for which the feet go by the clock", off=0.0
    )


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
        move_latched_feet(state, style, dt)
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
    interval = max(
        readings[0].interval, readings[1].interval, readings[2].interval, readings[3].interval
    )
    if interval > 0.0:
        state.gait.gap += 0.1 * (min(interval, 2.0 * SPARSE + state.clock.period) - state.gait.gap)
        sparse = state.gait.gap > max(SPARSE, 1.5 * state.clock.period)
        # After a pause, no foot is where it was planned, and that says nothing of even ground.
        paused = paused_within(state.clock, Scheduling.pause) and state.gait.wary.level == 0.0
        state.gait.numb = sparse or paused or state.motors.closed_by_tick
    if state.styles[state.style].feels_ground and not state.gait.numb:
        for leg in range(4):
            load = dot(body.rotation.z, state.loads.legs[leg].felt) / (GRAVITY * trunk.mass)
            require_load(contacts[leg], load)
    holds, descent = last_holds(state.feet), state.gait.wary.grade.z
    estimate_travel(estimate, attitude, state.encoders, contacts, holds, body, trunk, descent, dt)
    weigh(estimate, state.styles[state.style], stepping, trunk.leg_length, dt)


@stage
def _correct_model(state: State, dt: float) -> None:
    estimate, body, feet, ground = state.estimate, state.body, state.feet, state.ground
    if can_balance(state):
        state.style = BALANCING
        swing_time, wary = state.gait.tuning.swing_time, state.gait.wary
        _suit_style(state)
        state.manager.law.grip = share_of_grip(state.grip)
        adopt_estimate(body, feet, estimate, state.trunk.foot_radius)
        trust = wary.calm  # that the feet are on the ground
        fit_ground(ground, last_holds(feet), body.heading, wary.level, swing_time, dt * trust)
        estimate.position += pay_out(state.levels, swing_time, dt) * UP
    else:
        state.style, state.gait.wary.grade = BLIND, LEVEL
        if state.policies.may_level and state.attitude.valid:
            tilt_with_estimate(ground, feet, body, estimate, state.trunk, state.gait.stepping, dt)
        if state.reference.speeds != ZERO:
            drift_with_estimate(body, feet, ground, estimate, state.gait, dt)


@stage
def _suit_style(state: State) -> None:
    """To the ground, the speed and any push."""
    styles, wary, reference = state.styles, state.gait.wary, state.reference
    style, natural_speed = styles[BALANCING], state.trunk.natural_speed
    urgency = max(1.0 - wary.calm, 2.0 * state.gait.haste - 1.0)
    urgency = 1.0 if state.gait.numb else urgency
    rough = wary.level * wary.calm
    fast = clamp(
        (abs(reference.speeds.x) / natural_speed - Scheduling.sprint_from) / Scheduling.sprint_over,
        0.0,
        1.0,
    )
    note_grade(wary, state.command.speeds, state.body.heading.T @ state.ground.slope)
    if rough > 0.0:
        grade_style(styles[ROUGH], wary.grade)
    other = styles[SPRINT if fast > rough else ROUGH]
    blend_styles(style, styles[EVEN], other, max(rough, fast), urgency)
    if wary.pushed > 0.0:
        blend_styles(style, style, styles[RECOVERY], wary.pushed, 0.0)
    style.taller += Scheduling.rearing * wary.balking
    descent = -dot(state.ground.slope, reference.travel) / natural_speed
    state.ground.followed = 1.0 - style.unfollowed * clamp(
        0.5 + Scheduling.descent_gain * descent, 0.0, 1.0
    )


@stage
def _advance_reference(state: State, style: Style, dt: float) -> None:
    reference, command, limits, trunk = state.reference, state.command, state.limits, state.trunk
    if state.policies.shaped_reference:
        speeds, grip = command.speeds, share_of_grip(state.grip)
        upset = norm(flat(state.body.velocity) - reference.travel) / trunk.natural_speed
        if state.gait.wary.level > 0.0:
            trailing = trailing_of(state.feet, state.body.heading @ flat(speeds))
            speeds = wary_speeds(state.gait.wary, speeds, trailing, trunk)
            if norm(speeds) < NOTICEABLE * norm(command.speeds):
                state.outputs.warnings |= SLOWED
        smooth_speeds(
            reference, speeds, limits, trunk.stance_radius, style.agility, grip, upset, dt
        )
        posture = command.posture + style.taller * trunk.leg_length * UP
        agility = style.agility if state.gait.stepping else 1.0
        smooth_posture(reference, posture, trunk, min(agility, limits.agility), dt)
        resting = is_coming_to_rest(state.gait)
        move_on_leashed(
            reference, state.body, state.ground, trunk.centre, limits.leash, resting, dt
        )
    else:
        jump_to_command(reference, command, state.ground, trunk.centre, dt)


@stage
def _move_clocked_feet(state: State) -> None:
    feet, shapes, body, speeds = state.feet, state.shapes, state.body, state.reference.speeds
    roll_tilting_wheels(feet, shapes, body, speeds)
    move_clocked_feet(state.gait, feet, shapes, state.contacts, body, speeds, state.clock)


@stage
def _move_body(state: State, style: Style, dt: float) -> None:
    zmp, reference, feet, trunk = state.zmp, state.reference, state.feet, state.trunk
    outside = borne_wrench(state.outside, state.body.rotation, trunk)
    zmp.wanted = wanted_zmp(reference, state.ground, trunk)
    zmp.lean = lean_against(outside, reference, state.ground, trunk)
    if state.gait.tuning.creeps:
        shift_weight(zmp, reference, state.gait, feet, dt)
    elif state.policies.support_preview:
        lean_ahead(zmp, reference, state.gait, feet, trunk.hip_height, dt)
    else:
        keep_supported(zmp, reference, state.gait, feet)
    move_body(state.manager, state.body, reference, feet, state.shapes, trunk, style, outside, dt)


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
        wanted = state.reference
        sparse = state.gait.numb and not motors.closed_by_tick  # too much so to learn them
        rotors = ZERO if sparse else state.loads.rotors
        demand = with_torques(
            joints, velocity, arm, force, shape, pose, foot, body, wanted, motors, style, rotors
        )
    else:
        demand = demand_for(joints, velocity, ZERO, 0.0, 0.0)
    send(state.outputs, leg, demand, motors, shape, joints, state.encoders, clock.period)
