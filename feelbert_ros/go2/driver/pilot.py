"""Whose command counts: the remote's, or the one that was asked for by `cmd_vel` or a key."""

from __future__ import annotations

import math
from collections.abc import Iterator

from feelbert_ros.control.messages import Command
from feelbert_ros.go2.wire.remote import DAMP, LIE_DOWN, STAND, Remote
from feelbert_ros.settings.nodes import Go2Settings

DEAD_ZONE = 0.1  # of a stick's travel
OVERRIDE = 1.0  # s after the sticks are let go, for which they still outrank what is asked
REMOTE_PATIENCE = 0.3  # s
BACKWARD = SIDEWAYS = 0.6  # shares of the forward speed

Speeds = tuple[float, float, float]
STILL: Speeds = (0.0, 0.0, 0.0)


def speeds_for(forward: float, left: float, turn: float, settings: Go2Settings) -> Speeds:
    """From shares of a stick's travel."""
    speed = settings.stick_speed
    return (
        forward * speed * (1.0 if forward > 0.0 else BACKWARD),
        left * speed * SIDEWAYS,
        turn * settings.stick_yaw_rate,
    )


class Pilot:
    def __init__(self, settings: Go2Settings) -> None:
        self.remote = Remote()
        self._settings = settings
        self._bytes = b""
        self._sticks = STILL
        self._armed = False  # the sticks have been centred since the robot stood up
        self._touched = -math.inf
        self._seen = math.inf  # when a remote was last there
        self._asked, self._until = Command(), -math.inf

    @property
    def has_remote(self) -> bool:
        """Unitree's SDK takes it for lost when all its bytes are zero.

        A simulator's are whenever its sticks are centred, so on loopback it must have a header.
        """
        return bool(self.remote.header) if self._settings.interface == "lo" else any(self._bytes)

    def hear(self, data: bytes, now: float) -> int | None:
        """The remote's word: `DAMP` for as long as it is held, and the others when pressed."""
        before, first = self.remote, not self._bytes
        if data != self._bytes:
            self._bytes, self.remote = data, Remote.unpack(data)
            _, _, left_x, right_x, _, left_y = self.remote
            self._sticks = speeds_for(
                _live(left_y), _live(-left_x), _live(-right_x), self._settings
            )
        remote = self.remote
        if self.has_remote:
            self._seen = now
        if remote.buttons:
            if remote.holds(DAMP):
                return DAMP
            for word in (LIE_DOWN, STAND):
                if remote.holds(word) and not before.holds(word) and not first:
                    return word
        return None

    def ask(self, command: Command, until: float) -> None:
        self._asked, self._until = command, until

    def command(self, now: float, upright: bool) -> Command:
        """No speed from before the robot was `upright` starts it."""
        asked, pushed = self._asked, self._sticks != STILL
        self._armed = upright and (self._armed or not pushed)
        if not upright:
            self._until = -math.inf
        if pushed:
            self._touched = now
        elif now < self._until and now - self._touched > OVERRIDE and not self._is_lost(now):
            return asked
        speeds = self._sticks if self._armed else STILL
        return Command(*speeds, asked.height, asked.roll, asked.pitch)

    def excuse_remote(self) -> None:
        """Go on without one, unless it is there or comes back."""
        if not self.has_remote:
            self._seen = math.inf

    def warnings(self, now: float, upright: bool) -> Iterator[str]:
        if self._is_lost(now):
            yield "the remote is gone, so the robot does not walk; `stand` goes on without it"
        if upright and not self._armed and self._sticks != STILL:
            yield "a stick was pushed before the robot stood: let go of it first"

    def _is_lost(self, now: float) -> bool:
        return now - self._seen > REMOTE_PATIENCE


def _live(stick: float) -> float:
    return math.copysign(max(abs(stick) - DEAD_ZONE, 0.0), stick) / (1.0 - DEAD_ZONE)
