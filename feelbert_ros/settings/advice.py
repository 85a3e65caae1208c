"""What to tell the user of a robot: all that was assumed, and what its limits cost it."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from feelbert_ros.robot.anatomy import Anatomy
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.derive import resolve
from feelbert_ros.settings.steps import creeps, trots_freely

SERVO_SPEED = 8  # rad/s: a hobby servo's, at 0.13 s for 60°
_FASTEST = 30
_WORTH_SAYING = 1.5  # times the speed


def notes_on(anatomy: Anatomy, config: Config) -> list[str]:
    return [*anatomy.notes, *_speed_notes(anatomy, config)]


def speed_text(speed: float) -> str:
    """Two decimals, or two digits of a speed that would lose them."""
    return f"{speed:.2f}" if speed >= 0.0995 else f"{speed:.2g}"


def _speed_notes(anatomy: Anatomy, config: Config) -> list[str]:
    """What slow joints cost, beside the least speed from a servo's up that trots freely."""
    slowest = min(float(leg.max_speed.min()) for leg in anatomy.legs)
    unlimited, length = replace(config, max_forward_speed=None), anatomy.leg_length
    now = resolve(unlimited, anatomy)
    doubtful = config.max_joint_speed is None and slowest < SERVO_SPEED
    if config.preset == "paper" or not (doubtful or creeps(now, length)):
        return []
    for speed in range(SERVO_SPEED, _FASTEST + 1):
        legs = tuple(replace(leg, max_speed=np.full(3, float(speed))) for leg in anatomy.legs)
        then = resolve(unlimited, replace(anatomy, legs=legs))
        if trots_freely(then, length):
            break
    top, better = now.max_forward_speed or 0.0, then.max_forward_speed or 0.0
    if better < _WORTH_SAYING * top or creeps(then, length):
        return []
    if not doubtful:
        return [
            f"Joints that turn at {slowest:g} rad/s are too slow for this robot to trot with "
            f"{config.actuation} actuation, so it creeps at {speed_text(top)} m/s. "
            f"At {speed} rad/s it would trot, at {speed_text(better)} m/s."
        ]
    return [
        f"A velocity limit of {slowest:g} rad/s is often a template's, and not the motor's. It is "
        f"kept, and holds the robot to {speed_text(top)} m/s; with `max_joint_speed: {speed}`, "
        f"{speed_text(better)} m/s. Set what the motors' data sheet gives."
    ]
