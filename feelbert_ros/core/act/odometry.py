"""The root link's pose and twist, as reported, and their variances."""

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.estimate.ground import Ground, height_at
from feelbert_ros.core.estimate.kalman import POSITION, VELOCITY, Kalman
from feelbert_ros.core.estimate.state_estimator import Estimate
from feelbert_ros.core.estimate.treads import FLAT
from feelbert_ros.core.maths.rotations import from_euler
from feelbert_ros.core.maths.scalars import TINY, square
from feelbert_ros.core.maths.vectors import ONES, UP, Spatial, Vec3, cross, norm, with_z
from feelbert_ros.core.model.body import Body
from feelbert_ros.core.model.ports import Outputs
from feelbert_ros.core.model.style import BLIND, IMAGINED
from feelbert_ros.core.model.trunk import Trunk

# What the filter takes as known, or as white noise, and is not. Deviations, with an IMU / without.
SCALE = (0.04, 0.12)  # of the way walked
YAW_DRIFT = (0.003, 0.05)  # rad for each rad, or each L, of the feet's way
TILT = (0.03, 0.07)  # rad
SPIN = (0.4, 0.8)  # rad/s while it steps, and a tenth of that at rest
HEIGHT = 0.05  # L


class Odometer(Record):
    strayed: Vec3  # deviations that build up along the way: of x and y, of z, and of the yaw


@kernel
def report_pose(
    outputs: Outputs,
    drift: float,
    body: Body,
    estimate: Estimate,
    ground: Ground,
    trunk: Trunk,
    style: int,
    dt: float,
) -> None:
    """The pose at the end of the tick. Its yaw is not wrapped.

    A blind model only drifts with the estimate, so there it is the estimate, moved on by its step.
    """
    position, angles, rotation = body.position, body.angles, body.rotation
    velocity, spin, floor = body.velocity, body.spin, height_at(ground, body.position)
    if style != IMAGINED:
        velocity, spin = estimate.velocity, estimate.spin
    if style == BLIND:
        position = with_z(estimate.position + dt * body.velocity, position.z - estimate.sag)
        angles = estimate.angles + dt * body.rates
        rotation = from_euler(angles)
    lever = rotation @ trunk.centre
    outputs.pose = Spatial(position - lever - drift * UP, angles)
    outputs.twist = Spatial(rotation.T @ (velocity - cross(spin, lever)), rotation.T @ spin)
    outputs.ground_height = floor - drift


@kernel
def report_variances(
    outputs: Outputs,
    odometer: Odometer,
    kalman: Kalman,
    slope: Vec3,
    has_imu: bool,
    stepping: bool,
    trunk: Trunk,
    dt: float,
) -> None:
    """The filter's, and on top of them the errors that do not average out. x and y are alike."""
    kind, (velocity, spin), strayed = int(not has_imu), outputs.twist, odometer.strayed
    speed = stepping * norm(velocity)
    turned = YAW_DRIFT[kind] * (speed / trunk.leg_length + stepping * abs(spin.z))
    climbed = SCALE[kind] * speed * (norm(slope) > FLAT)
    odometer.strayed += dt * Vec3((SCALE[kind] + min(strayed.z, 1.0)) * speed, climbed, turned)
    level = kalman.covariance[POSITION][POSITION].x + square(strayed.x)
    place = Vec3(level, level, square(HEIGHT * trunk.leg_length + strayed.y))
    tilt, wobble = square(TILT[kind]), SPIN[kind] * (1.0 if stepping else 0.1)
    outputs.pose_variance = Spatial(place + TINY * ONES, Vec3(tilt, tilt, tilt + square(strayed.z)))
    missed = kalman.covariance[VELOCITY][VELOCITY] + square(SCALE[kind] * speed) * ONES
    outputs.twist_variance = Spatial(missed, square(wobble) * ONES)
