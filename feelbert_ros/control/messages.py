"""What goes into a tick."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from feelbert_ros.common.arrays import Array


@dataclass(frozen=True, slots=True)
class Command:
    """Speeds in the heading frame, and the root link's height, roll and pitch over the ground."""

    vx: float = 0.0
    vy: float = 0.0
    yaw_rate: float = 0.0
    height: float | None = None  # None is the standing height
    roll: float = 0.0
    pitch: float = 0.0


@dataclass(frozen=True, slots=True)
class Imu:
    """A reading as in `sensor_msgs/Imu`, in the frame of the URDF's IMU link."""

    orientation: Sequence[float] | Array  # quaternion x, y, z, w
    angular_velocity: Sequence[float] | Array
    linear_acceleration: Sequence[float] | Array  # gravity included
