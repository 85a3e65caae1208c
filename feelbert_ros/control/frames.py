"""The frames that the controller moves: the root link, and a level `base_footprint` (REP 120)."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.frames import (
    footprint_in_root,
    matrix_of,
    quaternion_of,
    quaternion_of_matrix,
)
from feelbert_ros.robot.description import Description

FOOTPRINT = "base_footprint"


class Frames:
    """A URDF that has a `base_footprint` fixes it to the trunk, where it would tilt.

    So its fixed joints, `freed`, are given transforms that keep it level and on the ground, and
    every other link where it truly is. `edges` are parent and child; `odom`'s is the first.
    """

    def __init__(self, description: Description) -> None:
        root, joints = description.root_link, description.joints.values()
        touching = [joint for joint in joints if FOOTPRINT in (joint.parent, joint.child)]
        fixed = all(joint.type == "fixed" for joint in touching)
        free = fixed and FOOTPRINT in description.rigid_with(root)
        self._added = FOOTPRINT not in description.links
        self._poses = description.link_poses()
        self.freed = touching if free else []
        self.level_root = free and root == FOOTPRINT
        self.stuck = not (free or self._added)  # a moving joint ties it, so it cannot be levelled
        self.edges = [("odom", root), *((joint.parent, joint.child) for joint in self.freed)]
        self.edges += [(root, FOOTPRINT)] * self._added

    def odometry(self, pose: Sequence[float], twist: Sequence[float], ground: float) -> list[float]:
        """The root link's place and quaternion in `odom`, and its twist in its own frame."""
        x, y, z, roll, pitch, yaw = pose
        if not self.level_root:
            return [x, y, z, *quaternion_of(roll, pitch, yaw), *twist]
        tilt = matrix_of(np.array([0.0, 0.0, 0.0, roll, pitch, 0.0]))[:3, :3]
        (vx, vy, _), (_, _, spin) = (np.reshape(twist, (2, 3)) @ tilt.T).tolist()
        return [x, y, ground, *quaternion_of(0.0, 0.0, yaw), vx, vy, 0.0, 0.0, 0.0, spin]

    def transforms(self, pose: Sequence[float], ground: float) -> list[float]:
        """The place and quaternion of each of `edges` but the first."""
        if self._added:
            place, turn = footprint_in_root(pose, ground)
            return [*place, *turn]
        _, _, z, roll, pitch, _ = pose
        root = matrix_of(np.array([0.0, 0.0, z - ground, roll, pitch, 0.0]))  # in the footprint
        numbers: list[float] = []
        for joint in self.freed:
            if joint.parent == FOOTPRINT:
                numbers += _numbers_of(root @ self._poses[joint.child])
            else:
                numbers += _numbers_of(
                    np.linalg.inv(root @ self._poses[joint.parent]).astype(float)
                )
        return numbers


def _numbers_of(matrix: Array) -> list[float]:
    return [*matrix[:3, 3].tolist(), *quaternion_of_matrix(matrix)]
