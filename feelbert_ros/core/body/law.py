"""The feedback-linearizing law, one for any pattern of contacts."""

from feelbert_ros.core.body.constraints import halves
from feelbert_ros.core.body.dynamics import Pair, in_world
from feelbert_ros.core.kernel import kernel
from feelbert_ros.core.maths.vectors import (
    GRAVITY,
    TINY,
    ZERO,
    add,
    add_scaled,
    at_height,
    dot,
    flat,
    scale,
    shorten,
    sub,
    times_each,
)
from feelbert_ros.core.state import Factors, State
from feelbert_ros.core.style import style_of

HARDEST_CORRECTION = 0.45 * GRAVITY  # horizontally
INTEGRAL_RATE = 2.0  # 1/s


@kernel
def wanted_acceleration(state: State, dt: float) -> Pair:
    """q̈₀ = q̈₀★ + kp·q̃₀ + kd·dq̃₀/dt, and an integral term when the errors are measured ones."""
    tuning, body, reference = state.tuning, state.body, state.reference
    slowed = min(1.0, 0.8 / (tuning.body_kd * dt))  # keeps a long or late tick stable
    kp, kd = tuning.body_kp * slowed**2, tuning.body_kd * slowed
    miss = sub(add(reference.position, reference.sway), body.position)
    tilt = sub(reference.angles, body.angles)
    linear = add_scaled(scale(miss, kp), sub(reference.velocity, body.velocity), kd)
    angular = add_scaled(scale(tilt, kp), sub(reference.rates, body.rates), kd)
    if state.policies.styled_law:
        style = style_of(state)
        level = shorten(scale(flat(linear), style.level_gain), HARDEST_CORRECTION)
        linear = add(
            at_height(level, linear[2]), add(reference.acceleration, reference.sway_acceleration)
        )
        angular = scale(angular, style.turn_gain)
    if state.balancing:
        rate = kp * INTEGRAL_RATE * dt
        lift = add_scaled(state.force_bias, (0.0, 0.0, miss[2]), rate)
        state.force_bias = shorten(lift, 0.5 * GRAVITY)
        tip = add_scaled(state.tilt_bias, flat(tilt), rate)
        state.tilt_bias = shorten(tip, GRAVITY / state.trunk.leg_length)
    else:
        state.force_bias = state.tilt_bias = ZERO
    return add(linear, state.force_bias), add(angular, state.tilt_bias)


@kernel
def attainable_wrench(state: State, wanted: Pair) -> Pair:
    """The wrench B·y nearest to `wanted` that the grounded feet can exert, with B = P·L.

    y = (Bᵀ·C·B)⁻¹·Bᵀ·C·wanted. For the cost C = M⁻¹ this is the paper's input u_V put into its
    model V̇ = f_V + Ψ·D⁻¹·u_V, after the terms in Q·h cancel; Bᵀ·C·B is its −Φ⁻¹. A `drift_cost`
    under 1 makes horizontal force cheap, so that two feet hold height and attitude and let the
    body drift across their line, for the next foothold to catch.
    """
    factors = state.factors
    for row in range(factors.rank):
        weighted = _cost(state, halves(factors.basis[row]))
        factors.weights[row] = _power(weighted, wanted)
        for column in range(row + 1):
            factors.normal[row][column] = _power(weighted, halves(factors.basis[column]))
    _solve_normal(factors)
    force = moment = ZERO
    for row in range(factors.rank):
        linear, angular = halves(factors.basis[row])
        force = add_scaled(force, linear, factors.weights[row])
        moment = add_scaled(moment, angular, factors.weights[row])
    return force, moment


@kernel
def _cost(state: State, wrench: Pair) -> Pair:
    drift, trunk = state.tuning.drift_cost, state.trunk
    return (
        scale(times_each(wrench[0], (drift, drift, 1.0)), 1.0 / trunk.mass),
        in_world(state.body.rotation, trunk.inverse_inertia, wrench[1]),
    )


@kernel
def _power(twist: Pair, wrench: Pair) -> float:
    return dot(twist[0], wrench[0]) + dot(twist[1], wrench[1])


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
