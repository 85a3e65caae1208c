"""The state machine: waiting, standing up, standing, walking, lying down, halted."""

from feelbert_ros.core.drive import MOST_SLACK
from feelbert_ros.core.kernel import kernel
from feelbert_ros.core.maths.vectors import ZERO
from feelbert_ros.core.moves import begin_move, is_upright, seat
from feelbert_ros.core.ports import (
    FALLEN,
    HALTED,
    LIE_DOWN,
    LYING_DOWN,
    NO_CAUSE,
    NO_REQUEST,
    STAND,
    STANDING,
    STANDING_UP,
    STOP,
    STOPPED,
    WAITING,
    WALKING,
)
from feelbert_ros.core.state import State

LONGEST_GAP = 0.035  # seconds without joint angles after which the gait cannot just carry on
LONGEST_STALL = 0.1  # and the same between two ticks
FALL_TIME = 0.025


@kernel
def halt(state: State, cause: int) -> None:
    """Latched until `stand`. Only a stop on request keeps the legs stiff."""
    supervisor = state.supervisor
    if supervisor.mode != HALTED or cause != STOPPED:
        supervisor.cause = cause
    supervisor.mode = HALTED
    supervisor.powered = supervisor.powered and cause == STOPPED


@kernel
def supervise(state: State) -> None:
    """Choose this tick's mode."""
    supervisor = state.supervisor
    _serve_request(state)
    if state.attitude.tipped_time > FALL_TIME:
        halt(state, FALLEN)
    if supervisor.mode == HALTED:
        return
    if supervisor.blind_time > LONGEST_GAP or state.inputs.elapsed > LONGEST_STALL:
        supervisor.mode = WAITING
    if supervisor.blind_time > 0.0:
        return
    if supervisor.mode == WAITING:
        _start(state)
    elif supervisor.mode == LYING_DOWN:
        if not supervisor.wants_rest:
            supervisor.mode = STANDING_UP
            begin_move(state, True)
    elif supervisor.wants_rest and (supervisor.mode != WALKING or not state.policies.latched_feet):
        supervisor.mode = LYING_DOWN
        begin_move(state, False)
    elif supervisor.mode == STANDING_UP and supervisor.move_progress >= 1.0:
        supervisor.mode = STANDING


@kernel
def _serve_request(state: State) -> None:
    supervisor, request = state.supervisor, state.inputs.request
    state.inputs.request = NO_REQUEST
    if request == STOP:
        halt(state, STOPPED)
    elif request == LIE_DOWN:
        supervisor.wants_rest = True
    elif request == STAND:
        supervisor.wants_rest = False
        if supervisor.mode == HALTED:
            supervisor.mode, supervisor.cause = WAITING, NO_CAUSE


@kernel
def _start(state: State) -> None:
    """Begin from the measured angles, so that nothing jumps whatever happened meanwhile."""
    supervisor = state.supervisor
    for leg in state.legs:
        leg.joints.angles, leg.joints.rates = leg.sense.angles, ZERO
        leg.joints.slack = (MOST_SLACK, MOST_SLACK, MOST_SLACK)
    supervisor.powered = True
    seat(state)
    if supervisor.wants_rest:
        supervisor.mode = LYING_DOWN
        begin_move(state, False)
    elif is_upright(state):
        supervisor.mode, supervisor.load = STANDING, 1.0
    else:
        supervisor.mode = STANDING_UP
        begin_move(state, True)
