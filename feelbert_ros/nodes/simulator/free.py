"""The simulator on the wall clock, which waits for nobody. No ROS here."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Protocol

from feelbert_ros.nodes.shared.wire import SECOND

LONGEST_SLICE = 0.002  # s by which a command's arrival is rounded up
LONGEST_CATCH_UP = 0.25  # s


class World(Protocol):
    def step(self) -> None:
        """Apply the last command for one slice of a tick."""

    def report(self, now: int) -> None:
        """Publish the sensors, and then the truth."""

    def wake_at(self, wall: float) -> None:
        """Call `FreeRun.wake` then."""

    def warn(self, text: str) -> None: ...


def slices_of(rate: float) -> int:
    return math.ceil(1.0 / rate / LONGEST_SLICE - 1e-9)


class FreeRun:
    """The motors keep their last command until the next has arrived, however late that is.

    `wall` is real, monotonic seconds, and `stamp` is ns on the system's clock.
    """

    def __init__(
        self,
        world: World,
        period: int,
        slices: int,
        wall: Callable[[], float],
        stamp: Callable[[], int],
    ) -> None:
        self._world, self._slices, self._wall, self._stamp = world, slices, wall, stamp
        self._slice = period / SECOND / slices
        self._start = wall()
        self._done = 0  # slices
        self._due = 0  # the slice after which the next sensors go out

    def wake(self) -> None:
        passed = self._passed()
        reached = max(self._due, math.floor(passed / self._slices) * self._slices)
        self._step_to(reached)
        self._world.report(self._stamp())
        self._due = reached + self._slices
        self._world.wake_at(self._start + self._due * self._slice)

    def answer(self, stamp: int, adopt: Callable[[], None]) -> None:
        """A command has arrived. `adopt` makes it the one to apply."""
        self._step_to(math.ceil(self._passed()))
        adopt()

    def _passed(self) -> float:
        """Slices since the start, less those that a stall has lost."""
        behind = self._wall() - self._start - self._done * self._slice
        if behind > LONGEST_CATCH_UP:
            self._world.warn("the simulator cannot keep up with the wall clock, and has lost time")
            self._start += behind
            behind = 0.0
        return self._done + behind / self._slice

    def _step_to(self, count: int) -> None:
        for _ in range(count - self._done):
            self._world.step()
            self._done += 1
