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
from feelbert_ros.robot.standing import (
    foot_speeds,
    joint_inertia,
    joint_rates,
    room_of,
    torque_reserve,
)
from feelbert_ros.settings import steps
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.declare import declarations
from feelbert_ros.settings.gains import delay_of

NEARLY = 0.1  # of its pace, that joints may fall short of and still sprint a little
RESERVE, WEAKEST = (1.5, 3.0), 0.55  # the least reserve of torque leaves that share of the speed
SPRINTING_LEG = (0.32, 0.4)  # m: shorter ones are too quick for the delay of a real loop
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
    kind = MOTOR_KINDS[config.actuation]
    pace = kind.pace
    forward, sideways, upward = foot_speeds(anatomy)
    step_height, swing_time, min_duty, max_duty, vigour = steps.step_for(config, length, upward)
    if swing_time > steps.LONGEST_SWING and config.preset != "paper":
        raise ValueError(_too_slow(anatomy, swing_time))

    # A swinging foot passes the trunk at about three times its speed, and with a shorter leg.
    airborne = 2.0 * (1.0 - min_duty)
    top_speed = airborne * min(pace.stride * forward, 0.06 * _foot_thrust(anatomy) * swing_time)
    sidestep = min(airborne * 0.15 * sideways, top_speed)
    top_speed *= vigour
    room = room_of(anatomy)
    across = steps.STRIDE_ROOM * room.sideways
    low_step = config.step_height or min(step_height, pace.low_step * length)
    if steps.creeps(replace(config, swing_time=swing_time, min_duty_factor=min_duty), length):
        low_step = step_height
        top_speed = min(top_speed, steps.CREEP_STRIDE * length * (1.0 - min_duty) / swing_time)
        sidestep = min(sidestep, steps.CREEP_SIDESTEP * top_speed)
        across = min(across, max(room.sideways - steps.CREEP_SWAY * length, 0.5 * across))
    half_stance = 0.5 * swing_time * min_duty / (1.0 - min_duty)
    top_speed = min(top_speed, steps.STRIDE_ROOM * room.lengthwise / half_stance)
    sidestep = min(sidestep, across / half_stance)
    speed *= float(np.interp(config.rate, (50.0, 100.0), (pace.at_50_hz, 1.0)))
    reserve = torque_reserve(anatomy) if kind.takes_torque else math.inf
    strength = float(np.interp(reserve, RESERVE, (WEAKEST, 1.0)))
    speed *= strength
    ahead = min(pace.forward * speed, top_speed)
    sprinter = max(1.0 - (1.0 - ahead / (pace.forward * speed) * strength) / NEARLY, 0.0)
    sprinter *= float(np.interp(length, SPRINTING_LEG, (0.0, 1.0)))
    radius = max(math.hypot(*(leg.foot - anatomy.whole.centre)[:2]) for leg in legs)
    return {
        "stand_height": anatomy.stand_height,
        "stance_width": float(legs[0].foot[1] - legs[1].foot[1]),
        "foot_radius": anatomy.foot_radius,
        "max_forward_speed": ahead * (1.0 + (pace.sprint - 1.0) * sprinter),
        "max_backward_speed": min(pace.backward * speed, pace.reverse * top_speed),
        "max_sideways_speed": min(pace.sideways * speed, sidestep),
        "max_yaw_rate": min(pace.turning * speed, 0.62 * sidestep) / radius,
        "max_acceleration": pace.acceleration * GRAVITY,
        "max_tilt": min(pace.tilt, 0.8 * room.tilt),
        "step_height": step_height,
        "low_step_height": low_step,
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


def _too_slow(anatomy: Anatomy, swing_time: float) -> str:
    joints = (zip(leg.max_speed, leg.joint_names, strict=True) for leg in anatomy.legs)
    speed, name = min(map(min, joints))
    return (
        f"joint '{name}' may turn at only {speed:g} rad/s, so that a step would take "
        f"{swing_time:.0f} s: set 'max_joint_speed' to what the motors' data sheet gives"
    )


def _foot_thrust(anatomy: Anatomy) -> float:
    """The weakest foot's top acceleration along x."""
    loads = [joint_inertia(leg) @ joint_rates(leg)[:, 0] / leg.max_torque for leg in anatomy.legs]
    return 1.0 / max(float(np.abs(loads).max()), 1e-9)
