"""The body's dynamical model: a rigid body, moved by a wrench at G. World axes."""

from feelbert_ros.core.kernel import kernel
from feelbert_ros.core.maths.rotations import from_euler, heading_of, rates_of, spin_drift, spin_of
from feelbert_ros.core.maths.vectors import (
    GRAVITY,
    UP,
    Mat3,
    Vec3,
    add_scaled,
    apply,
    apply_transposed,
    cross,
    scale,
    sub,
)
from feelbert_ros.core.model import Trunk
from feelbert_ros.core.state import Body

Pair = tuple[Vec3, Vec3]  # linear, then angular


@kernel
def in_world(rotation: Mat3, tensor: Mat3, a: Vec3) -> Vec3:
    """R·tensor·Rᵀ·a."""
    return apply(rotation, apply(tensor, apply_transposed(rotation, a)))


@kernel
def gyroscopic_moment(trunk: Trunk, rotation: Mat3, spin: Vec3) -> Vec3:
    """ω × I·ω."""
    return cross(spin, in_world(rotation, trunk.inertia, spin))


@kernel
def wrench_for(trunk: Trunk, body: Body, acceleration: Pair) -> Pair:
    """Inverse dynamics: the contact wrench M·V̇ − h that gives q̈₀, with ω̇ = E·φ̈ + Ė·φ̇."""
    linear, euler = acceleration
    angular = add_scaled(spin_of(body.rotation, euler), spin_drift(body.rotation, body.rates), 1.0)
    moment = in_world(body.rotation, trunk.inertia, angular)
    return (
        scale(add_scaled(linear, UP, GRAVITY), trunk.mass),
        add_scaled(moment, gyroscopic_moment(trunk, body.rotation, body.spin), 1.0),
    )


@kernel
def acceleration_under(trunk: Trunk, body: Body, wrench: Pair) -> Pair:
    """Forward dynamics: the inverse of `wrench_for`."""
    force, moment = wrench
    net = sub(moment, gyroscopic_moment(trunk, body.rotation, body.spin))
    angular = in_world(body.rotation, trunk.inverse_inertia, net)
    return (
        add_scaled(scale(force, 1.0 / trunk.mass), UP, -GRAVITY),
        rates_of(body.rotation, sub(angular, spin_drift(body.rotation, body.rates))),
    )


@kernel
def integrate(body: Body, acceleration: Pair, dt: float) -> None:
    """One step of semi-implicit Euler."""
    body.velocity = add_scaled(body.velocity, acceleration[0], dt)
    body.position = add_scaled(body.position, body.velocity, dt)
    body.rates = add_scaled(body.rates, acceleration[1], dt)
    orient(body, add_scaled(body.angles, body.rates, dt))


@kernel
def orient(body: Body, angles: Vec3) -> None:
    """Set φ, and all that follows from it."""
    body.angles = angles
    body.rotation = from_euler(angles)
    body.heading = heading_of(body.rotation)
    body.spin = spin_of(body.rotation, body.rates)
