"""The record of a run, a row a tick."""

from __future__ import annotations

import numpy as np

from feelbert_ros.common.arrays import Array, Flags
from feelbert_ros.control.messages import Command
from feelbert_ros.plants.plant import Truth


class Log:
    """What was asked, and what truly happened."""

    def __init__(self, extent: float = 1.0) -> None:
        self.extent = extent  # of the course
        self._rows: list[tuple[float, Command, Array, Truth]] = []

    def add(self, time: float, command: Command, reference: Array, truth: Truth) -> None:
        self._rows.append((time, command, reference, truth))

    def __len__(self) -> int:
        return len(self._rows)

    def _truths(self, name: str) -> Array:
        return np.array([getattr(row[3], name) for row in self._rows], dtype=float)

    @property
    def times(self) -> Array:
        return np.array([row[0] for row in self._rows])

    @property
    def wanted_speeds(self) -> Array:
        """Forward, sideways and yaw rate."""
        return np.array([(row[1].vx, row[1].vy, row[1].yaw_rate) for row in self._rows])

    @property
    def references(self) -> Array:
        return np.array([row[2] for row in self._rows])

    @property
    def poses(self) -> Array:
        """With the yaw unwrapped."""
        poses = self._truths("pose")
        poses[:, 5] = np.unwrap(poses[:, 5])
        return poses

    @property
    def speeds(self) -> Array:
        """Forward, sideways and yaw rate, in the heading frame, from the poses."""
        poses = self.poses
        rates = np.gradient(poses, self.times, axis=0) if len(self) > 1 else 0.0 * poses
        planar = (rates[:, 0] + 1j * rates[:, 1]) * np.exp(-1j * poses[:, 5])
        return np.column_stack([planar.real, planar.imag, rates[:, 5]])

    @property
    def joint_positions(self) -> Array:
        return self._truths("joint_positions")

    @property
    def feet(self) -> Array:
        return self._truths("feet")

    @property
    def contacts(self) -> Flags:
        return self._truths("contacts") > 0.0

    @property
    def fallen(self) -> bool:
        return any(row[3].fallen for row in self._rows)
