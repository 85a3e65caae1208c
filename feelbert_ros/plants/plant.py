"""The interface that every simulated robot has."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Protocol

from feelbert_ros.common.arrays import Array, Flags
from feelbert_ros.control.messages import Imu
from feelbert_ros.robot.anatomy import Anatomy

FALLEN_TILT = 0.8  # rad
FALLEN_HEIGHT = 0.4  # of the hips' standing height


class PlantError(OSError):
    """The simulator has ended, or would not start."""


@dataclass(frozen=True, eq=False)
class Sensors:
    """What the controller is given."""

    joint_positions: Array | None
    contacts: Flags | None
    joint_velocities: Array | None = None
    imu: Imu | None = None


@dataclass(frozen=True, eq=False)
class Truth:
    """What really happened. The controller never sees it."""

    pose: Array  # x, y, z, roll, pitch, yaw of the root link
    twist: Array  # its linear and angular velocity, in its own frame
    joint_positions: Array
    contacts: Flags
    feet: Array  # (4, 3) foot centres in the world
    fallen: bool


class Drive(Protocol):
    """What the controller sends: a `Result`, or the same gathered from topics."""

    @property
    def velocity(self) -> Array: ...
    @property
    def position(self) -> Array: ...
    @property
    def effort(self) -> Array: ...
    @property
    def stiffness(self) -> Array: ...
    @property
    def damping(self) -> Array: ...
    @property
    def pose(self) -> Array: ...


class Plant(Protocol):
    """A robot that starts at the origin, facing along x."""

    starts_lying: bool  # as `start_pose` says of one that reports nothing
    notes: list[str]  # for the user, on how it differs from the URDF

    def sense(self) -> Sensors:
        """The reading for this tick."""

    def advance(self, drive: Drive) -> None:
        """Apply `drive` for one tick."""

    def truth(self) -> Truth:
        """The state now."""


def has_fallen(anatomy: Anatomy, rotation: Array, height: float) -> bool:
    """Whether the trunk has tipped over or sunk, with the root link `height` above the ground."""
    hips = anatomy.hips
    sunk = height + rotation[2] @ hips < FALLEN_HEIGHT * (anatomy.stand_height + hips[2])
    return bool(sunk or not rotation[2, 2] > math.cos(FALLEN_TILT))
