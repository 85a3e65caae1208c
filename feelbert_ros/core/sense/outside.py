"""The outside wrench on the trunk, from a disturbance observer.

What moves the trunk and swings the legs, less what the feet give, came from somewhere else: a hand,
a leash, a payload, or an arm. Body axes, about G.
"""

import math
from typing import Annotated

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.kinematics import Shapes
from feelbert_ros.core.maths.scalars import GRAVITY, clamp
from feelbert_ros.core.maths.vectors import (
    NOTHING,
    Mat3,
    Spatial,
    Vec3,
    cross,
    flat,
    shorten,
    with_z,
)
from feelbert_ros.core.model.trunk import Trunk
from feelbert_ros.core.sense.imu import Attitude
from feelbert_ros.core.sense.joints import Readings
from feelbert_ros.core.sense.loads import Loads


class DisturbanceObserver(Parameters):
    """Its steady part is what the body bears, and leans into."""

    time_constant: float = tuned("√(L/g)", 0.8, 8.0, "of that part", off=math.inf)
    most_level: float = tuned("weights", 0.1, 0.5, "that it leans into", off=0.0)
    most_load: float = tuned("weights", 0.3, 1.0, "that it bears")
    most_moment: float = tuned("weights·L", 0.1, 0.5, "that it bears", off=0.0)


MOST_LIFT = 0.1  # weights that it gives up to hands which lift it


class Outside(Record):
    seated: bool  # the next two are of the last tick
    spin: Vec3
    velocities: Annotated[list[Vec3], 4]  # of the feet on the body
    sudden: Spatial  # in this tick; noisy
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
    force = trunk.mass * attitude.thrust_in_body
    moment = trunk.inertia @ ((attitude.spin_in_body - outside.spin) / dt)
    for leg in range(4):
        reading, shape, pushed = readings[leg], shapes[leg], loads.legs[leg].force
        acceleration = (reading.centre_velocity - outside.velocities[leg]) / dt
        outside.velocities[leg] = reading.centre_velocity
        force += shape.recoil_force @ acceleration - pushed
        moment += shape.recoil_moment @ acceleration - cross(reading.centre, pushed)
    if outside.seated:
        step = dt * trunk.natural_speed / trunk.leg_length
        outside.sudden = Spatial(force, moment)
        share = step / (step + DisturbanceObserver.time_constant)
        outside.steady += share * (outside.sudden - outside.steady)
    outside.spin, outside.seated = attitude.spin_in_body, True


@kernel
def forget_outside(outside: Outside) -> None:
    outside.seated, outside.sudden, outside.steady = False, NOTHING, NOTHING


@kernel
def borne_wrench(outside: Outside, rotation: Mat3, trunk: Trunk) -> Spatial:
    """In world axes: as much of the steady wrench as the body should answer. It yields to more."""
    weight, force = trunk.mass * GRAVITY, rotation @ outside.steady.linear
    level = shorten(flat(force), DisturbanceObserver.most_level * weight)
    load = clamp(force.z, -DisturbanceObserver.most_load * weight, MOST_LIFT * weight)
    most = DisturbanceObserver.most_moment * weight * trunk.leg_length
    return Spatial(with_z(level, load), shorten(rotation @ outside.steady.angular, most))
