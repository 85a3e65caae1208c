"""Fault detection from the angles: a joint that stays off its plan, or does not move with it.

Neither test minds a delay. The ground can hold a sound joint too, but not for long, so each test is
a cumulative sum (Page, 1954) of what exceeds its slack.
"""

import math
from typing import Annotated

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.each import clamp_each, over_each, times_each
from feelbert_ros.core.maths.scalars import TINY, square
from feelbert_ros.core.maths.vectors import ONES, ZERO, Vec3, lerp


class TrackingChecks(Parameters):
    """A joint's angle against its plan."""

    lag: float = tuned("s", 0.03, 0.2, "by which a sound joint may trail")
    slack: float = tuned("rad", 0.05, 0.3, "by which it may be off besides")
    yielding: float = tuned("rad", 0.1, 1.0, "more, in a leg that balances", off=math.inf)
    astray: float = tuned("rad·√(L/g)", 0.1, 1.5, "beyond that, which convicts")
    memory: float = tuned("swings", 0.3, 1.5, "of the motion of both")
    share: float = tuned("1", 0.1, 0.6, "of its plan's motion, that a sound joint makes at least")
    slight: float = tuned("rad", 0.01, 0.08, "of that motion, which tells nothing")
    stuck: float = tuned("swings", 0.3, 4.0, "without moving, which convict")


class Motion(Record):
    """Of three angles."""

    mean: Vec3
    power: Vec3  # their mean square about that


class Tracker(Record):
    """One leg's. Evidence of 1 convicts a joint."""

    low: Vec3  # the range that its plan has lately covered
    high: Vec3
    planned: Motion
    measured: Motion
    astray: Vec3  # evidence
    stuck: Vec3


Trackers = Annotated[list[Tracker], 4]


@kernel
def check_error(
    tracker: Tracker, planned: Vec3, measured: Vec3, give: Vec3, patience: float, dt: float
) -> None:
    """A soft joint may also `give` under a load. The `patience` is √(L/g), or some multiple."""
    share, far = dt / (dt + TrackingChecks.lag), 1e9 * ONES
    tracker.low = clamp_each(lerp(tracker.low, planned, share), -far, planned)
    tracker.high = clamp_each(lerp(tracker.high, planned, share), planned, far)
    error = abs(measured - clamp_each(measured, tracker.low, tracker.high))
    excess = error - give - TrackingChecks.slack * ONES
    gained = dt / (TrackingChecks.astray * patience) * excess
    tracker.astray = clamp_each(tracker.astray + gained, ZERO, ONES)


@kernel
def check_motion(tracker: Tracker, measured: Vec3, free: bool, swings: float) -> None:
    """The tick lasted so many `swings`. A doubt fades unless a `free` joint is asked to move."""
    share, planned = swings / (swings + TrackingChecks.memory), 0.5 * (tracker.low + tracker.high)
    due = free * square(TrackingChecks.share) * _power(tracker.planned, planned, share)
    made = _power(tracker.measured, measured, share)
    slight = square(TrackingChecks.share * TrackingChecks.slight) * ONES
    lack = over_each(due - made, due + made + slight) - (0.05 if free else 0.5) * ONES
    tracker.stuck = clamp_each(tracker.stuck + swings / TrackingChecks.stuck * lack, ZERO, ONES)


@kernel
def _power(motion: Motion, angles: Vec3, share: float) -> Vec3:
    away = angles - motion.mean
    motion.mean += share * away
    motion.power = lerp(motion.power, times_each(away, away) + TINY * ONES, share)
    return motion.power


@kernel
def seat_tracker(tracker: Tracker, angles: Vec3) -> None:
    tracker.low = tracker.high = tracker.planned.mean = tracker.measured.mean = angles
    tracker.planned.power = tracker.measured.power = tracker.astray = tracker.stuck = ZERO
