"""A motor that takes a torque goes wherever that leads, so the torque must mind the limits too."""

import math

from feelbert_ros.compiler.kernel import formula, kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.core.maths.each import bound_each, clamp_each, over_each
from feelbert_ros.core.maths.kinematics import LegShape
from feelbert_ros.core.maths.scalars import clamp
from feelbert_ros.core.maths.vectors import ONES, ZERO, Vec3


class JointRestraint(Parameters):
    """Keeps a joint that takes a torque within its limits."""

    braking: float = tuned("reaction times", 1.0, 4.0, "in which a joint stops at its range's end")
    plunge_speed: float = tuned("√(g·L)", 0.1, 0.6, "of a foot in the air", off=math.inf)


@formula
def speed_band(shape: LegShape, angles: Vec3, reaction: float) -> tuple[Vec3, Vec3]:
    """The least and the greatest velocity from which each joint can still stop in its range."""
    rate, top = 1.0 / (JointRestraint.braking * reaction), shape.max_speed
    low, high = rate * (shape.working_lower - angles), rate * (shape.working_upper - angles)
    return bound_each(low, top), bound_each(high, top)


@formula
def haste_of(velocity: Vec3, top: Vec3) -> Vec3:
    """0 up to half of a joint's top speed, and 1 from 5/6 of it.

    A hasty joint gets all of its damping. That works inside the motor, so it checks an overshoot
    sooner than the next tick could.
    """
    shares = abs(over_each(velocity, top))
    return clamp_each(3.0 * shares - 1.5 * ONES, ZERO, ONES)


@kernel
def footing_of(descent: float, natural_speed: float) -> float:
    """The share of its force for a stance foot that descends so fast: it has met no ground."""
    return clamp(2.0 - descent / (JointRestraint.plunge_speed * natural_speed), 0.0, 1.0)
