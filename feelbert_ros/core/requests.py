"""What may be asked between two ticks, and which request stands when there are several."""

from feelbert_ros.compiler.kernel import stage
from feelbert_ros.core.model.ports import (
    DAMP,
    GRANTED,
    HALTED,
    IS_HALTED,
    LACKS_IMU,
    LIE_DOWN,
    RECOVER,
    STOP,
    UNKNOWN_REQUEST,
)
from feelbert_ros.core.state import State


@stage
def request(state: State, asked: int) -> int:
    """Keep it for the next tick, or change nothing and say why. The last stands, but for `damp`."""
    pending = state.request
    if not STOP <= asked <= RECOVER:
        return UNKNOWN_REQUEST
    if asked == LIE_DOWN and (pending in (STOP, DAMP) or state.outputs.mode == HALTED):
        return IS_HALTED
    if asked == RECOVER and state.clock.dt > 0.0 and not state.righting.knows_up:
        return LACKS_IMU
    if asked != STOP or pending != DAMP:  # a stop would stiffen legs that are to go limp
        state.request = asked
    return GRANTED
