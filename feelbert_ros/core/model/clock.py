"""The time that a tick stands for."""

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.scalars import clamp

SHORTEST_TICK, LONGEST_TICK = 1e-4, 0.04  # seconds that the plan advances by
LONGEST_STALL = 0.1  # seconds between two ticks after which the gait cannot just carry on


class Clock(Record):
    period: float  # Ts
    elapsed: float  # since the last tick
    dt: float  # by which this tick advances the plan
    stalled: bool


@kernel
def advance_clock(clock: Clock, elapsed: float) -> None:
    clock.elapsed = elapsed
    clock.stalled = elapsed > LONGEST_STALL
    clock.dt = clamp(clock.period if clock.stalled else elapsed, SHORTEST_TICK, LONGEST_TICK)
