"""The keys with which an owner works the mock's remote, and gives it faults."""

from __future__ import annotations

from typing import TYPE_CHECKING

from feelbert_ros.go2.wire import remote
from feelbert_ros.go2.wire.remote import Remote

if TYPE_CHECKING:  # it needs MuJoCo
    from feelbert_ros.go2.mock.robot import MockGo2

CONTROLS = {
    "1": "Start",
    "2": "L2+A",
    "3": "L2+B",
    "4": "left stick forwards",
    "5": "right stick left",
    "6": "remote off",
    "7": "hot knee",
    "8": "flat battery",
}
_BUTTONS = {"1": remote.STAND, "2": remote.LIE_DOWN, "3": remote.DAMP}
PRESS = 0.1  # s


class Controls:
    """A button is pressed for a moment. Each other key sets its state, or takes it back."""

    def __init__(self, mock: MockGo2) -> None:
        self._mock, self._idle = mock, mock.remote
        self._on: set[str] = set()
        self._buttons, self._release = 0, 0.0

    def press(self, keys: str) -> None:
        mock, on = self._mock, self._on
        for key in keys:
            if key in _BUTTONS:
                self._buttons, self._release = _BUTTONS[key], mock.time + PRESS
            else:
                on ^= {key}
        if keys:
            heat, charge = 90 if "7" in on else 35, 5 if "8" in on else 80
            mock.set({"motor_state.2.temperature": heat, "bms_state.soc": charge})
        buttons = self._buttons if mock.time < self._release else 0
        held = self._idle._replace(buttons=buttons, left_y="4" in on, right_x=-("5" in on))
        mock.remote = Remote() if "6" in on else held
