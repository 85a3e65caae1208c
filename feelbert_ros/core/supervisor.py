"""The state machine: waiting, standing up, standing, walking, lying down, halted."""

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.model import ports

LONGEST_GAP = 0.035  # seconds without joint angles after which the gait cannot just carry on
SETTLING = 1.0  # seconds for which it balances on rough ground, as it stops or rises

# The graded response: the doubts at which it warns and slows down, and stands. At 1 it comes down.
WARN, STAND_STILL = 0.75, 0.9


class Supervisor(Record):
    mode: int
    cause: int
    wants_rest: bool
    started: bool  # it has ever left `WAITING`
    powered: bool  # there is a command to hold
    fault: int  # the cause for which it is lying down, to halt
    finding: int  # and the same, kept until `stand`
    doubt: float  # the evidence against the worst joint
    late: float  # seconds of steps in which the motors have answered too late for their gains
    carried: bool  # the legs are to keep the standing pose, and bear nothing
    barred: bool  # it has given up the way that it is told to go
    precarious: bool  # it balances on rough ground, where a frozen robot would topple
    settling: float  # what is left of `SETTLING`
    shown: int  # the mode that it settles into, and reports meanwhile; otherwise `WAITING`
    recovering: bool  # it is to roll onto its belly first


@kernel
def is_on_feet(supervisor: Supervisor) -> bool:
    return supervisor.mode == ports.STANDING or supervisor.mode == ports.WALKING


@kernel
def serve_request(supervisor: Supervisor, request: int) -> None:
    if request == ports.STOP and supervisor.precarious and is_on_feet(supervisor):
        settle(supervisor, ports.HALTED)
    elif request == ports.STOP:
        halt(supervisor, ports.STOPPED)
    elif request == ports.DAMP:
        halt(supervisor, ports.DAMPED)
    elif request == ports.LIE_DOWN:
        supervisor.wants_rest = True
    elif request == ports.STAND and supervisor.fault == ports.NO_CAUSE:
        supervisor.wants_rest = False
        if supervisor.settling > 0.0:
            settle(supervisor, ports.STANDING_UP)
        if supervisor.mode == ports.HALTED:
            supervisor.mode = ports.WAITING
            supervisor.cause = supervisor.finding = ports.NO_CAUSE


@kernel
def settle(supervisor: Supervisor, mode: int) -> None:
    """Joints that froze or moved blindly would topple it. It only steps to keep from falling."""
    if supervisor.shown != mode:
        supervisor.shown, supervisor.settling = mode, SETTLING


@kernel
def halt(supervisor: Supervisor, cause: int) -> None:
    """Latched until `stand`. Only a stop on request keeps the legs stiff."""
    if supervisor.mode != ports.HALTED or cause != ports.STOPPED:
        supervisor.cause = cause
    supervisor.mode, supervisor.fault, supervisor.recovering = ports.HALTED, ports.NO_CAUSE, False
    supervisor.powered = supervisor.powered and cause == ports.STOPPED
    supervisor.settling, supervisor.shown = 0.0, ports.WAITING


@kernel
def come_down(supervisor: Supervisor, cause: int, can_go_limp: bool) -> None:
    """Get to the ground at once, and halt: limp if the motors can, and else by folding the legs."""
    supervisor.finding = cause
    if can_go_limp:
        halt(supervisor, cause)
    else:
        supervisor.fault, supervisor.wants_rest = cause, True


@kernel
def may_move(
    supervisor: Supervisor, fallen: bool, stalled: bool, silence: float, dt: float
) -> bool:
    """Whether the legs are to move in this tick, after `silence` seconds without joint angles."""
    explained = supervisor.cause in (ports.NO_WAY_UP, ports.CANNOT_ROLL, ports.NOT_RIGHTED)
    if fallen and not (supervisor.recovering or explained):
        halt(supervisor, ports.FALLEN)
    able = silence == 0.0 and not (stalled or supervisor.carried) and is_on_feet(supervisor)
    supervisor.shown = supervisor.shown if supervisor.settling > 0.0 else ports.WAITING
    supervisor.settling = max(supervisor.settling - dt, 0.0) * (able and supervisor.precarious)
    if supervisor.shown == ports.HALTED and supervisor.settling == 0.0:
        halt(supervisor, ports.STOPPED)
    if supervisor.mode == ports.HALTED:
        return False
    if silence > LONGEST_GAP or stalled:
        supervisor.mode = ports.WAITING
    return silence == 0.0


@kernel
def start(supervisor: Supervisor, upright: bool) -> bool:
    """Leave `WAITING`. Returns whether a move begins."""
    supervisor.powered = supervisor.started = True
    supervisor.mode = ports.STANDING if upright else ports.STANDING_UP
    if supervisor.recovering or supervisor.wants_rest:
        supervisor.mode = ports.RIGHTING if supervisor.recovering else ports.LYING_DOWN
    return supervisor.mode != ports.STANDING


@kernel
def go_on(supervisor: Supervisor, risen: bool, endless_gait: bool) -> bool:
    """Choose this tick's mode. Returns whether a move begins."""
    if supervisor.mode == ports.RIGHTING:
        return False
    at_once = supervisor.mode != ports.WALKING or endless_gait or supervisor.fault != ports.NO_CAUSE
    if supervisor.mode == ports.LYING_DOWN:
        if not supervisor.wants_rest:
            supervisor.mode = ports.STANDING_UP
            return True
    elif supervisor.wants_rest and at_once:
        supervisor.mode = ports.LYING_DOWN
        return True
    elif supervisor.mode != ports.STANDING_UP and supervisor.carried:
        supervisor.mode = ports.STANDING_UP
        return True
    elif supervisor.mode == ports.STANDING_UP and risen and not supervisor.carried:
        supervisor.mode = ports.STANDING
    return False


@kernel
def report_mode(
    outputs: ports.Outputs, supervisor: Supervisor, silence: float, move_over: bool
) -> None:
    outputs.mode, outputs.cause = supervisor.mode, supervisor.cause
    if supervisor.settling > 0.0:
        outputs.mode = supervisor.shown
        outputs.cause = ports.STOPPED if supervisor.shown == ports.HALTED else supervisor.cause
    if supervisor.cause == ports.UNASKED:
        outputs.mode = ports.WAITING
    if outputs.mode != ports.HALTED and silence > 0.0:
        outputs.mode = ports.WAITING
        outputs.cause = ports.BAD_JOINT if outputs.bad_joint >= 0 else ports.REPEATED
    elif supervisor.fault != ports.NO_CAUSE:
        outputs.cause = supervisor.fault
    elif supervisor.mode == ports.STANDING_UP and supervisor.carried:
        outputs.mode, outputs.cause = ports.STANDING, ports.CARRIED
    elif supervisor.mode == ports.LYING_DOWN and move_over:
        outputs.cause = ports.AT_REST
