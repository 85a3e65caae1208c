"""A plant whose motors are not its joints: each has its own zero and scale, and knees a linkage."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.core.act.motors.registry import MOTOR_KINDS
from feelbert_ros.plants.plant import Drive, Plant, Sensors, Truth
from feelbert_ros.robot.robot import Robot, anatomy_of
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.transmission import Transmission

ZERO_ERROR, SCALE_ERROR = 0.07, 0.06  # rad, which is half a tooth of a horn; and a share


@dataclass(frozen=True, eq=False)
class Driven:
    """A `Drive`."""

    velocity: Array
    position: Array
    effort: Array
    stiffness: Array
    damping: Array
    pose: Array


class Geared:
    """Its readings and commands are the motors', and its truth is the joints'."""

    def __init__(self, plant: Plant, transmission: Transmission) -> None:
        self.plant, self.transmission = plant, transmission
        self.starts_lying, self.notes = plant.starts_lying, plant.notes

    def sense(self) -> Sensors:
        sensors, ours = self.plant.sense(), self.transmission
        angles, rates = sensors.joint_positions, sensors.joint_velocities
        return replace(
            sensors,
            joint_positions=None if angles is None else ours.motor_angles(angles),
            joint_velocities=None if rates is None else ours.motor_rates(rates),
        )

    def advance(self, drive: Drive) -> None:
        ours, scales = self.transmission, self.transmission.scales
        motion = ours.joint_rates(drive.velocity), ours.joint_angles(drive.position)
        gains = scales**2 * drive.stiffness, scales**2 * drive.damping
        self.plant.advance(Driven(*motion, scales * drive.effort, *gains, drive.pose))

    def truth(self) -> Truth:
        return self.plant.truth()


def drawn(seed: int, robot: Robot, config: Config) -> Transmission:
    """Servos as a maker fits them: about right when the robot stands, and half of them reversed."""
    if seed < 0:
        raise ValueError(f"the seed of the servos must be 0 or more, not {seed}")
    if not MOTOR_KINDS[config.actuation].holds_angles:
        raise ValueError(f"uncalibrated servos need position actuation, not {config.actuation}")
    chance = np.random.default_rng([seed, 3])
    signs = chance.permutation([1.0, -1.0] * 6)
    scales = signs * (1.0 + chance.uniform(-SCALE_ERROR, SCALE_ERROR, 12))
    unplaced = Transmission(np.zeros(12), scales, np.full(4, float(seed % 2)))
    standing = anatomy_of(robot, config).stand_angles
    offsets = standing - unplaced.motor_angles(standing) + ZERO_ERROR * chance.uniform(-1, 1, 12)
    return replace(unplaced, offsets=offsets)
