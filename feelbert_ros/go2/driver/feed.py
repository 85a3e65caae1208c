"""The stream of states: which of them are news, and how fast they come."""

from __future__ import annotations

import math
from collections.abc import Sequence

from feelbert_ros.control.messages import Imu
from feelbert_ros.go2.wire.state import SENSORS, TICK, StateReader, is_state

TICKS_TO_TRUST = 20  # changes of `tick`, after which it is taken to count. Simulators may leave it

REPEATS = "it repeats itself"


class Feed:
    """It follows one sender, and takes up another only after `patience` seconds without news."""

    def __init__(self, reader: StateReader, patience: float) -> None:
        self.reader = reader
        self.state = b""  # the last that was news
        self.motion: tuple[Sequence[float], Sequence[float], Imu] | None = None  # of that state
        self.time = self.began = -math.inf  # of that state, and of the first
        self.count = 0
        self.trouble = ""  # why a later one was no news
        self.crowded = -math.inf  # when a second sender was last heard
        self._patience, self._sender, self._ticks = patience, 0, 0

    def put(self, state: bytes, sender: int, now: float, upright: bool) -> bool:
        """Whether it is news. A simulator without noise may read the same, unless `upright`."""
        if sender != self._sender and now - self.time < self._patience:
            self.crowded = now
            return False
        if not is_state(state):
            self.trouble = f"it has {len(state)} bytes, or an encoding, that a Go2's has not"
            return False
        same_tick = state[TICK] == self.state[TICK]
        if same_tick and self._ticks >= TICKS_TO_TRUST:
            self.trouble = "its tick has stopped"
            return False
        must_differ = upright or self.trouble == REPEATS or (same_tick and any(state[TICK]))
        if must_differ and state[SENSORS] == self.state[SENSORS]:
            self.trouble = REPEATS
            return False
        motion = self.reader.motion(state)
        if not math.isfinite(sum(motion[0])):
            self.trouble = "a joint's angle is not a number"
            return False
        if not self.count:
            self.began = now
        self._ticks += not same_tick
        self.count += 1
        self.state, self.motion, self.time = state, motion, now
        self._sender, self.trouble = sender, ""
        return True

    def mean_rate(self, now: float) -> float:
        return self.count / (now - self.began) if self.count and now > self.began else 0.0

    def absence(self) -> str:
        """What is wrong, if there has been no news."""
        if self.trouble:
            return f"the robot's state is of no use: {self.trouble}"
        return "the robot's state has stopped coming"
