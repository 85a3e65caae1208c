"""Vectors and matrices with operators. They are tuples, which cost no allocation when compiled."""

from __future__ import annotations

import math
from typing import NamedTuple

from feelbert_ros.compiler.kernel import formula, value

Triple = tuple[float, float, float]

new = tuple.__new__  # interpreted, it is twice as quick as calling the class


@value
class Vec3(NamedTuple):
    """A point, a direction, or one number for each joint of a leg."""

    x: float
    y: float
    z: float

    @property
    def roll(self) -> float:
        """`x`, where that is an angle or its rate."""
        return self.x

    @property
    def pitch(self) -> float:
        return self.y

    @property
    def yaw(self) -> float:
        return self.z

    def __add__(self, other: Vec3) -> Vec3:  # type: ignore[override]
        return new(Vec3, (self.x + other.x, self.y + other.y, self.z + other.z))

    def __sub__(self, other: Vec3) -> Vec3:
        return new(Vec3, (self.x - other.x, self.y - other.y, self.z - other.z))

    def __mul__(self, factor: float) -> Vec3:  # type: ignore[override]
        return new(Vec3, (self.x * factor, self.y * factor, self.z * factor))

    def __rmul__(self, factor: float) -> Vec3:  # type: ignore[override]
        return new(Vec3, (self.x * factor, self.y * factor, self.z * factor))

    def __truediv__(self, divisor: float) -> Vec3:
        factor = 1.0 / divisor
        return new(Vec3, (self.x * factor, self.y * factor, self.z * factor))

    def __neg__(self) -> Vec3:
        return new(Vec3, (-self.x, -self.y, -self.z))

    def __abs__(self) -> Vec3:
        """Of each component."""
        return new(Vec3, (abs(self.x), abs(self.y), abs(self.z)))


@value
class Mat3(NamedTuple):
    """Three rows: of a matrix, or one for each joint of a leg."""

    x: Vec3
    y: Vec3
    z: Vec3

    @property
    def T(self) -> Mat3:
        a, b, c = self
        x, y, z = (a.x, b.x, c.x), (a.y, b.y, c.y), (a.z, b.z, c.z)
        return new(Mat3, (new(Vec3, x), new(Vec3, y), new(Vec3, z)))

    def __matmul__(self, vector: Vec3) -> Vec3:
        a, b, c = self.x, self.y, self.z
        x, y, z = vector.x, vector.y, vector.z
        return new(
            Vec3,
            (a.x * x + a.y * y + a.z * z, b.x * x + b.y * y + b.z * z, c.x * x + c.y * y + c.z * z),
        )


@value
class Spatial(NamedTuple):
    """A pose, a twist, an acceleration or a wrench."""

    linear: Vec3
    angular: Vec3

    def __add__(self, other: Spatial) -> Spatial:  # type: ignore[override]
        return new(Spatial, (self.linear + other.linear, self.angular + other.angular))

    def __sub__(self, other: Spatial) -> Spatial:
        return new(Spatial, (self.linear - other.linear, self.angular - other.angular))

    def __rmul__(self, factor: float) -> Spatial:  # type: ignore[override]
        return new(Spatial, (factor * self.linear, factor * self.angular))


ZERO = Vec3(0.0, 0.0, 0.0)
UP = Vec3(0.0, 0.0, 1.0)
ONES = Vec3(1.0, 1.0, 1.0)
NOTHING = Spatial(ZERO, ZERO)

FourPoints = tuple[Vec3, Vec3, Vec3, Vec3]


@formula
def dot(a: Vec3, b: Vec3) -> float:
    return a.x * b.x + a.y * b.y + a.z * b.z


@formula
def cross(a: Vec3, b: Vec3) -> Vec3:
    return new(Vec3, (a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x))


@formula
def lerp(a: Vec3, b: Vec3, share: float) -> Vec3:
    """The point `share` of the way from a to b."""
    return a + share * (b - a)


@formula
def with_z(a: Vec3, z: float) -> Vec3:
    return new(Vec3, (a.x, a.y, z))


@formula
def flat(a: Vec3) -> Vec3:
    """The horizontal part."""
    return new(Vec3, (a.x, a.y, 0.0))


@formula
def product(a: Mat3, b: Mat3) -> Mat3:
    """a·b."""
    columns = b.T
    return Mat3(columns @ a.x, columns @ a.y, columns @ a.z)


@formula
def norm(a: Vec3) -> float:
    return math.sqrt(dot(a, a))


@formula
def is_finite(a: Vec3) -> bool:
    """0·x is 0 for every number but NaN and infinity."""
    return dot(a, ZERO) == 0.0


@formula
def shorten(a: Vec3, length: float) -> Vec3:
    """`a`, cut to `length` if it is longer."""
    squared = dot(a, a)
    return length / math.sqrt(squared) * a if squared > length * length else a


@formula
def invert_columns(columns: Mat3, floor: float) -> Mat3:
    """The inverse of the matrix with these columns, its determinant kept `floor` away from zero."""
    a, b, c = columns
    first = cross(b, c)
    determinant = dot(a, first)
    factor = math.copysign(1.0 / max(abs(determinant), floor), determinant)
    return Mat3(factor * first, factor * cross(c, a), factor * cross(a, b))
