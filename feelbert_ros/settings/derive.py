"""The settings that a user leaves open, from the robot's size, mass and limits.

Robots of one shape move alike when lengths scale with the leg length L, times with √(L/g) and
torques with m·g·L. The factors here are in those units.
"""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import numpy as np

from feelbert_ros.core.act.motors.registry import MOTOR_KINDS
from feelbert_ros.core.maths.scalars import GRAVITY
from feelbert_ros.robot.anatomy import Anatomy
from feelbert_ros.robot.standing import joint_inertia, joint_rates
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.declare import declarations
from feelbert_ros.settings.gains import delay_of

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
    """`config`, with a value for every number of the stance and the gait that it leaves open."""
    derived = _derived(config, anatomy) | (PAPER if config.preset == "paper" else {})
    gaps: dict[str, Any] = {
        item.name: min(max(derived[item.name], item.bounds[0]), item.bounds[1])
        for item in declarations(Config)
        if item.bounds is not None and item.name in derived and getattr(config, item.name) is None
    }
    return replace(config, **gaps)


def _derived(config: Config, anatomy: Anatomy) -> dict[str, Any]:
    length, legs = anatomy.leg_length, anatomy.legs
    time = math.sqrt(length / GRAVITY)
    speed = length / time
    torque = anatomy.whole.mass * GRAVITY * length
    pace = MOTOR_KINDS[config.actuation].pace
    (forward, sideways, upward), forward_acceleration = _foot_limits(anatomy)

    # A lift peaks at π·h/Tsw. Slow joints get a lower step first, and then a longer one.
    step_height, swing_time = pace.step_height * length, pace.swing_time * time
    lift = 0.6 * upward / math.pi
    step_height = config.step_height or min(step_height, max(lift * swing_time, 0.08 * length))
    swing_time = config.swing_time or min(max(swing_time, step_height / lift, 0.08), 1.0)

    # On two feet a body topples within a few √(L/g), so a robot with a slow swing only crawls.
    min_duty = config.min_duty_factor or (0.5 if swing_time < 1.5 * time else 0.85)
    max_duty = config.max_duty_factor or max(0.78, min_duty)
    min_duty = min(min_duty, max_duty)

    # A swinging foot passes the trunk at about three times its speed, and with a shorter leg.
    airborne = 2.0 * (1.0 - min_duty)
    top_speed = airborne * min(0.25 * forward, 0.06 * forward_acceleration * swing_time)
    sidestep = min(airborne * 0.15 * sideways, top_speed)
    radius = max(math.hypot(*(leg.foot - anatomy.whole.centre)[:2]) for leg in legs)
    return {
        "stand_height": anatomy.stand_height,
        "stance_width": float(legs[0].foot[1] - legs[1].foot[1]),
        "foot_radius": anatomy.foot_radius,
        "max_forward_speed": min(pace.forward * speed, top_speed),
        "max_backward_speed": min(pace.backward * speed, top_speed),
        "max_sideways_speed": min(pace.sideways * speed, sidestep),
        "max_yaw_rate": min(pace.turning * speed, 0.62 * sidestep) / radius,
        "max_acceleration": pace.acceleration * GRAVITY,
        "max_tilt": pace.tilt,
        "step_height": step_height,
        "swing_time": swing_time,
        "min_duty_factor": min_duty,
        "max_duty_factor": max_duty,
        "workspace": 0.62 * length,
        "body_kp": pace.body_kp / time**2,
        "body_kd": 5.0 / time,
        "joint_stiffness": 1.4 * torque,
        "joint_damping": 0.21 * torque * time,
        "friction": 0.7,
        "sensor_delay": delay_of(config),
    }


def _foot_limits(anatomy: Anatomy) -> tuple[list[float], float]:
    """The weakest foot's top speed along x, y and z, and its top acceleration along x."""
    slowness, heaviness = np.zeros(3), 0.0
    for leg in anatomy.legs:
        rates = joint_rates(leg)
        slowness = np.maximum(slowness, (np.abs(rates) / leg.max_speed[:, None]).max(axis=0))
        torques = np.abs(joint_inertia(leg) @ rates[:, 0])
        heaviness = max(heaviness, float((torques / leg.max_torque).max()), 1e-9)
    return (1.0 / slowness).tolist(), 1.0 / heaviness
