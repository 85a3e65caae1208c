"""One tick: the paper's block diagram, between a supervisor and a last check of the outputs."""

from feelbert_ros.core.body.correction import adopt_estimate, drift_with_estimate
from feelbert_ros.core.body.estimator import estimate_body
from feelbert_ros.core.body.ground import fit_ground, hold_level
from feelbert_ros.core.body.manager import move_body
from feelbert_ros.core.body.reference import advance_reference
from feelbert_ros.core.body.zmp import keep_zmp_supported
from feelbert_ros.core.command import accept_command, smooth_command
from feelbert_ros.core.contacts import read_contact
from feelbert_ros.core.drive import drive_leg
from feelbert_ros.core.feet.clocked import move_clocked_feet
from feelbert_ros.core.feet.phased import move_phased_feet
from feelbert_ros.core.feet.wheels import roll_wheels
from feelbert_ros.core.kernel import kernel
from feelbert_ros.core.limits import hold, outputs_finite
from feelbert_ros.core.maths.vectors import (
    ZERO,
    clamp,
)
from feelbert_ros.core.moves import continue_move
from feelbert_ros.core.odometry import report_pose, report_rest
from feelbert_ros.core.ports import (
    AT_REST,
    BAD_JOINT,
    DIVERGED,
    HALTED,
    LYING_DOWN,
    STANDING,
    STANDING_UP,
    WAITING,
    WALKING,
)
from feelbert_ros.core.sensors import first_bad_joint, read_imu, read_joints
from feelbert_ros.core.state import State
from feelbert_ros.core.supervisor import LONGEST_STALL, halt, supervise

SHORTEST_TICK, LONGEST_TICK = 1e-4, 0.04  # seconds that the plan advances by
TOPPLED = 1.4  # rad of the model's roll or pitch


@kernel
def tick(state: State) -> None:
    """Read `state.inputs`, and write `state.outputs`."""
    supervisor, outputs = state.supervisor, state.outputs
    elapsed = state.inputs.elapsed
    dt = clamp(
        state.tuning.period if elapsed > LONGEST_STALL else elapsed, SHORTEST_TICK, LONGEST_TICK
    )
    outputs.warnings = 0
    _sense(state, dt)
    supervise(state)
    accept_command(state, dt)

    if supervisor.mode == HALTED or supervisor.blind_time > 0.0:
        hold(state, dt)
        report_rest(state)
    else:
        last_pose, last_ground = outputs.pose, outputs.ground_height
        if supervisor.mode in (STANDING, WALKING):
            _walk(state, dt)
            supervisor.mode = WALKING if state.gait.stepping else STANDING
        else:
            continue_move(state, supervisor.mode == STANDING_UP, dt)
        report_pose(state)
        roll, pitch, _ = state.body.angles
        if not outputs_finite(state) or max(abs(roll), abs(pitch)) > TOPPLED:
            outputs.pose, outputs.ground_height = last_pose, last_ground
            halt(state, DIVERGED)
            hold(state, dt)
            report_rest(state)
    _report_mode(state)


@kernel
def _sense(state: State, dt: float) -> None:
    supervisor = state.supervisor
    read_imu(state, dt)
    state.outputs.bad_joint = first_bad_joint(state)
    if state.outputs.bad_joint >= 0:
        supervisor.blind_time += dt
        return
    for leg in state.legs:
        read_joints(state, leg, dt + supervisor.blind_time)
        read_contact(state, leg, dt)
    supervisor.blind_time = 0.0
    supervisor.has_angles = True


@kernel
def _walk(state: State, dt: float) -> None:
    """Estimator, Body Reference, Feet Manager and Body Manager, in that order."""
    if state.policies.estimated_body:
        estimate_body(state, dt)
        state.balancing = state.tuning.impedance and state.attitude.valid
        if state.balancing:
            adopt_estimate(state)
            fit_ground(state, dt)
            hold_level(state, dt)
        elif state.reference.speeds != ZERO:
            drift_with_estimate(state, dt)

    smooth_command(state, dt)
    advance_reference(state, dt)

    roll_wheels(state)
    if state.policies.latched_feet:
        move_phased_feet(state, dt)
    else:
        move_clocked_feet(state, dt)
    keep_zmp_supported(state, dt)

    move_body(state, dt)
    for leg in state.legs:
        drive_leg(state, leg, dt)


@kernel
def _report_mode(state: State) -> None:
    supervisor, outputs = state.supervisor, state.outputs
    outputs.mode, outputs.cause = supervisor.mode, supervisor.cause
    if supervisor.mode != HALTED and supervisor.blind_time > 0.0:
        outputs.mode, outputs.cause = WAITING, BAD_JOINT
    elif supervisor.mode == LYING_DOWN and supervisor.move_progress >= 1.0:
        outputs.cause = AT_REST
