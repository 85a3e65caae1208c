"""What may be asked between two ticks, and which request stands when there are several."""

from feelbert_ros.compiler.kernel import stage
from feelbert_ros.core.model import ports
from feelbert_ros.core.state import State


@stage
def request(state: State, asked: int) -> int:
    """Keep it for the next tick, or change nothing and say why. The last stands, but for `damp`."""
    pending, halted = state.request, state.outputs.mode == ports.HALTED
    if not ports.STOP <= asked <= ports.RECOVER:
        return ports.UNKNOWN_REQUEST
    if asked == ports.LIE_DOWN and (halted or pending in (ports.STOP, ports.DAMP)):
        return ports.IS_HALTED
    if asked == ports.RECOVER and state.clock.dt > 0.0 and not state.righting.knows_up:
        return ports.LACKS_IMU
    if asked != ports.STOP or pending != ports.DAMP:  # which would stiffen legs that are to go limp
        state.request = asked
    return ports.GRANTED
