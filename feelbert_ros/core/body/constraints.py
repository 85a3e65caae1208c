"""The constraint matrix A, whose block for a grounded foot is Aᵢ = [I  −[GFᵢ×]].

It is written in world axes, which changes no rank and no result. A itself is never stored: the
decomposition needs only S = AᵀA, and the forces only a product with A.
"""

from feelbert_ros.core.kernel import kernel
from feelbert_ros.core.maths.vectors import ZERO, Vec3, add, add_scaled, cross, sub
from feelbert_ros.core.state import State, Vector6

RANKS = (0, 3, 5, 6, 6)  # by the number of grounded feet


@kernel
def build_constraints(state: State) -> None:
    """The rank of A, and S = [[N·I, −[Σr×]], [[Σr×], Σ(|r|²·I − r·rᵀ)]] with r = GFᵢ."""
    count = 0
    total = by_x = by_y = by_z = ZERO
    for leg in state.legs:
        if leg.foot.bearing:
            arm = sub(leg.foot.position, state.body.position)
            count += 1
            total = add(total, arm)
            by_x = add_scaled(by_x, arm, arm[0])
            by_y = add_scaled(by_y, arm, arm[1])
            by_z = add_scaled(by_z, arm, arm[2])
    state.factors.rank = RANKS[count]
    gram, n, (x, y, z) = state.factors.gram, float(count), total
    fill(gram[0], (n, 0.0, 0.0), (0.0, z, -y))
    fill(gram[1], (0.0, n, 0.0), (-z, 0.0, x))
    fill(gram[2], (0.0, 0.0, n), (y, -x, 0.0))
    fill(gram[3], (0.0, -z, y), (by_y[1] + by_z[2], -by_x[1], -by_x[2]))
    fill(gram[4], (z, 0.0, -x), (-by_x[1], by_x[0] + by_z[2], -by_y[2]))
    fill(gram[5], (-y, x, 0.0), (-by_x[2], -by_y[2], by_x[0] + by_y[1]))


@kernel
def at_foot(twist: Vector6, arm: Vec3) -> Vec3:
    """Aᵢ·twist."""
    linear, angular = halves(twist)
    return add(linear, cross(angular, arm))


@kernel
def fill(vector: Vector6, linear: Vec3, angular: Vec3) -> None:
    vector[0], vector[1], vector[2] = linear
    vector[3], vector[4], vector[5] = angular


@kernel
def halves(vector: Vector6) -> tuple[Vec3, Vec3]:
    return (vector[0], vector[1], vector[2]), (vector[3], vector[4], vector[5])
