"""The constraint matrix A, whose block for a grounded foot is Aᵢ = [I  −[GFᵢ×]].

It is written in world axes, which changes no rank and no result. A itself is never stored: the
decomposition needs only S = AᵀA, and the forces only a product with A.
"""

from typing import Annotated

from feelbert_ros.compiler.kernel import formula, kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.vectors import ZERO, Spatial, Triple, Vec3, cross

RANKS = (0, 3, 5, 6, 6)  # by the number of grounded feet

Vector6 = Annotated[list[float], 6]
Matrix6 = Annotated[list[Vector6], 6]


class Support(Record):
    """One foot, as the body stands on it."""

    arm: Vec3  # GF
    bearing: bool  # grounded, and not asked to pull
    force: Vec3  # from the ground


Supports = Annotated[list[Support], 4]


@kernel
def build_constraints(gram: Matrix6, supports: Supports) -> int:
    """Write S = [[N·I, −[Σr×]], [[Σr×], Σ(|r|²·I − r·rᵀ)]] with r = GFᵢ. Return the rank of A."""
    count = 0
    total = by_x = by_y = by_z = ZERO
    for support in supports:
        if support.bearing:
            arm = support.arm
            count += 1
            total += arm
            by_x += arm.x * arm
            by_y += arm.y * arm
            by_z += arm.z * arm
    n, (x, y, z) = float(count), total
    _fill(gram[0], (n, 0.0, 0.0), (0.0, z, -y))
    _fill(gram[1], (0.0, n, 0.0), (-z, 0.0, x))
    _fill(gram[2], (0.0, 0.0, n), (y, -x, 0.0))
    _fill(gram[3], (0.0, -z, y), (by_y.y + by_z.z, -by_x.y, -by_x.z))
    _fill(gram[4], (z, 0.0, -x), (-by_x.y, by_x.x + by_z.z, -by_y.z))
    _fill(gram[5], (-y, x, 0.0), (-by_x.z, -by_y.z, by_x.x + by_y.y))
    return RANKS[count]


@formula
def at_foot(twist: Spatial, arm: Vec3) -> Vec3:
    """Aᵢ·twist."""
    return twist.linear + cross(twist.angular, arm)


@formula
def _fill(vector: Vector6, linear: Triple, angular: Triple) -> None:
    vector[0], vector[1], vector[2] = linear
    vector[3], vector[4], vector[5] = angular


@formula
def as_spatial(vector: Vector6) -> Spatial:
    return Spatial(Vec3(vector[0], vector[1], vector[2]), Vec3(vector[3], vector[4], vector[5]))
