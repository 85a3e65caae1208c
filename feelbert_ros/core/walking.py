"""A tick of standing or walking: the paper's block diagram, behind an estimator."""

from feelbert_ros.compiler.kernel import stage
from feelbert_ros.core.act.drive import reach_for, righted, with_torques
from feelbert_ros.core.act.gate import send
from feelbert_ros.core.act.joints import Demand, demand_for
from feelbert_ros.core.act.motors.registry import fit_gains, steer
from feelbert_ros.core.act.restraint import footing_of
from feelbert_ros.core.body.correction import Correction, adopt_estimate, drift_with_estimate
from feelbert_ros.core.body.creep import shift_weight
from feelbert_ros.core.body.levelling import tilt_with_estimate
from feelbert_ros.core.body.manager import move_body
from feelbert_ros.core.body.zmp import (
    is_captured,
    keep_supported,
    lean_against,
    lean_ahead,
    wanted_zmp,
)
from feelbert_ros.core.estimate.friction import share_of_grip
from feelbert_ros.core.estimate.outside import borne_wrench
from feelbert_ros.core.feet.clocked import move_clocked_feet
from feelbert_ros.core.feet.phased import is_coming_to_rest
from feelbert_ros.core.feet.reflexes import careful_speeds, note_sight, update_reflexes
from feelbert_ros.core.feet.wheels import roll_tilting_wheels
from feelbert_ros.core.maths.scalars import GRAVITY
from feelbert_ros.core.maths.vectors import UP, ZERO, Spatial, dot, norm
from feelbert_ros.core.model.ports import HALTED, SLOWED
from feelbert_ros.core.model.style import BALANCING, BLIND, IMAGINED, Style, schedule_gains
from feelbert_ros.core.reference.pose import jump_to_command
from feelbert_ros.core.reference.shaping import move_on_leashed, smooth_posture, smooth_speeds
from feelbert_ros.core.resting import can_balance
from feelbert_ros.core.state import State
from feelbert_ros.core.stepping import move_latched_feet

NOTICEABLE = 0.85  # of the command, under which the user is told why


@stage
def walk(state: State, dt: float) -> None:
    latched = state.policies.latched_feet
    if latched:
        _correct_model(state, dt)
    style = state.styles[state.style]
    _advance_reference(state, style, dt)
    if latched:
        move_latched_feet(state, style, dt)
    else:
        _move_clocked_feet(state)
    _move_body(state, style, dt)
    for leg in range(4):
        _drive_leg(state, style, leg)


@stage
def _correct_model(state: State, dt: float) -> None:
    estimate, body, feet, ground = state.estimate, state.body, state.feet, state.ground
    gait, reflexes = state.gait, state.gait.reflexes
    # After a pause, no foot is where it was planned, and that says nothing of even ground.
    paused = state.clock.upset > 0.0 and reflexes.roughness == 0.0
    barred = state.supervisor.barred  # so that a second try might only hook the foot
    gait.numb = state.clock.sparse or paused or barred or state.motors.closed_by_tick
    perched = state.supervisor.precarious and not gait.stepping and state.command.speeds == ZERO
    staying = perched or state.supervisor.settling > 0.0  # a step could only find a worse place
    gait.held = staying and is_captured(body, feet, state.trunk.fall_time)
    if state.motors.closed_by_tick:
        fit_gains(state.motors, state.loads.rotors, state.loads.delay, state.clock.period)
    if can_balance(state):
        for joints, reading in zip(state.joints, state.encoders.legs):
            joints.angles = reading.angles if state.style == IMAGINED else joints.angles
        state.style = BALANCING
        adopt_estimate(body, feet, estimate, state.trunk.foot_radius)
        update_reflexes(reflexes, state.reference.travel, body.velocity, state.trunk, dt)
        note_sight(reflexes, state.outlook.guides, state.outlook.relief, state.trunk, dt)
        rough = reflexes.roughness * (1.0 - reflexes.push)
        schedule_gains(state.styles, rough, reflexes.seen, reflexes.recovery, gait.numb)
        state.manager.law.grip = share_of_grip(state.grip)
        delay = state.loads.delay + 0.5 * state.clock.period
        state.manager.law.most_kd = Correction.bandwidth / delay
    else:
        state.style, ground.rising, ground.tipping = BLIND, 0.0, ZERO
        reflexes.roughness = reflexes.push = reflexes.recovery = 0.0
        if state.policies.may_level and state.attitude.valid:
            tilt_with_estimate(ground, feet, body, estimate, state.trunk, state.gait.stepping, dt)
        if state.reference.speeds != ZERO:
            drift_with_estimate(body, feet, ground, estimate, state.gait, dt)


