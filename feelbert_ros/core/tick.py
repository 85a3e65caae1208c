"""One tick: the stages, between a supervisor and a last check of the outputs."""

from feelbert_ros.compiler.kernel import stage
from feelbert_ros.core.act.gate import outputs_finite
from feelbert_ros.core.act.joints import seat_joints
from feelbert_ros.core.act.moves import (
    begin_move,
    can_take_over,
    is_upright,
    keep_pose,
    rises_askew,
)
from feelbert_ros.core.act.odometry import report_pose, report_variances
from feelbert_ros.core.estimating import estimate_state
from feelbert_ros.core.feet.outlook import heed
from feelbert_ros.core.maths.each import largest
from feelbert_ros.core.maths.vectors import ZERO, flat, norm
from feelbert_ros.core.model import ports
from feelbert_ros.core.model.clock import advance_clock, is_interval
from feelbert_ros.core.recovering import begin_roll, recover, regain_heading, report_roll
from feelbert_ros.core.reference.command import accept_command, gentle, limit_posture, limit_speeds
from feelbert_ros.core.resting import can_balance, hold, rise_or_sink, seat
from feelbert_ros.core.sense.imu import has_fallen
from feelbert_ros.core.sensing import sense
from feelbert_ros.core.state import State
from feelbert_ros.core.supervisor import (
    STAND_STILL,
    go_on,
    halt,
    is_on_feet,
    may_move,
    report_mode,
    serve_request,
    settle,
    start,
)
from feelbert_ros.core.walking import NOTICEABLE, walk
from feelbert_ros.core.watching import watch

TOPPLED = 1.4  # rad of the model's roll or pitch
UNLEVEL = 0.3  # the least roughness of ground on which it rises askew


@stage
def tick(state: State) -> None:
    """Read `state.inputs`, and write `state.outputs`."""
    supervisor, outputs, clock = state.supervisor, state.outputs, state.clock
    timed = is_interval(state.inputs.elapsed)
    advance_clock(clock, state.inputs.elapsed if timed else clock.period)
    outputs.warnings = sense(state, clock.dt) | (0 if timed else ports.ELAPSED_IGNORED)
    if state.encoders.silence == 0.0:
        estimate_state(state, clock.dt)
    if state.policies.watched:
        outputs.warnings |= watch(state, clock.dt)
    supervisor.precarious = can_balance(state) and state.gait.reflexes.roughness > 0.0
    serve_request(supervisor, state.request)
    recover(state, state.request)
    state.request = ports.NO_REQUEST

    silence, fallen = state.encoders.silence, has_fallen(state.attitude)
    moving = may_move(supervisor, fallen, clock.stalled, silence, clock.dt)
    if moving and supervisor.shown != ports.HALTED:
        _choose_mode(state)
    outputs.warnings |= _take_command(state, clock.dt)
    if moving:
        moving = _move(state, clock.dt)
    if not moving:
        hold(state)

    kalman, slope, trunk = state.estimate.kalman, state.ground.slope, state.trunk
    has_imu, stepping = state.attitude.valid, moving and state.gait.stepping
    report_variances(outputs, state.odometer, kalman, slope, has_imu, stepping, trunk, clock.dt)
    outputs.warnings &= ~state.policies.muted_warnings
    outputs.bad_joint = state.encoders.bad_joint
    report_mode(outputs, supervisor, silence, state.move.progress >= 1.0)


@stage
def _choose_mode(state: State) -> None:
    supervisor, move = state.supervisor, state.move
    held = False
    if supervisor.mode == ports.WAITING:
        held = supervisor.powered and can_balance(state) and not state.carrying.aloft
        for leg in range(4):
            seat_joints(state.joints[leg], state.encoders.legs[leg].angles)
        regain_heading(state)
        seat(state, 0.0)
        move.gathering = False
        begins = start(supervisor, is_upright(state.joints, state.shapes))
        if not begins:
            move.load, state.loads.borne = 1.0, 0.5  # which has yet to be felt
    else:
        if supervisor.mode == ports.STANDING_UP and can_balance(state) and not supervisor.carried:
            _balance_early(state)
        risen = move.progress >= 1.0 and state.carrying.sunk == 0.0
        gathered = move.gathering and move.progress >= 1.0 and supervisor.mode == ports.STANDING_UP
        begins = gathered or go_on(supervisor, risen, state.gait.endless)
    if begins and supervisor.mode == ports.RIGHTING:
        begin_roll(state)
    elif begins:
        rising = supervisor.mode == ports.STANDING_UP
        begin_move(move, rising, state.joints, state.shapes, state.trunk)
        if held and move.rising and can_take_over(state.encoders.legs, state.shapes, state.trunk):
            keep_pose(move)


@stage
def _balance_early(state: State) -> None:
    move, reflexes, tilt = state.move, state.gait.reflexes, state.body.angles
    if rises_askew(move, state.encoders.legs, state.shapes, tilt, state.loads.borne):
        move.progress, reflexes.roughness = 1.0, max(reflexes.roughness, UNLEVEL)
        settle(state.supervisor, ports.STANDING_UP)


@stage
def _take_command(state: State, dt: float) -> int:
    """Returns its warnings."""
    command, limits, warnings = state.command, state.limits, 0
    if not accept_command(command, state.inputs.speeds, state.inputs.posture, dt):
        warnings = ports.COMMAND_IGNORED
    elif state.policies.limited_commands:
        style, speeds = state.styles[state.style], state.reference.speeds
        warnings = limit_speeds(command, limits, style.balances, state.clock.sparse)
        trunk, shapes, stepping = state.trunk, state.shapes, state.gait.stepping
        warnings |= limit_posture(command, limits, trunk, shapes, style, speeds, stepping)
    if state.outputs.warnings & (ports.UNTOUCHED | ports.DOUBTED):
        command.speeds = gentle(command.speeds, state.trunk)
    resting = state.supervisor.wants_rest or state.supervisor.doubt > STAND_STILL
    at_once = state.supervisor.barred or state.supervisor.settling > 0.0
    if resting or at_once or state.freshness.slow:
        command.speeds = ZERO
        warnings &= ~ports.SPEED_LIMITED  # it is not scaled down, but set aside
    if at_once:  # or its legs would climb a wall, or walk on, while the reference slowed down
        state.reference.speeds = ZERO
    if state.supervisor.shown == ports.HALTED:
        command.posture = state.reference.posture
    command.speeds = heed(state.outlook, command.speeds)
    slowed = norm(flat(command.speeds)) < NOTICEABLE * norm(flat(state.outlook.asked))
    return warnings | state.outlook.warnings | (state.outlook.hazard if slowed else 0)


@stage
def _move(state: State, dt: float) -> bool:
    """Whether what it wrote may go out. If not, the robot is halted."""
    supervisor, outputs, body, clock = state.supervisor, state.outputs, state.body, state.clock
    last_pose, last_ground = outputs.pose, outputs.ground_height
    if is_on_feet(supervisor):
        walk(state, dt)
        supervisor.mode = ports.WALKING if state.gait.stepping else ports.STANDING
    else:
        rise_or_sink(state)
    for joints in state.joints:
        if joints.lagging:
            outputs.warnings |= ports.NOT_FOLLOWING
    drift, estimate, ground = state.treads.drift, state.estimate, state.ground
    report_pose(outputs, drift, body, estimate, ground, state.trunk, state.style, clock.period)
    report_roll(state)
    sound = outputs_finite(outputs) and largest(flat(body.angles)) <= TOPPLED
    if not sound:
        outputs.pose, outputs.ground_height = last_pose, last_ground
        halt(supervisor, ports.DIVERGED)
    return sound
