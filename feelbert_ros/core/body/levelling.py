"""Keeps a trunk level with the IMU alone: on servos over a floor that tilts, or in a soft rise."""

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.core.estimate.ground import Ground, height_at
from feelbert_ros.core.estimate.state_estimator import Estimate
from feelbert_ros.core.feet.gait import Feet
from feelbert_ros.core.maths.kinematics import LegShape
from feelbert_ros.core.maths.scalars import clamp
from feelbert_ros.core.maths.vectors import UP, Vec3, cross, dot, flat, shorten, with_z
from feelbert_ros.core.model.body import Body
from feelbert_ros.core.model.trunk import Trunk
from feelbert_ros.core.sense.imu import Attitude


class Levelling(Parameters):
    """Keeps a trunk level that does not balance."""

    rate: float = tuned("√(g/L)", 0.1, 1.5, "of following the floor", off=0.0)
    stepping: float = tuned("1", 0.05, 1.0, "of that while it steps, or it would feed the rocking")
    steepest: float = tuned("1", 0.2, 0.6, "slope that it follows")
    righting: float = tuned("1/L", 2.0, 30.0, "of its load, that a low soft leg adds", off=0.0)


@kernel
def levelling_share(shape: LegShape, attitude: Attitude, trunk: Trunk) -> float:
    """The leg under the corner that is low, or sinks, takes more of the weight."""
    up = attitude.up + 0.3 * trunk.natural_time * cross(attitude.up, attitude.spin_in_body)
    return clamp(1.0 - Levelling.righting * dot(up, flat(shape.wheel)) / trunk.leg_length, 0.0, 2.0)


@kernel
def tilt_with_estimate(
    ground: Ground,
    feet: Feet,
    body: Body,
    estimate: Estimate,
    trunk: Trunk,
    stepping: bool,
    dt: float,
) -> None:
    """A trunk that is tilted from the model's stands on a floor that is tilted from the plan's.

    So the plan's floor is tilted about G, with the feet on it, and the legs take up the difference.
    """
    miss = estimate.angles - body.angles
    rate = Levelling.stepping * Levelling.rate if stepping else Levelling.rate
    share = min(1.0, rate * dt / trunk.natural_time)
    slope = ground.slope + share * (body.heading @ Vec3(-miss.pitch, miss.roll, 0.0))
    slope = shorten(slope, Levelling.steepest)
    change, pivot = slope - ground.slope, body.position
    for foot in feet:
        foot.position += dot(change, foot.position - pivot) * UP
        foot.start += dot(change, foot.start - pivot) * UP
        foot.target += dot(change, foot.target - pivot) * UP
    ground.point, ground.slope = with_z(pivot, height_at(ground, pivot)), slope
