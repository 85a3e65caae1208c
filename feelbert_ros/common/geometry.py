"""Rotations, and rigid transforms as 4×4 matrices."""

from __future__ import annotations

import math

import numpy as np

from feelbert_ros.common.arrays import Array

FORWARD, LEFT, UP = np.eye(3)


def norm(vector: Array) -> float:
    return math.sqrt(vector @ vector)


def skew(vector: Array) -> Array:
    """The matrix that takes `other` to `vector × other`."""
    x, y, z = vector.tolist()
    return np.array([[0.0, -z, y], [z, 0.0, -x], [-y, x, 0.0]])


def cross(left: Array, right: Array) -> Array:
    """`left × right`, ten times faster than numpy's for one pair."""
    return skew(left) @ right


def across(vector: Array, axis: Array) -> Array:
    """The part of `vector` that is perpendicular to the unit vector `axis`."""
    return vector - axis * float(axis @ vector)


def angle_about(axis: Array, start: Array, end: Array) -> float:
    """The turn about the unit vector `axis` that brings `start` nearest to `end`, in ±π."""
    return math.atan2(axis @ cross(start, end), across(start, axis) @ end)


def rotation_about(axis: Array, angle: float) -> Array:
    """Rodrigues' formula, for a unit vector `axis`."""
    turn = skew(axis)
    return np.eye(3) + math.sin(angle) * turn + (1.0 - math.cos(angle)) * (turn @ turn)


def rotation_from_rpy(rpy: Array) -> Array:
    """Roll, pitch and yaw about the fixed x, y and z axes, as URDF has them."""
    roll, pitch, yaw = rpy
    return rotation_about(UP, yaw) @ rotation_about(LEFT, pitch) @ rotation_about(FORWARD, roll)


def transform(rotation: Array, translation: Array) -> Array:
    pose = np.eye(4)
    pose[:3, :3] = rotation
    pose[:3, 3] = translation
    return pose


def moved(pose: Array, points: Array) -> Array:
    """One point (3,) or many (n, 3), taken from the frame at `pose` to its parent's."""
    return points @ pose[:3, :3].T + pose[:3, 3]


def frozen(values: object) -> Array:
    """A read-only copy."""
    array = np.array(values, dtype=np.float64)
    array.flags.writeable = False
    return array
