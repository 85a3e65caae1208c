"""The state machine: waiting, standing up, standing, walking, lying down, halted."""

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.model.ports import (
    AT_REST,
    BAD_JOINT,
    CANNOT_ROLL,
    CARRIED,
    DAMP,
    DAMPED,
    FALLEN,
    HALTED,
    LIE_DOWN,
    LYING_DOWN,
    NO_CAUSE,
    NO_WAY_UP,
    NOT_RIGHTED,
    REPEATED,
    RIGHTING,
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
    fault: int  # the cause for which it is lying down, to halt
    finding: int  # and the same, kept until `stand`
    carried: bool  # the legs are to keep the standing pose, and bear nothing
    recovering: bool  # it is to roll onto its belly first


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
    elif request == STAND and supervisor.fault == NO_CAUSE:
        supervisor.wants_rest = False
        if supervisor.mode == HALTED:
            supervisor.mode, supervisor.cause, supervisor.finding = WAITING, NO_CAUSE, NO_CAUSE


@kernel
def halt(supervisor: Supervisor, cause: int) -> None:
    """Latched until `stand`. Only a stop on request keeps the legs stiff."""
    if supervisor.mode != HALTED or cause != STOPPED:
        supervisor.cause = cause
    supervisor.mode, supervisor.fault, supervisor.recovering = HALTED, NO_CAUSE, False
    supervisor.powered = supervisor.powered and cause == STOPPED


@kernel
def come_down(supervisor: Supervisor, cause: int, can_go_limp: bool) -> None:
    """Get to the ground at once, and halt: limp if the motors can, and else by folding the legs."""
    supervisor.finding = cause
    if can_go_limp:
        halt(supervisor, cause)
    else:
        supervisor.fault, supervisor.wants_rest = cause, True


@kernel
def may_move(supervisor: Supervisor, fallen: bool, stalled: bool, silence: float) -> bool:
    """Whether the legs are to move in this tick, after `silence` seconds without joint angles."""
    explained = supervisor.cause in (NO_WAY_UP, CANNOT_ROLL, NOT_RIGHTED)
    if fallen and not (supervisor.recovering or explained):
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
    if supervisor.recovering:
        supervisor.mode = RIGHTING
    return supervisor.mode != STANDING


@kernel
def go_on(supervisor: Supervisor, risen: bool, endless_gait: bool) -> bool:
    """Choose this tick's mode. Returns whether a move begins."""
    if supervisor.mode == RIGHTING:
        return False
    at_once = supervisor.mode != WALKING or endless_gait or supervisor.fault != NO_CAUSE
    if supervisor.mode == LYING_DOWN:
        if not supervisor.wants_rest:
            supervisor.mode = STANDING_UP
            return True
    elif supervisor.wants_rest and at_once:
        supervisor.mode = LYING_DOWN
        return True
    elif supervisor.mode != STANDING_UP and supervisor.carried:
        supervisor.mode = STANDING_UP
        return True
    elif supervisor.mode == STANDING_UP and risen and not supervisor.carried:
        supervisor.mode = STANDING
    return False


@kernel
def report_mode(outputs: Outputs, supervisor: Supervisor, silence: float, move_over: bool) -> None:
    outputs.mode, outputs.cause = supervisor.mode, supervisor.cause
    if supervisor.cause == UNASKED:
        outputs.mode = WAITING
    if outputs.mode != HALTED and silence > 0.0:
        outputs.mode, outputs.cause = WAITING, BAD_JOINT if outputs.bad_joint >= 0 else REPEATED
    elif supervisor.fault != NO_CAUSE:
        outputs.cause = supervisor.fault
    elif supervisor.mode == STANDING_UP and supervisor.carried:
        outputs.mode, outputs.cause = STANDING, CARRIED
    elif supervisor.mode == LYING_DOWN and move_over:
        outputs.cause = AT_REST
