"""The Body Dynamical Model: a rigid body, moved by a wrench at G. World axes."""

from feelbert_ros.compiler.kernel import formula, kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths import rotations
from feelbert_ros.core.maths.rotations import Turn, from_euler, rates_of, spin_drift, spin_of
from feelbert_ros.core.maths.scalars import GRAVITY
from feelbert_ros.core.maths.vectors import UP, Mat3, Spatial, Vec3, cross
from feelbert_ros.core.model.trunk import Trunk


class Body(Record):
    """The pose q₀ and its rate. With the feet and the joints, the paper's 36 states."""

    position: Vec3  # G
    velocity: Vec3
    angles: Vec3  # φ
    rates: Vec3
    rotation: Mat3
    heading: Turn
    spin: Vec3  # ω


@formula
def in_world(rotation: Mat3, tensor: Mat3, a: Vec3) -> Vec3:
    """R·tensor·Rᵀ·a."""
    return rotation @ (tensor @ (rotation.T @ a))


@formula
def gyroscopic_moment(inertia: Mat3, rotation: Mat3, spin: Vec3) -> Vec3:
    """ω × I·ω."""
    return cross(spin, in_world(rotation, inertia, spin))


@formula
def wrench_for(trunk: Trunk, body: Body, acceleration: Spatial) -> Spatial:
    """Inverse dynamics: the contact wrench M·V̇ − h that gives q̈₀, with ω̇ = E·φ̈ + Ė·φ̇."""
    rotation, inertia = body.rotation, trunk.inertia
    angular = spin_of(rotation, acceleration.angular) + spin_drift(rotation, body.rates)
    moment = in_world(rotation, inertia, angular) + gyroscopic_moment(inertia, rotation, body.spin)
    return Spatial(trunk.mass * (acceleration.linear + GRAVITY * UP), moment)


@formula
def acceleration_under(trunk: Trunk, body: Body, wrench: Spatial) -> Spatial:
    """Forward dynamics: the inverse of `wrench_for`."""
    moment = wrench.angular - gyroscopic_moment(trunk.inertia, body.rotation, body.spin)
    angular = in_world(body.rotation, trunk.inverse_inertia, moment)
    angular = rates_of(body.rotation, angular - spin_drift(body.rotation, body.rates))
    return Spatial(wrench.linear / trunk.mass - GRAVITY * UP, angular)


@kernel
def integrate(body: Body, acceleration: Spatial, dt: float) -> None:
    """One step of semi-implicit Euler."""
    body.velocity += dt * acceleration.linear
    body.position += dt * body.velocity
    body.rates += dt * acceleration.angular
    orient(body, body.angles + dt * body.rates)


@kernel
def orient(body: Body, angles: Vec3) -> None:
    """Set φ, and all that follows from it."""
    body.angles = angles
    body.rotation = from_euler(angles)
    body.heading = rotations.heading_of(body.rotation)
    body.spin = spin_of(body.rotation, body.rates)
