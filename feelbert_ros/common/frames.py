"""Poses as ROS states them, for the nodes, the recordings and the viewer alike."""

from __future__ import annotations

import math
from collections.abc import Sequence

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.geometry import rotation_from_rpy, transform

Quaternion = tuple[float, float, float, float]  # x, y, z, w


def quaternion_of(roll: float, pitch: float, yaw: float) -> Quaternion:
    """Of Rz(yaw)·Ry(pitch)·Rx(roll)."""
    cr, sr = math.cos(0.5 * roll), math.sin(0.5 * roll)
    cp, sp = math.cos(0.5 * pitch), math.sin(0.5 * pitch)
    cy, sy = math.cos(0.5 * yaw), math.sin(0.5 * yaw)
    return (
        sr * cp * cy - cr * sp * sy,
        cr * sp * cy + sr * cp * sy,
        cr * cp * sy - sr * sp * cy,
        cr * cp * cy + sr * sp * sy,
    )


def quaternion_of_matrix(matrix: Array) -> Quaternion:
    """Of the rotation in a 3×3 or 4×4 matrix. Exact at a pitch of ±90° too."""
    (xx, xy, xz), (yx, yy, yz), (zx, zy, zz) = matrix[:3, :3].tolist()
    multiples = (
        (1.0 + xx - yy - zz, xy + yx, xz + zx, zy - yz),
        (xy + yx, 1.0 - xx + yy - zz, yz + zy, xz - zx),
        (xz + zx, yz + zy, 1.0 - xx - yy + zz, yx - xy),
        (zy - yz, xz - zx, yx - xy, 1.0 + xx + yy + zz),
    )
    x, y, z, w = multiples[max(range(4), key=lambda row: multiples[row][row])]
    size = math.hypot(x, y, z, w)
    return (x / size, y / size, z / size, w / size)


def matrix_of(pose: Array) -> Array:
    """The 4×4 matrix of x, y, z, roll, pitch and yaw."""
    return transform(rotation_from_rpy(pose[3:]), pose[:3])


def footprint_in_root(pose: Sequence[float], ground: float) -> tuple[list[float], Quaternion]:
    """The level frame on the ground under the root link, with its heading, seen from that link."""
    _, _, z, roll, pitch, _ = pose
    x, y, turn, w = quaternion_of(roll, pitch, 0.0)
    up = (-math.sin(pitch), math.cos(pitch) * math.sin(roll), math.cos(pitch) * math.cos(roll))
    return [(ground - z) * part for part in up], (-x, -y, -turn, w)
