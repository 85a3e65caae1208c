"""Rotations, and the paper's Euler angles φ = (roll, pitch, yaw)."""

from __future__ import annotations

import math
from typing import NamedTuple

from feelbert_ros.compiler.kernel import formula, kernel, value
from feelbert_ros.core.maths.scalars import square
from feelbert_ros.core.maths.vectors import UP, Mat3, Triple, Vec3, cross, new


class Quaternion(NamedTuple):
    x: float
    y: float
    z: float
    w: float


@value
class Turn(NamedTuple):
    """Rz(ψ): a rotation about the vertical."""

    cos: float
    sin: float

    @property
    def T(self) -> Turn:
        return Turn(self.cos, -self.sin)

    def __matmul__(self, a: Vec3) -> Vec3:
        cos, sin = self.cos, self.sin
        return new(Vec3, (cos * a.x - sin * a.y, sin * a.x + cos * a.y, a.z))


@kernel
def turn_of(angle: float) -> Turn:
    return Turn(math.cos(angle), math.sin(angle))


@formula
def about_axis(axis: Vec3, cosine: float, sine: float) -> Mat3:
    """Rodrigues' formula, for a unit axis."""
    x, y, z = axis
    rest = 1.0 - cosine
    first = (cosine + rest * x * x, rest * x * y - sine * z, rest * x * z + sine * y)
    second = (rest * x * y + sine * z, cosine + rest * y * y, rest * y * z - sine * x)
    third = (rest * x * z - sine * y, rest * y * z + sine * x, cosine + rest * z * z)
    return new(Mat3, (new(Vec3, first), new(Vec3, second), new(Vec3, third)))


@kernel
def from_euler(angles: Triple) -> Mat3:
    """R = Rz(yaw)·Ry(pitch)·Rx(roll), from the body to the world."""
    roll, pitch, yaw = angles
    cr, sr = math.cos(roll), math.sin(roll)
    cp, sp = math.cos(pitch), math.sin(pitch)
    cy, sy = math.cos(yaw), math.sin(yaw)
    return Mat3(
        Vec3(cy * cp, cy * sp * sr - sy * cr, cy * sp * cr + sy * sr),
        Vec3(sy * cp, sy * sp * sr + cy * cr, sy * sp * cr - cy * sr),
        Vec3(-sp, cp * sr, cp * cr),
    )


@kernel
def to_euler(rotation: tuple[Triple, Triple, Triple]) -> Vec3:
    (xx, _, _), (yx, _, _), (zx, zy, zz) = rotation
    pitch = math.atan2(-zx, math.sqrt(zy * zy + zz * zz))
    return Vec3(math.atan2(zy, zz), pitch, math.atan2(yx, xx))


@kernel
def from_quaternion(quaternion: tuple[float, float, float, float]) -> Mat3:
    """The rotation of a quaternion of any length but zero."""
    x, y, z, w = quaternion
    two = 2.0 / (x * x + y * y + z * z + w * w)
    return Mat3(
        Vec3(1.0 - two * (y * y + z * z), two * (x * y - z * w), two * (x * z + y * w)),
        Vec3(two * (x * y + z * w), 1.0 - two * (x * x + z * z), two * (y * z - x * w)),
        Vec3(two * (x * z - y * w), two * (y * z + x * w), 1.0 - two * (x * x + y * y)),
    )


@formula
def _pitch_cosine(rotation: Mat3) -> float:
    """Kept away from zero, where Euler angles are singular."""
    return max(math.sqrt(square(rotation.x.x) + square(rotation.y.x)), 1e-3)


@formula
def heading_of(rotation: Mat3) -> Turn:
    """The yaw of a rotation."""
    factor = 1.0 / _pitch_cosine(rotation)
    return Turn(rotation.x.x * factor, rotation.y.x * factor)


@formula
def spin_of(rotation: Mat3, rates: Vec3) -> Vec3:
    """ω = E(φ)·φ̇ in the world frame. E's columns are the roll, the pitch and the yaw axis."""
    in_heading = Vec3(
        _pitch_cosine(rotation) * rates.roll, rates.pitch, rotation.z.x * rates.roll + rates.yaw
    )
    return heading_of(rotation) @ in_heading


@formula
def rates_of(rotation: Mat3, spin: Vec3) -> Vec3:
    """φ̇ = E(φ)⁻¹·ω."""
    in_heading = heading_of(rotation).T @ spin
    roll_rate = in_heading.x / _pitch_cosine(rotation)
    return Vec3(roll_rate, in_heading.y, in_heading.z - rotation.z.x * roll_rate)


@formula
def spin_drift(rotation: Mat3, rates: Vec3) -> Vec3:
    """Ė·φ̇: the angular acceleration, in the world frame, that constant Euler rates give."""
    rolling = spin_of(rotation, Vec3(rates.roll, 0.0, 0.0))
    pitching = spin_of(rotation, Vec3(0.0, rates.pitch, 0.0))
    yawing = rates.yaw * UP
    return cross(yawing + pitching, rolling) + cross(yawing, pitching)
