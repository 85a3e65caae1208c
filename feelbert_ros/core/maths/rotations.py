"""Rotations, and the paper's Euler angles φ = (roll, pitch, yaw)."""

import math

from feelbert_ros.core.kernel import kernel
from feelbert_ros.core.maths.vectors import Mat3, Vec3, add, cross

Turn = tuple[float, float]  # the cosine and the sine of an angle
Quaternion = tuple[float, float, float, float]  # x, y, z, w


@kernel
def turn_of(angle: float) -> Turn:
    return (math.cos(angle), math.sin(angle))


@kernel
def turn(yaw: Turn, a: Vec3) -> Vec3:
    """Rz(yaw)·a."""
    return (yaw[0] * a[0] - yaw[1] * a[1], yaw[1] * a[0] + yaw[0] * a[1], a[2])


@kernel
def unturn(yaw: Turn, a: Vec3) -> Vec3:
    """Rz(yaw)ᵀ·a."""
    return (yaw[0] * a[0] + yaw[1] * a[1], yaw[0] * a[1] - yaw[1] * a[0], a[2])


@kernel
def about_axis(axis: Vec3, angle: float) -> Mat3:
    """Rodrigues' formula, for a unit axis."""
    cosine, sine = turn_of(angle)
    x, y, z = axis
    rest = 1.0 - cosine
    return (
        (cosine + rest * x * x, rest * x * y - sine * z, rest * x * z + sine * y),
        (rest * x * y + sine * z, cosine + rest * y * y, rest * y * z - sine * x),
        (rest * x * z - sine * y, rest * y * z + sine * x, cosine + rest * z * z),
    )


@kernel
def from_euler(angles: Vec3) -> Mat3:
    """R = Rz(yaw)·Ry(pitch)·Rx(roll), from the body to the world."""
    cr, sr = turn_of(angles[0])
    cp, sp = turn_of(angles[1])
    cy, sy = turn_of(angles[2])
    return (
        (cy * cp, cy * sp * sr - sy * cr, cy * sp * cr + sy * sr),
        (sy * cp, sy * sp * sr + cy * cr, sy * sp * cr - cy * sr),
        (-sp, cp * sr, cp * cr),
    )


@kernel
def to_euler(rotation: Mat3) -> Vec3:
    x, y, z = rotation[2]
    return (
        math.atan2(y, z),
        math.atan2(-x, math.sqrt(y * y + z * z)),
        math.atan2(rotation[1][0], rotation[0][0]),
    )


@kernel
def from_quaternion(quaternion: Quaternion) -> Mat3:
    """The rotation of a quaternion of any length but zero."""
    x, y, z, w = quaternion
    two = 2.0 / (x * x + y * y + z * z + w * w)
    return (
        (1.0 - two * (y * y + z * z), two * (x * y - z * w), two * (x * z + y * w)),
        (two * (x * y + z * w), 1.0 - two * (x * x + z * z), two * (y * z - x * w)),
        (two * (x * z - y * w), two * (y * z + x * w), 1.0 - two * (x * x + y * y)),
    )


@kernel
def _pitch_cosine(rotation: Mat3) -> float:
    """Kept away from zero, where Euler angles are singular."""
    return max(math.sqrt(rotation[0][0] ** 2 + rotation[1][0] ** 2), 1e-3)


@kernel
def heading_of(rotation: Mat3) -> Turn:
    """The yaw of a rotation."""
    factor = 1.0 / _pitch_cosine(rotation)
    return (rotation[0][0] * factor, rotation[1][0] * factor)


@kernel
def spin_of(rotation: Mat3, rates: Vec3) -> Vec3:
    """ω = E(φ)·φ̇ in the world frame. E's columns are the roll, the pitch and the yaw axis."""
    in_heading = (
        _pitch_cosine(rotation) * rates[0],
        rates[1],
        rotation[2][0] * rates[0] + rates[2],
    )
    return turn(heading_of(rotation), in_heading)


@kernel
def rates_of(rotation: Mat3, spin: Vec3) -> Vec3:
    """φ̇ = E(φ)⁻¹·ω."""
    in_heading = unturn(heading_of(rotation), spin)
    roll_rate = in_heading[0] / _pitch_cosine(rotation)
    return (roll_rate, in_heading[1], in_heading[2] - rotation[2][0] * roll_rate)


@kernel
def spin_drift(rotation: Mat3, rates: Vec3) -> Vec3:
    """Ė·φ̇: the angular acceleration, in the world frame, that constant Euler rates give."""
    rolling = spin_of(rotation, (rates[0], 0.0, 0.0))
    pitching = spin_of(rotation, (0.0, rates[1], 0.0))
    yawing = (0.0, 0.0, rates[2])
    return add(cross(add(yawing, pitching), rolling), cross(yawing, pitching))