@stage
def _advance_reference(state: State, style: Style, dt: float) -> None:
    reference, command, limits, trunk = state.reference, state.command, state.limits, state.trunk
    if state.policies.shaped_reference:
        speeds, grip = command.speeds, share_of_grip(state.grip)
        if state.gait.reflexes.roughness > 0.0:
            speeds = careful_speeds(state.gait.reflexes, speeds, trunk, state.clock.coarse)
            if norm(speeds) < NOTICEABLE * norm(command.speeds):
                state.outputs.warnings |= SLOWED
        smooth_speeds(reference, speeds, limits, trunk.stance_radius, style.agility, grip, dt)
        agility = style.agility if state.gait.stepping else 1.0 - 0.5 * state.gait.held
        smooth_posture(reference, command.posture, trunk, min(agility, limits.agility), dt)
        resting, body, ground = is_coming_to_rest(state.gait), state.body, state.ground
        move_on_leashed(reference, body, ground, trunk.centre, limits.leash, resting, dt)
    else:
        jump_to_command(reference, command, state.ground, trunk.centre, dt)


@stage
def _move_clocked_feet(state: State) -> None:
    feet, shapes, body, speeds = state.feet, state.shapes, state.body, state.reference.speeds
    roll_tilting_wheels(feet, shapes, body, speeds)
    move_clocked_feet(state.gait, feet, shapes, state.switches, body, speeds, state.clock)


@stage
def _move_body(state: State, style: Style, dt: float) -> None:
    zmp, reference, feet, trunk = state.zmp, state.reference, state.feet, state.trunk
    outside = borne_wrench(state.outside, state.body.rotation, trunk, state.supervisor.barred)
    zmp.wanted = wanted_zmp(reference, state.ground, trunk)
    zmp.lean = lean_against(outside, reference, state.ground, trunk)
    zmp.lean += state.outlook.lean
    flight = state.gait.flight
    outside -= Spatial(trunk.mass * GRAVITY * flight / (1.0 - 2.0 * flight) * UP, ZERO)
    if state.gait.tuning.creeps:
        shift_weight(zmp, reference, state.gait, feet, dt)
    elif state.policies.support_preview:
        lean_ahead(zmp, reference, state.gait, feet, trunk.hip_height, dt)
    else:
        keep_supported(zmp, reference, feet)
    move_body(state.manager, state.body, reference, feet, state.shapes, trunk, style, outside, dt)


@stage
def _drive_leg(state: State, style: Style, leg: int) -> None:
    motors, clock, body = state.motors, state.clock, state.body
    joints, shape, foot = state.joints[leg], state.shapes[leg], state.feet[leg]
    reading, stepping = state.encoders.legs[leg], state.gait.stepping
    arm = foot.position + state.trunk.foot_radius * UP - body.position
    if foot.grounded and style.righting > 0.0:
        arm = righted(arm, body, state.reference, style.righting)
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
        if state.supervisor.shown == HALTED:  # any such command may be the last that is sent
            demand = Demand(ZERO, demand.position, demand.effort, demand.stiffness, demand.damping)
    else:
        demand = demand_for(joints, velocity, ZERO, 0.0, 0.0)
    send(state.outputs, leg, demand, motors, shape, joints, state.encoders, clock.period)
