"""What to tell the user of a robot: all that was assumed, and what its limits cost it."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from feelbert_ros.robot.anatomy import Anatomy
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.derive import resolve

SERVO_SPEED = 8.0  # rad/s: a hobby servo's, at 0.13 s for 60°
_WORTH_SAYING = 1.5  # times the speed


def notes_on(anatomy: Anatomy, config: Config) -> list[str]:
    return [*anatomy.notes, *_speed_notes(anatomy, config)]


def speed_text(speed: float) -> str:
    """Two decimals, or two digits of a speed that would lose them."""
    return f"{speed:.2f}" if speed >= 0.0995 else f"{speed:.2g}"


def _speed_notes(anatomy: Anatomy, config: Config) -> list[str]:
    slowest = min(float(leg.max_speed.min()) for leg in anatomy.legs)
    if config.max_joint_speed is not None or config.preset == "paper" or slowest >= SERVO_SPEED:
        return []
    legs = tuple(replace(leg, max_speed=np.full(3, SERVO_SPEED)) for leg in anatomy.legs)
    unlimited = replace(config, max_forward_speed=None)
    now, then = (
        resolve(unlimited, robot).max_forward_speed or 0.0
        for robot in (anatomy, replace(anatomy, legs=legs))
    )
    if then < _WORTH_SAYING * now:
        return []
    return [
        f"A velocity limit of {slowest:g} rad/s is often a template's, and not the motor's. It is "
        f"kept, and holds the robot to {speed_text(now)} m/s; with "
        f"`max_joint_speed: {SERVO_SPEED:g}`, {speed_text(then)} m/s. Set what the motors' data "
        "sheet gives."
    ]
