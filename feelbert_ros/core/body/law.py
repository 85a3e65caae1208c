"""The feedback-linearizing law, one for any pattern of contacts."""

from feelbert_ros.compiler.kernel import formula, kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.body.constraints import Vector6, as_spatial
from feelbert_ros.core.body.ldq import Factors
from feelbert_ros.core.maths import vectors
from feelbert_ros.core.maths.scalars import GRAVITY, TINY, square
from feelbert_ros.core.maths.vectors import NOTHING, Mat3, Spatial, Vec3, dot, flat, shorten, with_z
from feelbert_ros.core.model.body import Body
from feelbert_ros.core.model.style import Style
from feelbert_ros.core.model.trunk import Trunk
from feelbert_ros.core.reference.pose import Reference

TURNING_ROOM = 1.2  # times `most_kd`, as the legs add to the trunk's inertia


class Law(Record):
    kp: float
    kd: float
    drift_cost: float  # 1 is the paper's law; less gives way horizontally first
    friction: float
    grip: float  # the share of that which the ground is found to have
    most_kd: float  # that the loop's delay allows


@kernel
def wanted_acceleration(
    law: Law, body: Body, reference: Reference, style: Style, dt: float
) -> Spatial:
    """q̈₀ = q̈₀★ + kp·q̃₀ + kd·dq̃₀/dt."""
    slowed = min(1.0 - style.softness, min(0.8 / dt, law.most_kd) / law.kd)  # stable when late
    kp, kd = law.kp * square(slowed), law.kd * slowed
    miss = reference.position + reference.sway - body.position
    tilt = reference.angles - body.angles
    linear = kp * miss + kd * (reference.velocity - body.velocity)
    angular = kp * tilt + kd * (reference.rates - body.rates)

    level = shorten(style.level_gain * flat(linear), style.hardest_correction * GRAVITY)
    linear = with_z(level, linear.z) + (reference.acceleration + reference.sway_acceleration)
    return Spatial(linear, min(style.turn_gain, TURNING_ROOM * law.most_kd / kd) * angular)


@kernel
def attainable_wrench(
    factors: Factors, wanted: Spatial, trunk: Trunk, rotation: Mat3, drift_cost: float
) -> Spatial:
    """The wrench B·y nearest to `wanted` that the grounded feet can exert, with B = P·L.

    y = (Bᵀ·C·B)⁻¹·Bᵀ·C·wanted. For the cost C = M⁻¹ this is the paper's input u_V put into its
    model V̇ = f_V + Ψ·D⁻¹·u_V, after the terms in Q·h cancel; Bᵀ·C·B is its −Φ⁻¹. A `drift_cost`
    under 1 makes horizontal force cheap, so that two feet hold height and attitude and let the
    body drift across their line, for the next foothold to catch.
    """
    mobility = vectors.product(vectors.product(rotation, trunk.inverse_inertia), rotation.T)
    for row in range(factors.rank):
        force, moment = as_spatial(factors.basis[row])
        linear, angular = with_z(drift_cost * force, force.z) / trunk.mass, mobility @ moment
        factors.weights[row] = dot(linear, wanted.linear) + dot(angular, wanted.angular)
        for column in range(row + 1):
            factors.normal[row][column] = _power(linear, angular, factors.basis[column])
    _solve_normal(factors)
    wrench = NOTHING
    for row in range(factors.rank):
        wrench += factors.weights[row] * as_spatial(factors.basis[row])
    return wrench


@formula
def _power(linear: Vec3, angular: Vec3, wrench: Vector6) -> float:
    by_force = linear.x * wrench[0] + linear.y * wrench[1] + linear.z * wrench[2]
    return by_force + (angular.x * wrench[3] + angular.y * wrench[4] + angular.z * wrench[5])


@kernel
def _solve_normal(factors: Factors) -> None:
    """Solve normal·y = weights in place, by elimination on the lower triangle."""
    normal, weights, rank = factors.normal, factors.weights, factors.rank
    for step in range(rank):
        normal[step][step] = 1.0 / max(normal[step][step], TINY)
        for row in range(step + 1, rank):
            ratio = normal[row][step] * normal[step][step]
            weights[row] -= ratio * weights[step]
            for column in range(step + 1, row + 1):
                normal[row][column] -= ratio * normal[column][step]
    for step in range(rank - 1, -1, -1):
        value = weights[step]
        for row in range(step + 1, rank):
            value -= normal[row][step] * weights[row]
        weights[step] = value * normal[step][step]
