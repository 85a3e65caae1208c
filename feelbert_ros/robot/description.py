"""A URDF as plain data. Poses are 4×4 matrices."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.geometry import FORWARD, rotation_about, transform
from feelbert_ros.robot.anatomy import Mass


@dataclass(frozen=True, eq=False)
class Shape:
    """A visual or a collision shape. Cylinders and capsules lie along their z axis."""

    kind: str  # box, cylinder, capsule, sphere or mesh
    origin: Array  # in the link's frame
    size: tuple[float, ...]  # box: x, y, z; cylinder, capsule: radius, length; sphere: radius
    filename: str | None = None  # of a mesh, as written: see `meshes.resolve_mesh`
    scale: tuple[float, ...] = (1.0, 1.0, 1.0)  # of a mesh
    colour: tuple[float, ...] | None = None  # red, green, blue, alpha, from 0 to 1


@dataclass(frozen=True, eq=False)
class Link:
    name: str
    inertial: Mass | None  # in the link's frame
    visuals: tuple[Shape, ...]
    collisions: tuple[Shape, ...]

    @property
    def shapes(self) -> tuple[Shape, ...]:
        """What it is measured by."""
        return self.collisions or self.visuals


@dataclass(frozen=True)
class Mimic:
    """A joint's position as `multiplier` times that of `joint`, plus `offset`."""

    joint: str
    multiplier: float
    offset: float


@dataclass(frozen=True, eq=False)
class Joint:
    name: str
    type: str  # revolute, continuous, prismatic, fixed, floating or planar
    parent: str
    child: str
    origin: Array  # the child's pose in the parent's frame, at position zero
    axis: Array = field(default_factory=FORWARD.copy)  # a unit vector in the child's frame
    lower: float = -math.inf  # infinite where the URDF gives no range
    upper: float = math.inf
    effort: float = 0.0  # zero where the URDF gives none
    velocity: float = 0.0  # zero where the URDF gives none
    damping: float = 0.0
    friction: float = 0.0
    mimic: Mimic | None = None

    @property
    def turns(self) -> bool:
        return self.type in ("revolute", "continuous")

    @property
    def idle_position(self) -> float:
        """Where a joint that nobody drives is taken to be: as near zero as its limits allow."""
        return min(max(0.0, self.lower), self.upper)

    def pose(self, position: float) -> Array:
        """The child's pose in the parent's frame."""
        if self.turns:
            return self.origin @ transform(rotation_about(self.axis, position), np.zeros(3))
        if self.type == "prismatic":
            return self.origin @ transform(np.eye(3), self.axis * position)
        return self.origin


@dataclass(frozen=True, eq=False)
class Description:
    """A tree of links. A world link that the robot floats in is left out, with its joint."""

    name: str
    text: str  # the URDF, with xacro expanded and without comments
    folder: Path | None  # where the file was, if it came from one
    root_link: str
    links: Mapping[str, Link]  # by name; parents come before their children
    joints: Mapping[str, Joint]  # by name, in the same order
    imu_sensors: tuple[str, ...]  # the links that a <gazebo> or <sensor> element puts an IMU on
    initial_positions: Mapping[str, float]  # of the joints that <ros2_control> gives one
    notes: tuple[str, ...]  # on how the file was read

    def link_poses(self, angles: Mapping[str, float] | None = None) -> dict[str, Array]:
        """Every link's pose in the root link's frame. Joints that are not given are idle."""
        angles = angles or {}
        poses = {self.root_link: np.eye(4)}
        for joint in self.joints.values():
            poses[joint.child] = poses[joint.parent] @ joint.pose(self._position(joint, angles))
        return poses

    def joints_from(self, link: str) -> list[Joint]:
        """The joints whose parent is `link`."""
        return self._joints_by_parent[link]

    def joints_to(self, link: str) -> list[Joint]:
        """The joints on the way from the root link to `link`."""
        path = []
        while link != self.root_link:
            path.append(self._joint_by_child[link])
            link = path[-1].parent
        return path[::-1]

    def rigid_with(self, link: str) -> list[str]:
        """`link`, and the links beyond it that only fixed joints lead to."""
        body = [link]
        for member in body:
            body.extend(joint.child for joint in self.joints_from(member) if joint.type == "fixed")
        return body

    def _position(self, joint: Joint, angles: Mapping[str, float]) -> float:
        if joint.name in angles:
            return angles[joint.name]
        if joint.mimic is None or joint.mimic.joint not in self.joints:
            return joint.idle_position
        leader = self.joints[joint.mimic.joint]
        position = angles.get(leader.name, leader.idle_position)
        return joint.mimic.multiplier * position + joint.mimic.offset

    @cached_property
    def _joints_by_parent(self) -> dict[str, list[Joint]]:
        found: dict[str, list[Joint]] = {name: [] for name in self.links}
        for joint in self.joints.values():
            found[joint.parent].append(joint)
        return found

    @cached_property
    def _joint_by_child(self) -> dict[str, Joint]:
        return {joint.child: joint for joint in self.joints.values()}
