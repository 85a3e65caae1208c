"""The settings that a user leaves open, from the robot's size, mass and limits.

Robots of one shape move alike when lengths scale with the leg length L, times with √(L/g) and
torques with m·g·L. The factors here are in those units.
"""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

from feelbert_ros.core.algebra import GRAVITY
from feelbert_ros.robot.anatomy import Anatomy
from feelbert_ros.settings.config import Config

PAPER = {
    "step_height": 0.05,
    "swing_time": 0.2,
    "min_duty_factor": 0.5,
    "max_duty_factor": 0.8,
    "workspace": 0.5,
    "body_kp": 100.0,
    "body_kd": 21.0,
}


def resolve(config: Config, anatomy: Anatomy) -> Config:
    """`config`, with a value for every number that it leaves at `None`."""
    derived = _derived(config, anatomy) | (PAPER if config.preset == "paper" else {})
    gaps = {name: value for name, value in derived.items() if getattr(config, name) is None}
    return replace(config, **gaps)


def _derived(config: Config, anatomy: Anatomy) -> dict[str, Any]:
    length, legs = anatomy.leg_length, anatomy.legs
    time = math.sqrt(length / GRAVITY)
    speed = length / time
    torque = anatomy.whole.mass * GRAVITY * length
    impedance = config.actuation == "impedance"
    return {
        "stand_height": anatomy.stand_height,
        "stance_width": float(legs[0].foot[1] - legs[1].foot[1]),
        "foot_radius": anatomy.foot_radius,
        "max_forward_speed": (1.0 if impedance else 0.74) * speed,
        "max_backward_speed": 0.5 * speed,
        "max_sideways_speed": 0.5 * speed,
        "max_yaw_rate": 0.55 / time,
        "max_acceleration": 0.2 * GRAVITY,
        "max_tilt": 0.35,
        "step_height": (0.18 if impedance else 0.12) * length,
        "swing_time": 0.87 * time,
        "min_duty_factor": 0.5,
        "max_duty_factor": 0.78,
        "workspace": 0.55 * length,
        "body_kp": 8.0 / time**2,
        "body_kd": 4.5 / time,
        "joint_stiffness": 1.4 * torque,
        "joint_damping": 0.25 * torque * time,
        "friction": 0.6,
    }
