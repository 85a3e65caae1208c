"""The latest of what the controller was sent, and whether it still holds. No ROS here.

Times are seconds on a clock that never goes back.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Generic, TypeVar

from feelbert_ros.common.frames import Quaternion
from feelbert_ros.control.messages import Command
from feelbert_ros.nodes.shared.wire import angles_of

STALE = 0.1 - 1e-6  # s after which a sensor counts as absent
ORPHANED = 0.5  # s for which a speed outlives a publisher that has left
SAME_STREAM = 10.0  # s within which a speed that follows a lapsed one is taken to continue it
PUBLISHERS = 32  # whose last joint states are remembered

T = TypeVar("T")


class Latest(Generic[T]):
    """An optional sensor."""

    def __init__(self) -> None:
        self._value: T | None = None
        self._time = -math.inf

    def put(self, value: T, now: float) -> None:
        self._value, self._time = value, now

    def get(self, now: float) -> T | None:
        return self._value if now - self._time < STALE else None

    def lost(self, now: float) -> bool:
        """It was there, and is no more."""
        return self._value is not None and now - self._time >= STALE


class Joints:
    """The legs' joints, gathered by name from messages that may hold any joints in any order."""

    def __init__(self, names: Sequence[bytes], stale: float = STALE) -> None:
        self._names, self._stale = tuple(names), stale
        self._slots = {name: slot for slot, name in enumerate(names)}
        self._positions = [math.nan] * len(names)
        self._velocities = [math.nan] * len(names)
        self._times = [-math.inf] * len(names)
        self._heard = self._repeated = -math.inf
        self._last: dict[tuple[bytes, ...], tuple[int, tuple[float, ...]]] = {}

    def put(
        self,
        names: Sequence[bytes],
        positions: Sequence[float],
        velocities: Sequence[float],
        now: float,
        stamp: int = 0,
    ) -> None:
        """The same angles under the same stamp are no news. A stamp of zero says nothing."""
        self._heard = now
        if stamp and self._last.get(key := tuple(names)) == (stamp, tuple(positions)):
            self._repeated = now
            return
        if stamp:
            if len(self._last) >= PUBLISHERS and key not in self._last:
                self._last.clear()
            self._last[key] = (stamp, tuple(positions))
        if len(positions) != len(names):
            if len(positions) == 0:  # efforts alone, say
                return
            raise ValueError(f"it has {len(names)} names and {len(positions)} positions")
        moving = len(velocities) == len(names)
        if moving and names == self._names:
            self._positions, self._velocities = list(positions), list(velocities)
            self._times = [now] * len(names)
            return
        for index, name in enumerate(names):
            slot = self._slots.get(name)
            if slot is not None:
                self._positions[slot] = positions[index]
                self._velocities[slot] = velocities[index] if moving else math.nan
                self._times[slot] = now

    def get(self, now: float) -> tuple[list[float], list[float]]:
        """Positions and velocities, NaN where they are missing or stale."""
        if now - min(self._times) < self._stale:
            return self._positions, self._velocities
        pairs = zip(self._positions, self._times, strict=True)
        return [
            angle if now - time < self._stale else math.nan for angle, time in pairs
        ], self._velocities

    @property
    def heard(self) -> bool:
        return self._heard > -math.inf

    def absence(self, topic: str, now: float) -> str | None:
        """What is missing from `topic`, if anything is."""
        if not self.heard:
            return f"there is nothing on {topic} yet"
        if now - self._heard >= self._stale:
            return f"there has been nothing on {topic} for {self._stale:.2g} s"
        pairs = zip(self._names, self._times, strict=True)
        missing = [name.decode() for name, time in pairs if now - time >= self._stale]
        if missing and now - self._repeated < self._stale:
            return f"{topic} repeats an old reading, with its old stamp"
        return f"{topic} lacks {', '.join(missing)}" if missing else None


class Orders:
    """Speeds, which lapse, and a posture, which stays.

    `lapsed` is set when a motion times out, and `stutters` when that happens between the messages
    of a slow publisher. Whoever reports them clears them.
    """

    def __init__(self, stand_height: float) -> None:
        self.lapsed = self.stutters = False
        self.orphaned = False  # a publisher has left, and its parting stop may have been lost
        self._stand_height = stand_height
        self._command = Command(height=stand_height)
        self._time = -math.inf
        self._interval = math.inf  # between the last two speeds
        self._starved = False

    @property
    def moving(self) -> bool:
        return any((self._command.vx, self._command.vy, self._command.yaw_rate))

    def put_speeds(self, vx: float, vy: float, yaw_rate: float, now: float) -> None:
        _require_finite(vx, vy, yaw_rate)
        last = self._command
        self._command = Command(vx, vy, yaw_rate, last.height, last.roll, last.pitch)
        self._interval, self._time = now - self._time, now
        self.stutters |= self._starved and self.moving and self._interval <= SAME_STREAM
        self._starved = self.orphaned = False

    def put_posture(self, rise: float, orientation: Quaternion) -> None:
        _require_finite(rise, *orientation)
        roll, pitch, _ = angles_of(orientation)
        self._command = replace(
            self._command, height=self._stand_height + rise, roll=roll, pitch=pitch
        )

    def forget_speeds(self) -> None:
        self._command = replace(self._command, vx=0.0, vy=0.0, yaw_rate=0.0)
        self._starved = False

    def get(self, now: float, timeout: float) -> Command:
        age = now - self._time
        timed_out = 0.0 < timeout < age
        if (timed_out or (self.orphaned and age > ORPHANED)) and self.moving:
            self.forget_speeds()
            self.lapsed, self._starved = True, timed_out and self._interval > 0.5 * timeout
        return self._command


def _require_finite(*numbers: float) -> None:
    if not all(map(math.isfinite, numbers)):
        raise ValueError("it is not finite")
