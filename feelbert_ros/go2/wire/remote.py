"""The remote control's 40 bytes of a LowState."""

from __future__ import annotations

import math
import struct
from typing import NamedTuple

_NAMES = "R1 L1 Start Select R2 L2 F1 F2 A B X Y Up Right Down Left"
BUTTONS = {name: 1 << bit for bit, name in enumerate(_NAMES.split())}

STAND, LIE_DOWN, DAMP = BUTTONS["Start"], BUTTONS["L2"] | BUTTONS["A"], BUTTONS["L2"] | BUTTONS["B"]

_FORM = struct.Struct("<HHfff4xf16x")


class Remote(NamedTuple):
    """Sticks span -1 to 1, and are positive to the right and forwards. All zeros is no remote."""

    header: int = 0
    buttons: int = 0
    left_x: float = 0.0
    right_x: float = 0.0
    right_y: float = 0.0
    left_y: float = 0.0

    @classmethod
    def unpack(cls, data: bytes) -> Remote:
        """A stick that is far out of its range, or no number, counts as centred."""
        header, buttons, *sticks = _FORM.unpack(data)
        sound = [math.copysign(min(abs(s), 1.0), s) if abs(s) < 1.5 else 0.0 for s in sticks]
        return cls(header, buttons, *sound)

    def pack(self) -> bytes:
        return _FORM.pack(*self)

    def holds(self, buttons: int) -> bool:
        return self.buttons & buttons == buttons
