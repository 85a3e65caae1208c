"""A game pad's sticks as commands. No ROS here."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from feelbert_ros.settings.nodes import TeleopSettings


class Sticks(NamedTuple):
    vx: float = 0.0
    vy: float = 0.0
    yaw_rate: float = 0.0
    rise: float = 0.0
    roll: float = 0.0
    pitch: float = 0.0


def read_pad(
    axes: Sequence[float], buttons: Sequence[int], mapping: TeleopSettings
) -> Sticks | None:
    """The commands, or `None` without the dead-man button. Up and left are positive, as in joy."""

    def read(values: Sequence[float], kind: str, name: str) -> float:
        index: int = getattr(mapping, name)
        if index >= len(values):
            raise ValueError(f"{name} is {index}, and the pad has {len(values)} {kind}")
        if not math.isfinite(values[index]):
            raise ValueError(f"the pad's axis {index} is not finite")
        travel = max(min(abs(values[index]), 1.0) - mapping.deadzone, 0.0)
        return math.copysign(travel / (1.0 - mapping.deadzone), values[index])

    if not read(buttons, "buttons", "deadman_button"):
        return None
    vx = mapping.forward_scale * read(axes, "axes", "forward_axis")
    vy = mapping.sideways_scale * read(axes, "axes", "sideways_axis")
    left, up = read(axes, "axes", "yaw_axis"), read(axes, "axes", "pitch_axis")
    if read(buttons, "buttons", "shift_button"):
        return Sticks(vx, vy, rise=mapping.height_scale * up, roll=-mapping.roll_scale * left)
    return Sticks(vx, vy, yaw_rate=mapping.yaw_scale * left, pitch=mapping.pitch_scale * up)
