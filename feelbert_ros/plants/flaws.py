"""What sets one real robot apart from its model, drawn from a seed.

The ranges are the Go2's. Another robot gets them in proportion to its mass, size and limits.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.robot.anatomy import Anatomy

# The Go2's motor, as Unitree's unitree_rl_lab has it, and each joint's further gear.
DRIVING, BRAKING = 20.2, 23.4  # N·m
CORNER_SPEED, FREE_SPEED = 13.5, 30.0  # rad/s
GEARS = np.tile((1.0, 1.0, 1.917), 4)
LIGHTEST_ROTOR = 0.005  # kg·m²
LARGEST_GEAR = 2.5  # a wider spread of torque limits means other motors, or a placeholder


@dataclass(frozen=True, eq=False)
class TorqueCurve:
    """The torque that each joint has at a speed."""

    driving: Array
    braking: Array
    corner_speed: Array  # above which the driving torque falls
    free_speed: Array  # at which none is left


@dataclass(frozen=True, eq=False)
class SensorErrors:
    """Biases, and the deviations of Gaussian noise. The defaults are the standard plants'."""

    angle_offsets: Array | float = 0.0
    tilt_bias: Array | float = 0.0  # a rotation vector in the IMU's frame
    gyro_bias: Array | float = 0.0
    accelerometer_bias: Array | float = 0.0
    angle_noise: float = 0.0005
    rate_noise: float = 0.05
    attitude_noise: float = 0.002
    gyro_noise: float = 0.01
    accelerometer_noise: float = 0.1


@dataclass(frozen=True, eq=False)
class Flaws:
    """In SI units. An array has a value for each joint, unless it is a vector."""

    friction: float
    contact_time: float  # the ground's time constant
    payload: float
    payload_place: Array  # in the root link's frame
    sensor_delay: float
    command_delay: float
    command_loss: float  # the share of commands
    curve: TorqueCurve
    strength: Array  # the share of the torque asked that a motor gives
    dry_friction: Array
    viscous_friction: Array
    rotor_inertia: Array
    errors: SensorErrors
    contact_threshold: float | None  # None without contact sensors


def draw_flaws(seed: int, anatomy: Anatomy, go2: Anatomy) -> Flaws:
    between = np.random.default_rng(seed).uniform
    mass, length = anatomy.whole.mass / go2.whole.mass, anatomy.leg_length / go2.leg_length
    torque = mass * length
    stronger = _limits(anatomy, "max_torque") / _limits(go2, "max_torque")
    faster = _limits(anatomy, "max_speed") / _limits(go2, "max_speed")
    geared, slowed = (stronger * GEARS).reshape(4, 3), faster / GEARS
    gears = np.minimum(geared / geared.min(axis=1, keepdims=True), LARGEST_GEAR).ravel()
    hips = anatomy.hips
    return Flaws(
        friction=between(0.5, 1.1),
        contact_time=between(0.008, 0.030),
        payload=mass * between(0.0, 3.0),
        payload_place=hips + length * np.array([between(-0.1, 0.1), between(-0.04, 0.04), 0.1]),
        sensor_delay=between(0.004, 0.014),
        command_delay=between(0.002, 0.012),
        command_loss=0.02,
        curve=TorqueCurve(
            DRIVING * geared.ravel(),
            BRAKING * geared.ravel(),
            CORNER_SPEED * slowed,
            FREE_SPEED * slowed,
        ),
        strength=between(0.85, 1.10, 12),
        dry_friction=torque * gears * between(0.1, 0.7, 12),
        viscous_friction=torque * length**0.5 * between(0.05, 0.25, 12),
        rotor_inertia=torque * length * gears**2 * between(LIGHTEST_ROTOR, 0.015),
        errors=SensorErrors(
            angle_offsets=between(-0.025, 0.025, 12),
            tilt_bias=anatomy.imu_rotation.T @ np.append(between(-0.025, 0.025, 2), 0.0),
            gyro_bias=between(-0.01, 0.01, 3),
            accelerometer_bias=between(-0.25, 0.25, 3),
            rate_noise=0.25,
            accelerometer_noise=0.5,
        ),
        contact_threshold=mass * between(10.0, 30.0) if between() < 0.5 else None,
    )


def nimble(flaws: Flaws, anatomy: Anatomy, go2: Anatomy) -> Flaws:
    """With 4 ms of delay in all, and the lightest rotors."""
    size = anatomy.whole.mass * anatomy.leg_length**2 / (go2.whole.mass * go2.leg_length**2)
    rotors = LIGHTEST_ROTOR * size * flaws.rotor_inertia / flaws.rotor_inertia.min()
    return replace(flaws, sensor_delay=0.002, command_delay=0.002, rotor_inertia=rotors)


def with_contact_sensors(flaws: Flaws, fitted: bool, anatomy: Anatomy, go2: Anatomy) -> Flaws:
    usual = flaws.contact_threshold or 20.0 * anatomy.whole.mass / go2.whole.mass
    return replace(flaws, contact_threshold=usual if fitted else None)


def _limits(anatomy: Anatomy, name: str) -> Array:
    return np.concatenate([getattr(leg, name) for leg in anatomy.legs])
