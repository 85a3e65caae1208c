"""The kinematics of one leg, as a product of exponentials in the root link's frame."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.geometry import (
    across,
    angle_about,
    cross,
    moved,
    norm,
    rotation_about,
    transform,
)
from feelbert_ros.robot.description import Joint

_NEWTON_STEPS = 30
_ROLL_THRIFT = 4.0
_LARGEST_STEP = 0.3  # rad; small enough to keep the knee on its side of straight


@dataclass(frozen=True, eq=False)
class Chain:
    """Three revolute joints and a foot, with every joint at zero."""

    joints: tuple[Joint, ...]
    axes: Array  # (3, 3)
    pivots: Array  # (3, 3) the point of each axis nearest to the next pivot, or to the foot
    foot: Array
    foot_link: str
    foot_in_link: Array

    @classmethod
    def through(
        cls, joints: tuple[Joint, ...], poses: Mapping[str, Array], link: str, in_link: Array
    ) -> Chain:
        """The chain to the point `in_link` of `link`, given the links' `poses` at zero."""
        foot = moved(poses[link], in_link)
        axes = np.array([poses[joint.child][:3, :3] @ joint.axis for joint in joints])
        points = [foot]
        for joint, axis in zip(joints[::-1], axes[::-1], strict=True):
            points.insert(0, points[0] - across(points[0] - poses[joint.child][:3, 3], axis))
        if _rolling(axes) == 1:
            # The thigh may slant along the second axis. It swings about the first.
            level = across(axes[1], axes[0])
            points[1] = points[1] + axes[1] * (level @ (points[0] - points[1])) / (level @ level)
            points[0] = points[1] - across(points[1] - points[0], axes[0])
        return cls(joints, axes, np.array(points[:3]), foot, link, in_link)

    @property
    def thigh(self) -> Array:
        return np.asarray(self.pivots[2] - self.pivots[1])

    @property
    def shank(self) -> Array:
        return np.asarray(self.foot - self.pivots[2])

    @property
    def rolling(self) -> int:
        """Which of the hip's two joints swings the leg sideways."""
        return _rolling(self.axes)

    @cached_property
    def length(self) -> float:
        return norm(self.thigh) + norm(self.shank)

    @cached_property
    def lower(self) -> Array:
        return np.array([joint.lower for joint in self.joints])

    @cached_property
    def upper(self) -> Array:
        return np.array([joint.upper for joint in self.joints])

    def bend(self, angles: Array) -> float:
        """How far the knee has turned from straight, about its own axis, in ±π."""
        at_zero = angle_about(self.axes[2], self.thigh, self.shank)
        return math.remainder(at_zero + angles[2], math.tau)

    def motions(self, angles: Array) -> list[Array]:
        """For each joint, the transform that takes what it carries from zero to `angles`."""
        motions = [np.eye(4)]
        for axis, pivot, angle in zip(self.axes, self.pivots, angles, strict=True):
            rotation = rotation_about(axis, angle)
            motions.append(motions[-1] @ transform(rotation, pivot - rotation @ pivot))
        return motions[1:]

    def posed(self, angles: Array) -> tuple[Array, Array, Array]:
        """The axes, the pivots and the foot at `angles`."""
        motions = self.motions(angles)
        axes = np.array([motions[i][:3, :3] @ self.axes[i] for i in range(3)])
        pivots = np.array([moved(motions[i], self.pivots[i]) for i in range(3)])
        return axes, pivots, moved(motions[2], self.foot)

    def foot_and_jacobian(self, angles: Array) -> tuple[Array, Array]:
        axes, pivots, foot = self.posed(angles)
        return foot, np.array([cross(axes[i], foot - pivots[i]) for i in range(3)]).T

    def reach(self, target: Array, start: Array) -> Array | None:
        """The angles that put the foot at `target`, with the knee bent the same way as at `start`.

        Limits are ignored. None if the target is out of reach.
        """
        angles = start
        for _ in range(_NEWTON_STEPS):
            foot, jacobian = self.foot_and_jacobian(angles)
            if norm(target - foot) < 1e-11 * self.length:
                return angles if self.bend(angles) * self.bend(start) > 0.0 else None
            step = np.linalg.lstsq(jacobian, target - foot, rcond=1e-9)[0]
            angles = angles + step * (_LARGEST_STEP / max(_LARGEST_STEP, np.abs(step).max()))
        return None

    def room(self, angles: Array) -> Array:
        """Each joint's distance to its nearer limit; negative beyond it."""
        return np.minimum(angles - self.lower, self.upper - angles, dtype=float)

    def ease(self, angles: Array) -> float:
        """The least room that a stride needs. Walking ahead takes little of the hip's roll."""
        room = self.room(angles)
        room[self.rolling] *= _ROLL_THRIFT
        return float(room.min())


def _rolling(axes: Array) -> int:
    """The first joint, unless it pitches as the knee does and the second does not."""
    return int(abs(axes[0] @ axes[2]) > 0.8 and abs(axes[1] @ axes[2]) < 0.5)
