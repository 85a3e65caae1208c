"""The second stage of a tick: does the robot do what it was told?"""

from feelbert_ros.compiler.kernel import stage
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.core.maths.vectors import ZERO
from feelbert_ros.core.model.ports import (
    ALOFT,
    BLOCKED,
    FAILED,
    HALTED,
    JOINT_FAILED,
    LYING_DOWN,
    NO_CAUSE,
    RIGHTING,
    STANDING_UP,
    TOO_SLOW,
    TOO_WEAK,
    UNTOUCHED,
    WAITING,
    WALKING,
    WEAK,
)
from feelbert_ros.core.model.style import BALANCING
from feelbert_ros.core.state import State
from feelbert_ros.core.supervisor import come_down, halt
from feelbert_ros.core.watch.balance import check_balance, forget_balance
from feelbert_ros.core.watch.carrying import (
    all_give_way,
    check_aloft,
    has_sunk,
    seems_aloft,
    weigh_robot,
)
from feelbert_ros.core.watch.following import check_following, forget_following
from feelbert_ros.core.watch.lateness import keep_up, trail_plans
from feelbert_ros.core.watch.progress import (
    bar_way,
    ease,
    excuse,
    feel_strain,
    is_blocked,
    is_hopeless,
    is_strained,
)


class Monitoring(Parameters):
    """When the checks apply."""

    off_its_belly: float = tuned("1", 0.3, 0.9, "of a rise, after which the legs bear the weight")
    servo_patience: float = tuned(
        "swings", 0.0, 12.0, "for which the ground can hold a servo's foot", off=0.0
    )
    soft: float = tuned("1", 0.2, 1.0, "the firmness of soft legs, and after a pause")
    patience: float = tuned("swings", 0.0, 8.0, "and the foot of other blind legs", off=0.0)


@stage
def watch(state: State, dt: float) -> int:
    """Returns its warnings."""
    supervisor, carrying, mode = state.supervisor, state.carrying, state.supervisor.mode
    warnings = 0
    if mode == LYING_DOWN and supervisor.fault != NO_CAUSE and state.move.progress >= 1.0:
        halt(supervisor, supervisor.fault)
    elif mode != HALTED and state.freshness.slow and state.motors.closed_by_tick:
        halt(supervisor, TOO_SLOW)
    elif mode in (WAITING, HALTED, LYING_DOWN, RIGHTING) or state.clock.stalled:
        carrying.borne, carrying.sunk, carrying.contrary = 0.8, 0.0, 0.0
        carrying.aloft = carrying.aloft and mode not in (HALTED, RIGHTING)
        forget_balance(state.balance)
        forget_following(state.following)
    elif state.encoders.silence == 0.0 and state.motors.reports:
        if not state.motors.takes_torque and state.following.seated:
            trail_plans(state.following.lateness, state.joints, state.encoders.legs, dt)
        else:
            keep_up(state.following.lateness, state.joints)
        warnings = _watch_load(state, dt)
        if warnings:
            excuse(state.progress)
        warnings |= _watch_progress(state, dt)
        _watch_joints(state, dt)
    supervisor.carried = carrying.aloft
    warnings |= WEAK if supervisor.finding == TOO_WEAK else 0
    return warnings | (FAILED if supervisor.finding == JOINT_FAILED else 0)


@stage
def _watch_load(state: State, dt: float) -> int:
    carrying, attitude, trunk = state.carrying, state.attitude, state.trunk
    readings, warnings = state.encoders.legs, 0
    if state.motors.takes_torque:
        weigh_robot(carrying, state.loads, state.body.rotation.z, trunk, dt)
        low = state.move.gathering or state.move.progress < Monitoring.off_its_belly
        lying = state.supervisor.mode == STANDING_UP and low
        if carrying.aloft or not lying:
            held_up = attitude.valid and attitude.doubts.quick - carrying.borne > 0.5
            check_aloft(carrying, held_up, trunk, dt)
        warnings = ALOFT if carrying.aloft else 0
    elif seems_aloft(carrying, state.contacts, state.joints, readings, trunk.leg_length, dt):
        warnings = 0 if state.supervisor.mode == STANDING_UP else UNTOUCHED
    if has_sunk(carrying, readings, state.feet, state.reference.posture.z, trunk, dt):
        come_down(state.supervisor, TOO_WEAK, state.motors.takes_torque)
    return warnings


@stage
def _watch_progress(state: State, dt: float) -> int:
    progress, reference, trunk = state.progress, state.reference, state.trunk
    if state.style != BALANCING:
        plans, readings = state.following.lateness.legs, state.encoders.legs
        servos, soft = state.motors.holds_angles, state.motors.takes_torque
        feel_strain(progress, plans, readings, state.feet, reference, trunk, servos, soft, dt)
    else:
        ease(progress)
    rough = state.gait.wary.level if state.style == BALANCING else 0.0
    blocked = is_blocked(progress, reference.travel, state.estimate.velocity, rough, trunk, dt)
    blocked = blocked and state.supervisor.mode == WALKING
    bar_way(
        progress,
        blocked and (state.style != BALANCING or is_hopeless(progress)),
        state.inputs.speeds,
    )
    return BLOCKED if blocked or progress.barred != ZERO else 0


@stage
def _watch_joints(state: State, dt: float) -> None:
    """Balancing legs yield, so their torques are checked. The others' angles are."""
    readings, balancing = state.encoders.legs, state.style == BALANCING
    failed, cause = -1, JOINT_FAILED
    if balancing and state.attitude.valid:
        failed = check_balance(
            state.balance,
            state.outside,
            state.loads,
            readings,
            state.outputs.velocity,
            state.shapes,
            state.trunk,
            state.gait.wary.level,
            dt,
        )
    else:
        forget_balance(state.balance)
    if failed < 0 and state.encoders.since == 0.0:
        plans, encoders, clock = state.joints, state.encoders, state.clock
        stiff = not balancing and not is_strained(state.progress)
        yielding = state.motors.closed_by_tick or clock.upset > 0.0
        firmness = 0.0 if not stiff else Monitoring.soft if yielding else 1.0
        stubs = not balancing and state.supervisor.mode == WALKING
        swings = Monitoring.servo_patience if state.motors.holds_angles else Monitoring.patience
        patience = swings * state.gait.swing_time if stubs else 0.0
        failed = check_following(
            state.following, plans, encoders, state.shapes, firmness, patience, balancing, clock
        )
        cause = TOO_WEAK if state.following.widespread else JOINT_FAILED
    if failed >= 0:
        state.outputs.failed_joint = failed
        if all_give_way(readings, state.feet, state.reference.posture.z, state.trunk):
            cause = TOO_WEAK
        come_down(state.supervisor, cause, state.motors.takes_torque)
