"""The state machine: waiting, standing up, standing, walking, lying down, halted."""

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.model.ports import (
    AT_REST,
    BAD_JOINT,
    DAMP,
    DAMPED,
    FALLEN,
    HALTED,
    LIE_DOWN,
    LYING_DOWN,
    NO_CAUSE,
    STAND,
    STANDING,
    STANDING_UP,
    STOP,
    STOPPED,
    UNASKED,
    WAITING,
    WALKING,
    Outputs,
)

LONGEST_GAP = 0.035  # seconds without joint angles after which the gait cannot just carry on


class Supervisor(Record):
    mode: int
    cause: int
    wants_rest: bool
    started: bool  # it has ever left `WAITING`
    powered: bool  # there is a command to hold


def supervisor_for(wait_for_stand: bool) -> Supervisor:
    return Supervisor(mode=HALTED, cause=UNASKED) if wait_for_stand else Supervisor()


@kernel
def serve_request(supervisor: Supervisor, request: int) -> None:
    if request == STOP:
        halt(supervisor, STOPPED)
    elif request == DAMP:
        halt(supervisor, DAMPED)
    elif request == LIE_DOWN:
        supervisor.wants_rest = True
    elif request == STAND:
        supervisor.wants_rest = False
        if supervisor.mode == HALTED:
            supervisor.mode, supervisor.cause = WAITING, NO_CAUSE


@kernel
def halt(supervisor: Supervisor, cause: int) -> None:
    """Latched until `stand`. Only a stop on request keeps the legs stiff."""
    if supervisor.mode != HALTED or cause != STOPPED:
        supervisor.cause = cause
    supervisor.mode = HALTED
    supervisor.powered = supervisor.powered and cause == STOPPED


@kernel
def may_move(supervisor: Supervisor, fallen: bool, stalled: bool, silence: float) -> bool:
    """Whether the legs are to move in this tick, after `silence` seconds without joint angles."""
    if fallen:
        halt(supervisor, FALLEN)
    if supervisor.mode == HALTED:
        return False
    if silence > LONGEST_GAP or stalled:
        supervisor.mode = WAITING
    return silence == 0.0


@kernel
def start(supervisor: Supervisor, upright: bool) -> bool:
    """Leave `WAITING`. Returns whether a move begins."""
    supervisor.powered = supervisor.started = True
    supervisor.mode = LYING_DOWN if supervisor.wants_rest else STANDING if upright else STANDING_UP
    return supervisor.mode != STANDING


@kernel
def go_on(supervisor: Supervisor, move_over: bool, endless_gait: bool) -> bool:
    """Choose this tick's mode. Returns whether a move begins."""
    if supervisor.mode == LYING_DOWN:
        if not supervisor.wants_rest:
            supervisor.mode = STANDING_UP
            return True
    elif supervisor.wants_rest and (supervisor.mode != WALKING or endless_gait):
        supervisor.mode = LYING_DOWN
        return True
    elif supervisor.mode == STANDING_UP and move_over:
        supervisor.mode = STANDING
    return False


@kernel
def report_mode(outputs: Outputs, supervisor: Supervisor, silence: float, move_over: bool) -> None:
    outputs.mode, outputs.cause = supervisor.mode, supervisor.cause
    if supervisor.cause == UNASKED:
        outputs.mode = WAITING
    if outputs.mode != HALTED and silence > 0.0:
        outputs.mode, outputs.cause = WAITING, BAD_JOINT
    elif supervisor.mode == LYING_DOWN and move_over:
        outputs.cause = AT_REST
