"""The state estimator: the body's motion, from the feet that are down and any IMU."""

import math
from typing import Annotated

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.estimate import kalman as kf
from feelbert_ros.core.estimate.contact import ContactEstimator, Contacts, is_planted
from feelbert_ros.core.estimate.drift import Drift, follow_tilt, yaw_correction
from feelbert_ros.core.estimate.kalman import BIAS, FEET, POSITION, VELOCITY, Kalman
from feelbert_ros.core.maths.rotations import from_euler, turn_of
from feelbert_ros.core.maths.scalars import GRAVITY, square
from feelbert_ros.core.maths.vectors import UP, ZERO, Mat3, Vec3, cross, dot, flat, shorten, with_z
from feelbert_ros.core.model.body import Body
from feelbert_ros.core.model.trunk import Trunk
from feelbert_ros.core.sense.imu import Attitude
from feelbert_ros.core.sense.joints import Readings

FASTEST = 10.0  # m/s
JOLTED = 0.3  # √(g·L) that the velocity may change by in √(L/g), unknown to a robot with no IMU


class StateEstimator(Parameters):
    """The filter's noises. Each is what builds up in √(L/g)."""

    velocity: float = tuned("√(g·L)", 0.02, 0.3, "from the accelerometer")
    bias: float = tuned("g", 0.001, 0.03, "of the accelerometer", off=0.0)
    creep: float = tuned("L", 0.002, 0.04, "of a foot that is surely down")
    give: float = tuned("L", 0.0005, 0.02, "the error of a foot's place on the body, at any time")
    sag: float = tuned("L", 0.001, 0.005, "that shows legs to bear weight")
    slip: float = tuned("√(g·L)", 0.03, 0.5, "at which a foot's variance doubles", off=math.inf)
    rebound: float = tuned("1", 1.0, 300.0, "times its creep, upwards, as it lands", off=0.0)


class FootState(Record):
    """In world axes."""

    arm: Vec3  # GE
    rolled: Vec3  # how far a round foot has rolled in this tick
    velocity: Vec3  # over the ground, apart from that
    force: Vec3  # in weights; zero where the motors take no torque


class Estimate(Record):
    """The body as the sensors see it, in the world frame."""

    position: Vec3
    velocity: Vec3
    angles: Vec3
    rotation: Mat3
    spin: Vec3
    feet: Annotated[list[FootState], 4]
    swirl: Vec3  # the IMU's velocity about G
    sag: float  # of the trunk under its plan, by the planted feet
    rolling: float  # 1 once the feet are known to roll, which those of a kinematic plant do not
    drift: Drift
    kalman: Kalman


@kernel
def estimate_attitude(
    estimate: Estimate,
    attitude: Attitude,
    readings: Readings,
    contacts: Contacts,
    model: Body,
    stepping: bool,
    dt: float,
) -> None:
    """The IMU's, less its drift. Without one, the model's tilt, and the planted feet's yaw."""
    yaw, drift, expected = estimate.angles.yaw, estimate.drift, model.rates.yaw
    follow_tilt(drift, attitude.up, attitude.specific_force, attitude.valid and not stepping, dt)
    estimate.angles = with_z(model.angles, yaw)
    if attitude.valid:
        estimate.angles = with_z(attitude.angles - drift.tilt, yaw + attitude.yaw_change)
        expected = 0.0
    if not (attitude.valid and stepping):
        turned = _turn_on_feet(estimate, readings, contacts, expected * dt)
        estimate.angles += (yaw_correction(drift, turned, dt) if attitude.valid else turned) * UP
    estimate.rotation = from_euler(estimate.angles)
    estimate.spin = estimate.rotation @ attitude.spin_in_body if attitude.valid else model.spin
    estimate.kalman.mean[BIAS] = turn_of(estimate.angles.yaw - yaw) @ estimate.kalman.mean[BIAS]


@kernel
def roll_feet(estimate: Estimate, readings: Readings, foot_radius: float, dt: float) -> None:
    """A round foot that bears weight rolls as its shank turns, by Δθ × ζ·k."""
    for foot, reading in zip(estimate.feet, readings):
        turned = estimate.rotation @ reading.shank_turn + dt * estimate.spin
        foot.rolled = foot_radius * estimate.rolling * cross(turned, UP)


