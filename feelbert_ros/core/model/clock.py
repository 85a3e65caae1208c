"""The time that a tick stands for, and the pauses between readings."""

import math

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.scalars import clamp

SHORTEST_TICK, LONGEST_TICK = 1e-4, 0.04  # seconds that the plan advances by
PAUSE, UNUSUAL = 0.015, 1.5  # a pause is so many seconds, and times, beyond the usual interval
BRISK_TICK = 0.01  # seconds, beyond which a foot follows its plan less closely, and feels less
SPARSE = 0.015  # seconds between readings
HABIT = 0.25  # the share of each interval in the usual one
REMEMBERED = 0.5  # seconds after a pause, for which no joint is where it was planned


class Clock(Record):
    period: float  # Ts
    coarse: float  # the share of that which is beyond a brisk tick
    longest: float  # between two ticks, after which the gait cannot just carry on
    elapsed: float  # since the last tick
    dt: float  # by which this tick advances the plan
    stalled: bool
    usual: float  # the interval between readings that a tick takes up
    spacing: float  # the mean interval between one leg's readings
    sparse: bool  # they are too far apart for a foot to feel by
    upset: float  # seconds for which the last pause is still remembered


@kernel
def is_interval(elapsed: float) -> bool:
    """False for NaN too."""
    return 0.0 <= elapsed < math.inf


@kernel
def advance_clock(clock: Clock, elapsed: float) -> None:
    clock.elapsed = elapsed
    clock.stalled = elapsed > clock.longest
    clock.dt = clamp(clock.period if clock.stalled else elapsed, SHORTEST_TICK, LONGEST_TICK)
    clock.upset = max(clock.upset - clock.dt, 0.0)


@kernel
def time_passed(clock: Clock) -> float:
    """For the sensors, which do not wait for a late tick as the plan does."""
    return clock.dt if clock.stalled else max(clock.elapsed, clock.dt)


@kernel
def note_interval(clock: Clock, interval: float) -> None:
    """After a late tick or a late reading, nobody knows which commands the motors were following.

    Readings that are always slow are no pause.
    """
    interval, usual = max(interval, clock.elapsed), max(clock.usual, clock.period)
    if interval > max(usual + PAUSE, UNUSUAL * usual):
        clock.upset = REMEMBERED
    clock.usual = usual + HABIT * (min(interval, 2.0 * usual) - usual)


@kernel
def note_spacing(clock: Clock, interval: float) -> None:
    """Of one leg's readings."""
    clock.spacing += 0.1 * (min(interval, 2.0 * SPARSE + clock.period) - clock.spacing)
    clock.sparse = clock.spacing > max(SPARSE, 1.5 * clock.period)
