"""Operations on each of three numbers by itself, as on the joints of a leg."""

from feelbert_ros.compiler.kernel import formula
from feelbert_ros.core.maths.scalars import clamp
from feelbert_ros.core.maths.vectors import Vec3, new


@formula
def times_each(a: Vec3, b: Vec3) -> Vec3:
    return new(Vec3, (a.x * b.x, a.y * b.y, a.z * b.z))


@formula
def over_each(a: Vec3, b: Vec3) -> Vec3:
    return new(Vec3, (a.x / b.x, a.y / b.y, a.z / b.z))


@formula
def largest(a: Vec3) -> float:
    """The largest magnitude among the components."""
    return max(abs(a.x), abs(a.y), abs(a.z))


@formula
def clamp_each(a: Vec3, low: Vec3, high: Vec3) -> Vec3:
    return Vec3(clamp(a.x, low.x, high.x), clamp(a.y, low.y, high.y), clamp(a.z, low.z, high.z))


@formula
def bound_each(a: Vec3, bound: Vec3) -> Vec3:
    x, y, z = bound
    return Vec3(clamp(a.x, -x, x), clamp(a.y, -y, y), clamp(a.z, -z, z))
