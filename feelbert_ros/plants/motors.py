"""Simulated motors of each kind. They know no physics engine."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.plants.plant import Drive

# The Go2's. Other robots' are scaled from them.
SERVO_KP, SERVO_KD = 200.0, 4.0
MAX_STIFFNESS, MAX_DAMPING = 100.0, 5.0

# A hobby servo's, on any robot.
FRAME, LAG, BACKLASH = 0.02, 0.03, 0.01  # s, s, rad


@dataclass(frozen=True, eq=False)
class Mounting:
    """What a motor must know of its robot."""

    angles: Array  # at the start
    max_speed: Array
    stiffness: float  # factors on the Go2's gains
    damping: float


class Motor(Protocol):
    """All twelve."""

    def __init__(self, mounting: Mounting) -> None: ...

    def take(self, drive: Drive) -> None:
        """This tick's command."""

    def torque(self, angles: Array, rates: Array, step: float) -> Array:
        """For the next `step` seconds, before the torque limit."""


class VelocityMotor:
    """A stiff servo that integrates the velocity into a target."""

    def __init__(self, mounting: Mounting) -> None:
        self._target, self._velocity = mounting.angles, np.zeros(12)
        self._kp, self._kd = SERVO_KP * mounting.stiffness, SERVO_KD * mounting.damping

    def take(self, drive: Drive) -> None:
        self._velocity = drive.velocity

    def torque(self, angles: Array, rates: Array, step: float) -> Array:
        self._target = self._target + self._velocity * step
        return self._kp * (self._target - angles) + self._kd * (self._velocity - rates)


class ImpedanceMotor:
    def __init__(self, mounting: Mounting) -> None:
        self._mounting = mounting

    def take(self, drive: Drive) -> None:
        self._position, self._velocity, self._effort = drive.position, drive.velocity, drive.effort
        self._kp = np.clip(drive.stiffness, 0.0, MAX_STIFFNESS * self._mounting.stiffness)
        self._kd = np.clip(drive.damping, 0.0, MAX_DAMPING * self._mounting.damping)

    def torque(self, angles: Array, rates: Array, step: float) -> Array:
        held = self._effort + self._kp * (self._position - angles)
        return held + self._kd * (self._velocity - rates)


class PositionMotor:
    """It reads its angle once a frame, and follows with a lag, at a limited speed, with play."""

    def __init__(self, mounting: Mounting) -> None:
        self.shaft = self._asked = self._read = mounting.angles
        self._max_speed = mounting.max_speed
        self._kp, self._kd = SERVO_KP * mounting.stiffness, SERVO_KD * mounting.damping
        self._to_frame = 0.0

    def take(self, drive: Drive) -> None:
        self._asked = drive.position

    def turn(self, step: float) -> Array:
        """Move the shaft, and return its velocity."""
        if self._to_frame < 0.5 * step:
            self._read, self._to_frame = self._asked, self._to_frame + FRAME
        self._to_frame -= step
        wanted = (self._read - self.shaft) * -math.expm1(-step / LAG) / step
        velocity: Array = wanted.clip(-self._max_speed, self._max_speed)
        self.shaft = self.shaft + velocity * step
        return velocity

    def torque(self, angles: Array, rates: Array, step: float) -> Array:
        velocity = self.turn(step)
        gap = self.shaft - angles
        beyond_play = gap - gap.clip(-0.5 * BACKLASH, 0.5 * BACKLASH)
        torque: Array = self._kp * beyond_play + self._kd * (velocity - rates)
        return torque


class EffortMotor:
    """It holds the torque until the next tick."""

    def __init__(self, mounting: Mounting) -> None:
        self._effort = np.zeros(12)

    def take(self, drive: Drive) -> None:
        self._effort = drive.effort

    def torque(self, angles: Array, rates: Array, step: float) -> Array:
        return self._effort


MOTORS: dict[str, type[Motor]] = {
    "velocity": VelocityMotor,
    "impedance": ImpedanceMotor,
    "position": PositionMotor,
    "effort": EffortMotor,
}
