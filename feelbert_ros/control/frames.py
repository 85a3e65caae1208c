"""The frames that the controller moves: the root link, and a level `base_footprint` (REP 120)."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from feelbert_ros.common.frames import (
    footprint_in_root,
    matrix_of,
    quaternion_of,
    quaternion_of_matrix,
)
from feelbert_ros.core.maths.rotations import from_euler
from feelbert_ros.core.maths.vectors import Vec3
from feelbert_ros.robot.description import Description
from feelbert_ros.robot.dissection.facing import root_mount

FOOTPRINT = "base_footprint"


def level_speeds(pose: Sequence[float], twist: Sequence[float]) -> tuple[float, float, float]:
    """vx, vy and the yaw rate in the level frame, of a twist in the root link's."""
    tilt = from_euler((pose[3], pose[4], 0.0))
    velocity, spin = tilt @ Vec3(*twist[:3]), tilt @ Vec3(*twist[3:])
    return velocity.x, velocity.y, spin.z


class Frames:
    """A URDF that has a `base_footprint` fixes it to the trunk, where it would tilt.

    So its fixed joints are given transforms that keep it level and on the ground, and every other
    link where it truly is. With `root_rpy`, poses are of an upright frame that the URDF lacks, and
    that frame hangs from the URDF's own root link, which alone may have `odom` for a parent.

    `edges` are parent and child, and `odom`'s is the first. `freed` are the joints that they
    replace, and `child` is the frame that the `odom` topic is of.
    """

    def __init__(self, description: Description) -> None:
        root, mount = description.root_link, root_mount(description)
        own_root = root if mount is None else mount.child
        joints = [joint for joint in description.joints.values() if joint is not mount]
        touching = [joint for joint in joints if FOOTPRINT in (joint.parent, joint.child)]
        fixed = all(joint.type == "fixed" for joint in touching)
        free = fixed and FOOTPRINT in description.rigid_with(root)
        added = FOOTPRINT not in description.links
        self._plain = added and mount is None
        self._poses = description.link_poses()
        self.freed = touching if free else []
        self.level_root = free and own_root == FOOTPRINT
        self.stuck = not (free or added)  # a moving joint ties it, so it cannot be levelled
        self.child = FOOTPRINT if self.level_root else root
        self.edges = [("odom", own_root), *((joint.parent, joint.child) for joint in self.freed)]
        self.edges += [(root, FOOTPRINT)] * added
        if mount is not None:
            self.edges.append((own_root, root))
            self.freed.append(mount)

    def odometry(self, pose: Sequence[float], twist: Sequence[float], ground: float) -> list[float]:
        """The place and quaternion of `child` in `odom`, and its twist in its own frame."""
        x, y, z, roll, pitch, yaw = pose
        if not self.level_root:
            return [x, y, z, *quaternion_of(roll, pitch, yaw), *twist]
        vx, vy, spin = level_speeds(pose, twist)
        return [x, y, ground, *quaternion_of(0.0, 0.0, yaw), vx, vy, 0.0, 0.0, 0.0, spin]

    def transforms(self, pose: Sequence[float], ground: float) -> list[float]:
        """The place and quaternion of each of `edges`."""
        x, y, z, roll, pitch, yaw = pose
        if self._plain:  # as below, but without numpy's overhead
            place, turn = footprint_in_root(pose, ground)
            return [x, y, z, *quaternion_of(roll, pitch, yaw), *place, *turn]
        root = matrix_of(np.array(pose))
        placed = {"odom": np.eye(4)}
        if not self.stuck:
            placed[FOOTPRINT] = matrix_of(np.array([x, y, ground, 0.0, 0.0, yaw]))
        numbers: list[float] = []
        for edge in self.edges:
            parent, child = (placed[n] if n in placed else root @ self._poses[n] for n in edge)
            back = parent[:3, :3].T
            numbers += (back @ (child[:3, 3] - parent[:3, 3])).tolist()
            numbers += quaternion_of_matrix(back @ child[:3, :3])
        return numbers
