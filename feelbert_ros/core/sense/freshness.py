"""Whether the joint readings are new, and how often they are.

Encoders at rest can give the very same numbers for ever. So a reading counts as repeated only
where it cannot be true: the legs are being moved, or its own velocities say that they move.
"""

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.each import largest
from feelbert_ros.core.model.ports import Inputs, PerJoint

STILL = 0.02  # rad/s
STUCK = 0.1  # seconds of one reading after which there is none, as when the node hears none
TRAVEL = 0.1  # rad that a joint must have been sent meanwhile, unless the reading shows motion
SLOWEST = 0.6  # seconds: a longer wait is an outage, and no rate
IN_A_ROW = 2  # long intervals that make a stream slow; twice as many short ones clear it
LONGEST_STREAK = 20  # that is counted, and so the intervals in the mean


class Freshness(Record):
    slowest: float  # the longest interval with which these motors can walk
    angles: PerJoint  # as last given
    rates: PerJoint
    age: float  # seconds since they were new
    stale: float  # seconds of those for which they have been repeated
    travel: float  # of the quickest joint's command, meanwhile
    known: bool  # that a new reading was due
    begun: bool  # with a first reading, the wait for which is no interval
    streak: int  # of long intervals, or negative for short ones
    interval: float  # the mean of the long ones
    slow: bool
    rate: float  # Hz, as told to the user


@kernel
def judge_freshness(
    fresh: Freshness, inputs: Inputs, usable: bool, moving: bool, speed: float, dt: float
) -> None:
    """The legs are `moving` by plan, and the quickest joint was last sent `speed`."""
    fresh.age += dt
    same, shows_motion = True, False
    for leg in range(4):
        same = same and inputs.angles[leg] == fresh.angles[leg]
        if inputs.has_rates:
            same = same and not largest(inputs.rates[leg] - fresh.rates[leg]) > 0.0
            shows_motion = shows_motion or largest(inputs.rates[leg]) > STILL
    if not usable:
        fresh.known, fresh.stale = True, 0.0
    elif same and (fresh.stale > 0.0 or not fresh.known):
        if moving or shows_motion or fresh.known:
            fresh.stale += dt
            fresh.travel += speed * dt
            fresh.known = fresh.known or shows_motion or fresh.travel > TRAVEL
        else:
            fresh.stale = fresh.travel = 0.0
    else:
        if fresh.begun:
            _count(fresh)
        fresh.begun = True
        for leg in range(4):
            fresh.angles[leg], fresh.rates[leg] = inputs.angles[leg], inputs.rates[leg]
        renew(fresh)
    if fresh.age > SLOWEST:
        fresh.slow, fresh.streak = False, 0


@kernel
def _count(fresh: Freshness) -> None:
    if fresh.age <= fresh.slowest:
        fresh.streak = max(min(fresh.streak, 0) - 1, -LONGEST_STREAK)
        fresh.slow = fresh.slow and fresh.streak > -2 * IN_A_ROW
    elif fresh.known and fresh.age <= SLOWEST:
        fresh.streak = min(max(fresh.streak, 0) + 1, LONGEST_STREAK)
        fresh.interval += (fresh.age - fresh.interval) / fresh.streak
        if fresh.streak >= IN_A_ROW:
            if not fresh.slow or abs(fresh.rate * fresh.interval - 1.0) > 0.25:
                fresh.rate = 1.0 / fresh.interval
            fresh.slow = True


@kernel
def renew(fresh: Freshness) -> None:
    fresh.age = fresh.stale = fresh.travel = 0.0
    fresh.known = False


@kernel
def is_stuck(fresh: Freshness) -> bool:
    return fresh.known and fresh.stale > STUCK and not fresh.slow
