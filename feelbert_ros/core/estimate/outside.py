"""The outside wrench on the trunk, from a momentum observer on the whole body.

What moves the trunk and swings the legs, less what the feet give, came from somewhere else: a hand,
a leash, a payload, or an arm. Body axes, about G.
"""

import math

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.estimate.momentum import Loads
from feelbert_ros.core.maths.kinematics import Shapes
from feelbert_ros.core.maths.scalars import GRAVITY, clamp
from feelbert_ros.core.maths.vectors import Mat3, Spatial, cross, flat, shorten, with_z
from feelbert_ros.core.model.trunk import Trunk
from feelbert_ros.core.sense.imu import Attitude
from feelbert_ros.core.sense.joints import Readings

# What the body answers at the most, in weights and weights·L. It yields to more.
MOST_LEVEL, MOST_LOAD, MOST_LIFT, MOST_MOMENT = 0.35, 0.7, 0.1, 0.3


class DisturbanceObserver(Parameters):
    """Its steady part is what the body bears, and leans into."""

    time_constant: float = tuned("√(L/g)", 0.8, 8.0, "of that part", off=math.inf)


class Outside(Record):
    motion: Spatial  # the specific force and the spin, low-passed as the feet's forces are
    sudden: Spatial
    steady: Spatial


@kernel
def observe_outside(
    outside: Outside,
    loads: Loads,
    readings: Readings,
    shapes: Shapes,
    attitude: Attitude,
    trunk: Trunk,
    dt: float,
) -> None:
    """W = M·V̇ + the legs' recoil − Σ(F, GE × F)."""
    measured = Spatial(attitude.specific_force, attitude.spin_in_body)
    change = 1.0 / (dt + loads.time_constant) * (measured - outside.motion)
    outside.motion += dt * change
    force, moment = trunk.mass * outside.motion.linear, trunk.inertia @ change.angular
    for reading, shape, load in zip(readings, shapes, loads.legs):
        acceleration = reading.columns.T @ load.acceleration
        force += shape.recoil_force @ acceleration - load.force
        moment += shape.recoil_moment @ acceleration - cross(reading.centre, load.force)
    outside.sudden = Spatial(force, moment)
    share = dt / (dt + DisturbanceObserver.time_constant * trunk.natural_time)
    outside.steady += share * (outside.sudden - outside.steady)


@kernel
def borne_wrench(outside: Outside, rotation: Mat3, trunk: Trunk, barred: bool) -> Spatial:
    """In world axes: what the body answers of the steady wrench. It does not lean on a wall."""
    weight, force = trunk.mass * GRAVITY, rotation @ outside.steady.linear
    level = shorten(flat(force), 0.0 if barred else MOST_LEVEL * weight)
    load = clamp(force.z, -MOST_LOAD * weight, MOST_LIFT * weight)
    moment = shorten(rotation @ outside.steady.angular, MOST_MOMENT * weight * trunk.leg_length)
    return Spatial(with_z(level, load), moment)
