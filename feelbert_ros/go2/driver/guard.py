"""When the watchdog damps."""

from __future__ import annotations

import math

BEAT, REST = b".", b"-"  # from the driver, every 10 ms: it commands the robot; it does not

POLL = 0.003  # s between two looks, and so between two damping commands
SILENCE = 0.07  # s without a beat
DAMPING_TIME = 2.0  # s, after which the watchdog ends


class Guard:
    """It is silent until the driver's first command, so it never fights the built-in controller."""

    def __init__(self) -> None:
        self.over = False
        self._beaten = math.inf

    def look(self, heard: bytes, closed: bool, now: float) -> bool:
        """Whether to damp, from what the driver has sent since the last look, and if it is gone."""
        if heard:
            self._beaten = math.inf if heard.endswith(REST) else now
        if self._beaten == math.inf:
            self.over = closed
            return False
        self.over = now - self._beaten > SILENCE + DAMPING_TIME
        return closed or now - self._beaten > SILENCE
