"""When the simulator steps. No ROS here.

Each tick's sensors are followed by a wait for the controller's answer, so a busy computer slows a
run down and does not change it. A controller on the wall clock sets the pace instead.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Protocol

from feelbert_ros.nodes.shared.wire import SECOND

PATIENCE = 2.0  # real seconds, after which the robot runs on with its last command
LONGEST_CATCH_UP = SECOND // 4


class World(Protocol):
    def sense(self, now: int) -> None:
        """Publish the sensors and the clock."""

    def advance(self, now: int) -> int:
        """Apply the last command for a tick that ends at `now`. Return the plant's step count."""

    def wake_at(self, wall: float) -> None:
        """Call `Lockstep.wake` then, and at no earlier time that was asked for."""


class Lockstep:
    """`now` and stamps are ns of simulated time; `wall` is real, monotonic seconds."""

    def __init__(
        self, world: World, period: int, speed: Callable[[], float], wall: Callable[[], float]
    ) -> None:
        self.now = 0
        self._tick = 0
        self._world, self._period, self._speed, self._wall = world, period, speed, wall
        self._due = wall()  # when the next sensors are to go out
        self._sensed = False  # this tick's sensors are out, and the step is still to come
        self._attended = False  # a controller answered lately
        self._led = False  # by a controller that keeps its own time
        self._course_tick: int | None = None  # the last that a running course has answered
        self._course_awaited = False

    @property
    def all_present(self) -> bool:
        """Both a controller and a course are answering."""
        return self._attended and self._course_tick is not None

    @property
    def runs_ahead(self) -> bool:
        """It sets the pace, and no course has answered its last step."""
        return not self._led and (self._course_tick is None or self._course_tick < self._tick)

    def wake(self) -> None:
        if self._sensed:
            self._attended = self._led = False
            self._advance()
        elif self._course_awaited:
            self._course_tick = None
        self._go_on()

    def answer(self, stamp: int, adopt: Callable[[], None]) -> None:
        """The controller has ticked at `stamp`. `adopt` makes its command the one to apply."""
        if self._sensed and not self._attended:
            self._world.wake_at(max(self._due, self._wall() + PATIENCE))
        self._attended = True
        if stamp == self.now:
            self._led = False
        elif stamp > self.now:
            self._led = True
        if self._led:
            self._follow(stamp, adopt)
            return
        adopt()
        if stamp == self.now and self._sensed:
            self._advance()
            self._go_on()

    def course_answered(self, tick: int) -> None:
        self._course_tick = tick
        if self._course_awaited and tick >= self._tick:
            self._go_on()

    def _follow(self, stamp: int, adopt: Callable[[], None]) -> None:
        if abs(stamp - self.now) > LONGEST_CATCH_UP:
            self.now = stamp - self._period // 4  # so that jitter does not count as a tick
        while stamp >= self.now + self._period:
            self._advance()
        adopt()
        if stamp > self.now - self._period:
            self._advance()
            self._sense()

    def _advance(self) -> None:
        self._sensed = False
        self.now += self._period
        self._tick = self._world.advance(self.now)

    def _go_on(self) -> None:
        wall = self._wall()
        self._course_awaited = False
        if wall < self._due:
            self._world.wake_at(self._due)
        elif self._course_tick is not None and self._course_tick < self._tick:
            self._course_awaited = True
            self._world.wake_at(wall + PATIENCE)
        else:
            self._sense()

    def _sense(self) -> None:
        speed = self._speed() if self._attended else min(self._speed(), 1.0)
        wall, step = self._wall(), self._period / SECOND / speed
        self._due = min(max(self._due + step, wall), wall + step)
        self._sensed, self._course_awaited = True, False
        self._world.sense(self.now)
        self._world.wake_at(max(self._due, wall + PATIENCE) if self._attended else self._due)
