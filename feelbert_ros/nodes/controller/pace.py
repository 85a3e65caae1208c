"""When the controller ticks. No ROS here.

Times are ns, on the clock that the controller follows.
"""

from __future__ import annotations

import statistics
from collections import deque
from collections.abc import Iterable

# Shares of the period.
NEAR, STILL_NEAR = 0.11, 0.16  # by which the readings' interval may differ, to begin and to go on
SOONEST = 0.25  # from one tick to the next
GRACE = 0.5  # for which a late reading is awaited
PAUSE = 0.6  # between two messages, after which they are not parts of one reading
STARVED = 1.4  # between two readings

# A tick on the same reading again tells the estimator that the robot has stood still.
PATIENCE = 15_000_000  # ns after the last tick, for which a late reading is awaited at any rate

MEMORY = 31  # intervals
FIRST_REST = 8  # readings


class Pacer:
    """Ticks on each reading while they come about once a period, and otherwise on the period.

    Some drivers send a reading in reply to each command, and the two would race. So following
    begins with a trial: one early tick must not bring the next reading early too.
    """

    def __init__(self, period: int) -> None:
        self.following = False
        self.due: int | None = None  # a period after the last tick
        self._period = period
        self._last = 0
        self._fresh = self._answered = self._on_trial = False
        self._arrival: int | None = None
        self._intervals: deque[int] = deque(maxlen=MEMORY)
        self._until_review, self._rest = FIRST_REST, FIRST_REST

    def arrived(self, now: int) -> None:
        """All the joints have been read anew."""
        if self._arrival is not None:
            interval = now - self._arrival
            self._intervals.append(interval)
            self._until_review -= 1
            if self._on_trial and self._answered and self._last >= self._arrival:
                self._judge_trial(interval)
        self._arrival, self._fresh = now, True

    def starved(self) -> bool:
        """Whether readings have long been coming much more slowly than ticks."""
        known = len(self._intervals) == MEMORY
        return known and statistics.median(self._intervals) > STARVED * self._period

    def deadline(self, now: int) -> int:
        """When to tick, unless a reading arrives first."""
        if self.due is None or now < self._last:
            return now
        if self.following and self._fresh:
            return self._last + round(SOONEST * self._period)
        if self.following and self._answered:
            return self.due + max(round(GRACE * self._period), PATIENCE - self._period)
        return self.due

    def ticked(self, now: int) -> None:
        period = self._period
        if self.due is None or now < self._last:
            self.due, self._arrival = now + period, None
        elif self.following and (self._fresh or self._answered):
            self.due = now + period
        else:
            self.due += period * ((now - self.due) // period + 1)
        self._answered = self.following and self._fresh
        self._last, self._fresh = now, False
        if self._until_review <= 0:
            self._review()

    def _review(self) -> None:
        self._until_review = FIRST_REST
        miss = abs(statistics.median(self._intervals) / self._period - 1.0)
        near = miss < (STILL_NEAR if self.following else NEAR)
        if near and not self.following:
            self._on_trial = True
        self.following = near

    def _judge_trial(self, interval: int) -> None:
        self._on_trial = False
        if interval > (1.0 - STILL_NEAR) * self._period:
            self._rest = FIRST_REST
        else:
            self.following, self._until_review = False, self._rest
            self._rest *= 2


class Gatherer:
    """Says when messages, each of which may hold any joints, add up to a whole reading."""

    def __init__(self, names: Iterable[bytes], period: int) -> None:
        self._names = frozenset(names)
        self._lacking = self._names
        self._pause = PAUSE * period
        self._last = 0

    def completes(self, names: Iterable[bytes], now: int) -> bool:
        if self._names.isdisjoint(names):
            return False
        lacking = self._lacking if now - self._last <= self._pause else self._names
        lacking = lacking.difference(names)
        self._lacking, self._last = lacking or self._names, now
        return not lacking
