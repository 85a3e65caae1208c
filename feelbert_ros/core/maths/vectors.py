"""Three-vectors and 3×3 matrices as tuples, which cost no allocation when compiled."""

import math

from feelbert_ros.core.kernel import kernel

Vec3 = tuple[float, float, float]
Mat3 = tuple[Vec3, Vec3, Vec3]  # rows

GRAVITY = 9.81
TINY = 1e-12
ZERO = (0.0, 0.0, 0.0)
UP = (0.0, 0.0, 1.0)


@kernel
def clamp(value: float, low: float, high: float) -> float:
    return low if value < low else high if value > high else value


@kernel
def wrap(angle: float) -> float:
    """The same angle, in [−π, π)."""
    return angle - math.tau * math.floor(angle / math.tau + 0.5)


@kernel
def add(a: Vec3, b: Vec3) -> Vec3:
    return (a[0] + b[0], a[1] + b[1], a[2] + b[2])


@kernel
def sub(a: Vec3, b: Vec3) -> Vec3:
    return (a[0] - b[0], a[1] - b[1], a[2] - b[2])


@kernel
def scale(a: Vec3, factor: float) -> Vec3:
    return (a[0] * factor, a[1] * factor, a[2] * factor)


@kernel
def add_scaled(a: Vec3, b: Vec3, factor: float) -> Vec3:
    """a + factor·b."""
    return (a[0] + b[0] * factor, a[1] + b[1] * factor, a[2] + b[2] * factor)


@kernel
def lerp(a: Vec3, b: Vec3, share: float) -> Vec3:
    """The point `share` of the way from a to b."""
    return add_scaled(a, sub(b, a), share)


@kernel
def dot(a: Vec3, b: Vec3) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@kernel
def cross(a: Vec3, b: Vec3) -> Vec3:
    return (a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0])


@kernel
def norm(a: Vec3) -> float:
    return math.sqrt(dot(a, a))


@kernel
def largest(a: Vec3) -> float:
    """The largest magnitude among the components."""
    return max(abs(a[0]), abs(a[1]), abs(a[2]))


@kernel
def shorten(a: Vec3, length: float) -> Vec3:
    """`a`, cut to `length` if it is longer."""
    squared = dot(a, a)
    return scale(a, length / math.sqrt(squared)) if squared > length * length else a


@kernel
def clamp_each(a: Vec3, low: Vec3, high: Vec3) -> Vec3:
    return (
        clamp(a[0], low[0], high[0]),
        clamp(a[1], low[1], high[1]),
        clamp(a[2], low[2], high[2]),
    )


@kernel
def bound_each(a: Vec3, bound: Vec3) -> Vec3:
    return clamp_each(a, scale(bound, -1.0), bound)


@kernel
def times_each(a: Vec3, b: Vec3) -> Vec3:
    return (a[0] * b[0], a[1] * b[1], a[2] * b[2])


@kernel
def at_height(a: Vec3, z: float) -> Vec3:
    return (a[0], a[1], z)


@kernel
def flat(a: Vec3) -> Vec3:
    """The horizontal part."""
    return (a[0], a[1], 0.0)


@kernel
def apply(matrix: Mat3, a: Vec3) -> Vec3:
    return (dot(matrix[0], a), dot(matrix[1], a), dot(matrix[2], a))


@kernel
def apply_transposed(matrix: Mat3, a: Vec3) -> Vec3:
    return add_scaled(add_scaled(scale(matrix[0], a[0]), matrix[1], a[1]), matrix[2], a[2])


@kernel
def times_transposed(a: Mat3, b: Mat3) -> Mat3:
    """a·bᵀ."""
    return (apply(b, a[0]), apply(b, a[1]), apply(b, a[2]))


@kernel
def invert_columns(columns: Mat3, floor: float) -> Mat3:
    """The inverse of the matrix with these columns, its determinant kept `floor` away from zero."""
    first = cross(columns[1], columns[2])
    determinant = dot(columns[0], first)
    factor = math.copysign(1.0 / max(abs(determinant), floor), determinant)
    return (
        scale(first, factor),
        scale(cross(columns[2], columns[0]), factor),
        scale(cross(columns[0], columns[1]), factor),
    )