@kernel
def predict_body(
    estimate: Estimate, attitude: Attitude, readings: Readings, trunk: Trunk, dt: float
) -> None:
    """By the accelerometer, and without one at a steady velocity. Then the feet are placed.

    An impact may be over within the tick, so all that one reading adds may be wrong.
    """
    kalman, rotation, acceleration = estimate.kalman, estimate.rotation, estimate.kalman.mean[BIAS]
    swirl = cross(estimate.spin, rotation @ trunk.imu_lever)
    if attitude.valid:
        felt = rotation @ attitude.specific_force - GRAVITY * UP
        acceleration = felt - (swirl - estimate.swirl) / dt
    estimate.swirl, step = swirl, dt / trunk.natural_time
    noise = StateEstimator.velocity if attitude.valid else JOLTED
    kf.add_noise(kalman, VELOCITY, step * square(noise * trunk.natural_speed), 0.0)
    if attitude.valid:
        kf.add_noise(kalman, VELOCITY, square(dt) * dot(acceleration, acceleration), 0.0)
        kf.add_noise(kalman, BIAS, step * square(StateEstimator.bias * GRAVITY), 0.0)
    else:
        kf.reset(kalman, BIAS, acceleration, 0.0)
    kf.predict(kalman, acceleration, dt)
    for foot, reading in zip(estimate.feet, readings):
        foot.arm = rotation @ reading.centre
        swept = cross(estimate.spin, foot.arm) + rotation @ reading.centre_velocity
        foot.velocity = kalman.mean[VELOCITY] + swept - foot.rolled / dt


@kernel
def correct_body(
    estimate: Estimate,
    readings: Readings,
    contacts: Contacts,
    has_imu: bool,
    haste: float,
    trunk: Trunk,
    dt: float,
) -> None:
    """A foot may move the more, the less surely it is down, and the more it seems to slip.

    It sinks in as it lands and then comes up again, which would lower the body with each step.
    A stance in `haste` is too short to wait for that.
    """
    kalman, give = estimate.kalman, square(StateEstimator.give * trunk.leg_length)
    creep = dt / trunk.natural_time * square(StateEstimator.creep * trunk.leg_length)
    for leg in range(4):
        foot, firm = estimate.feet[leg], contacts[leg].firm
        if firm < 1e-3:
            kf.reset(kalman, FEET + leg, foot.arm, square(trunk.leg_length))
            continue
        slip = foot.velocity / (StateEstimator.slip * trunk.natural_speed)
        kalman.mean[FEET + leg] += foot.rolled
        fresh = has_imu * (1.0 - haste) * math.exp(-contacts[leg].since / ContactEstimator.settling)
        slides, rebounds = 1.0 + has_imu * dot(slip, slip), square(StateEstimator.rebound * fresh)
        kf.add_noise(kalman, FEET + leg, creep * slides / firm, creep * rebounds / firm)
        if readings[leg].interval > 0.0:
            kf.correct(kalman, FEET + leg, foot.arm, give)
    kalman.mean[VELOCITY] = shorten(kalman.mean[VELOCITY], FASTEST)
    estimate.position, estimate.velocity = kalman.mean[POSITION], kalman.mean[VELOCITY]


@kernel
def seat_estimate(estimate: Estimate, readings: Readings, model: Body, trunk: Trunk) -> None:
    """At rest, where the model is."""
    estimate.position, estimate.angles = model.position, model.angles
    estimate.rotation, estimate.kalman.mean[POSITION] = model.rotation, model.position
    estimate.velocity = estimate.swirl = estimate.spin = ZERO
    estimate.sag = 0.0
    kf.reset(estimate.kalman, VELOCITY, ZERO, square(StateEstimator.velocity * trunk.natural_speed))
    kf.reset(estimate.kalman, BIAS, ZERO, square(5.0 * StateEstimator.bias * GRAVITY))
    for leg in range(4):
        estimate.feet[leg].arm = model.rotation @ readings[leg].centre
        kf.reset(estimate.kalman, FEET + leg, estimate.feet[leg].arm, 0.0)


@kernel
def _turn_on_feet(
    estimate: Estimate, readings: Readings, contacts: Contacts, otherwise: float
) -> float:
    """The change of yaw that best lays the planted feet back where they were."""
    rotation = from_euler(estimate.angles)
    count, now, before, sine, cosine = 0, ZERO, ZERO, 0.0, 0.0
    for foot, reading, contact in zip(estimate.feet, readings, contacts):
        if is_planted(contact):
            arm, last = flat(rotation @ reading.centre), flat(foot.arm + foot.rolled)
            count, now, before = count + 1, now + arm, before + last
            sine += cross(arm, last).z
            cosine += dot(arm, last)
    if count < 2:
        return otherwise
    return math.atan2(sine - cross(now, before).z / count, cosine - dot(now, before) / count)
