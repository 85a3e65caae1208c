"""A motor that takes a torque goes wherever that leads, so the torque must mind the limits too."""

from feelbert_ros.compiler.kernel import formula, kernel
from feelbert_ros.core.maths.kinematics import LegShape
from feelbert_ros.core.maths.scalars import clamp
from feelbert_ros.core.maths.vectors import ONES, ZERO, Vec3, bound_each, clamp_each

BRAKING = 1.7  # reaction times over which a joint comes to the end of its range
PLUNGE = 0.25  # a Froude number


@formula
def speed_band(shape: LegShape, angles: Vec3, reaction: float) -> tuple[Vec3, Vec3]:
    """The least and the greatest velocity from which each joint can still stop in its range."""
    return (
        bound_each((shape.working_lower - angles) / (BRAKING * reaction), shape.max_speed),
        bound_each((shape.working_upper - angles) / (BRAKING * reaction), shape.max_speed),
    )


@formula
def haste_of(velocity: Vec3, top: Vec3) -> Vec3:
    """0 up to half of a joint's top speed, and 1 from 5/6 of it.

    A hasty joint gets all of its damping. That works inside the motor, so it checks an overshoot
    sooner than the next tick could.
    """
    shares = abs(Vec3(velocity.x / top.x, velocity.y / top.y, velocity.z / top.z))
    return clamp_each(3.0 * shares - 1.5 * ONES, ZERO, ONES)


@kernel
def footing_of(descent: float, natural_speed: float) -> float:
    """The share of its force for a stance foot that descends so fast: it has met no ground."""
    return clamp(2.0 - descent / (PLUNGE * natural_speed), 0.0, 1.0)
