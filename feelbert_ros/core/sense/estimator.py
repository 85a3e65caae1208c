"""The body's motion, from the planted feet and, if there is one, the IMU."""

import math
from typing import Annotated

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.rotations import from_euler
from feelbert_ros.core.maths.scalars import GRAVITY, TINY, clamp
from feelbert_ros.core.maths.vectors import (
    UP,
    ZERO,
    FourPoints,
    Mat3,
    Vec3,
    cross,
    dot,
    flat,
    lerp,
    shorten,
    with_z,
)
from feelbert_ros.core.model.body import Body
from feelbert_ros.core.model.style import Style
from feelbert_ros.core.model.trunk import Trunk
from feelbert_ros.core.sense.contacts import Contacts
from feelbert_ros.core.sense.drift import follow_tilt, yaw_correction
from feelbert_ros.core.sense.imu import Attitude
from feelbert_ros.core.sense.joints import Encoders, Readings

FASTEST = 10.0  # m/s


class StateEstimator(Parameters):
    """The complementary filter."""

    jolt: float = tuned("g", 2.0, 8.0, "beyond which an impact is clipped", off=math.inf)
    sag: float = tuned("L", 0.001, 0.005, "that shows legs to bear weight")
    leg_rate: float = tuned("1/s", 5.0, 50.0, "at which the velocity follows the legs")
    gate: float = tuned(
        "√(g·L)", 0.1, 1.0, "by which they may differ from the accelerometer", off=math.inf
    )
    slip: float = tuned(
        "√(g·L)", 0.05, 0.5, "beyond which their velocity counts for less", off=math.inf
    )
    sink: float = tuned("√(g·L)", 0.03, 0.4, "and their height", off=math.inf)
    giving: float = tuned(
        "√(g·L)", 0.02, 0.3, "and one foot among others, on the way down", off=math.inf
    )
    other_ways: float = tuned(
        "1", 0.0, 0.5, "how much its other motion counts towards that", off=0.0
    )


class Estimate(Record):
    """The body as the sensors see it, in the world frame."""

    position: Vec3
    velocity: Vec3
    angles: Vec3
    rotation: Mat3
    spin: Vec3
    arms: Annotated[list[Vec3], 4]  # GE of each foot
    imu_velocity: Vec3
    on_feet: bool  # a foot is planted
    sag: float  # of the height that the planted feet give, below the model's
    bearing: float  # 1 once the legs are seen to carry weight


@kernel
def estimate_attitude(
    estimate: Estimate,
    attitude: Attitude,
    readings: Readings,
    contacts: Contacts,
    model: Body,
    foot_radius: float,
    stepping: bool,
    dt: float,
) -> None:
    """The IMU's, less its drift. Without one, the model's tilt, and the planted feet's yaw."""
    yaw, drift, expected = estimate.angles.yaw, attitude.drift, model.rates.yaw
    follow_tilt(drift, attitude.up, attitude.thrust_in_body, attitude.valid and not stepping, dt)
    if attitude.valid:
        estimate.angles = with_z(attitude.angles - drift.tilt, yaw + attitude.yaw_change)
        expected = 0.0
    else:
        estimate.angles = with_z(model.angles, yaw)
    if not (attitude.valid and stepping):
        turned = _turn_on_feet(estimate, readings, contacts, foot_radius, expected, dt)
        estimate.angles += (yaw_correction(drift, turned, dt) if attitude.valid else turned) * UP
    estimate.rotation = from_euler(estimate.angles)
    estimate.spin = estimate.rotation @ attitude.spin_in_body if attitude.valid else model.spin


@kernel
def estimate_travel(
    estimate: Estimate,
    attitude: Attitude,
    encoders: Encoders,
    contacts: Contacts,
    holds: FourPoints,
    model: Body,
    trunk: Trunk,
    descent: float,
    dt: float,
) -> None:
    """A planted foot is still, so G moves by −Δ(R·GE), averaged over those feet.

    Summed over a stance those changes telescope, so that noise causes no drift. The velocity is
    a complementary filter: the accelerometer for quick changes, the legs for slow ones. `descent`
    is 1 on the way down steep stairs.
    """
    imu_swirl = cross(estimate.spin, estimate.rotation @ trunk.imu_lever)
    velocity = estimate.velocity
    if attitude.valid:
        acceleration = shorten(
            estimate.rotation @ attitude.thrust_in_body - GRAVITY * UP,
            StateEstimator.jolt * GRAVITY,
        )
        velocity = estimate.imu_velocity + dt * acceleration - imu_swirl

    doubt = descent / (StateEstimator.giving * trunk.natural_speed) ** 2
    moved, by_legs, height = _leg_odometry(
        estimate, encoders.legs, contacts, holds, trunk.foot_radius, velocity, doubt, dt
    )
    if estimate.on_feet:
        if attitude.valid:  # a foot that slips or bounces is believed only so far
            gate = StateEstimator.gate * trunk.natural_speed
            miss = by_legs - velocity
            by_legs = velocity + miss / (
                1.0 + dot(miss, miss) / (StateEstimator.slip * trunk.natural_speed) ** 2
            )
            sinking = (miss.z / (StateEstimator.sink * trunk.natural_speed)) ** 2
            moved = with_z(moved, moved.z + (dt * velocity.z - moved.z) * sinking / (1.0 + sinking))
            moved = dt * velocity + shorten(moved - dt * velocity, 2.0 * gate * dt)
        news = encoders.interval if attitude.valid else dt
        velocity = lerp(velocity, by_legs, min(1.0, StateEstimator.leg_rate * news))
        estimate.position += moved
        if not attitude.valid:
            estimate.position = with_z(estimate.position, height)
        estimate.sag = model.position.z - height
    else:
        velocity = velocity if attitude.valid else model.velocity
        estimate.position += dt * velocity
    estimate.velocity = shorten(velocity, FASTEST)
    estimate.imu_velocity = estimate.velocity + imu_swirl


@kernel
def weigh(estimate: Estimate, style: Style, stepping: bool, leg_length: float, dt: float) -> None:
    """Legs that give under the body carry it. Those of a kinematic simulator do not."""
    if estimate.on_feet and style.surely_loaded:
        estimate.bearing = 1.0
    elif estimate.on_feet and stepping:
        sag = abs(estimate.sag) if style.loses_sag else estimate.sag
        gives = sag / (StateEstimator.sag * leg_length) - 0.5
        estimate.bearing = clamp(estimate.bearing + gives * dt, 0.0, 1.0)


@kernel
def seat_estimate(estimate: Estimate, readings: Readings, model: Body) -> None:
    """At rest, where the model is."""
    estimate.position, estimate.angles = model.position, model.angles
    estimate.velocity = estimate.imu_velocity = estimate.spin = ZERO
    for leg in range(4):
        estimate.arms[leg] = model.rotation @ readings[leg].centre


@kernel
def _rolled(estimate: Estimate, shank_turn: Vec3, foot_radius: float, dt: float) -> Vec3:
    """A round foot that bears weight rolls as its shank turns, by Δθ × ζ·k. World axes."""
    return foot_radius * estimate.bearing * cross(shank_turn + dt * estimate.spin, UP)


@kernel
def _leg_odometry(
    estimate: Estimate,
    readings: Readings,
    contacts: Contacts,
    holds: FourPoints,
    foot_radius: float,
    expected: Vec3,
    doubt: float,
    dt: float,
) -> tuple[Vec3, Vec3, float]:
    """The displacement, velocity and height that the planted feet give G.

    With `doubt`, a foot counts for less the further it is from giving the `expected` velocity.
    """
    rotation = estimate.rotation
    count, moved, velocity, height = 0.0, ZERO, ZERO, 0.0
    for leg in range(4):
        reading = readings[leg]
        arm = rotation @ reading.centre
        if contacts[leg].planted:
            rolled = _rolled(estimate, rotation @ reading.shank_turn, foot_radius, dt)
            swept = cross(estimate.spin, arm) + rotation @ reading.centre_velocity
            miss = rolled / dt - swept - expected
            trust = 1.0 / (
                1.0 + doubt * (max(miss.z, 0.0) ** 2 + StateEstimator.other_ways * dot(miss, miss))
            )
            count += trust
            moved += trust * (rolled - (arm - estimate.arms[leg]))
            velocity += trust * (rolled / dt - swept)
            height += trust * (holds[leg].z + foot_radius - arm.z)
        estimate.arms[leg] = arm
    estimate.on_feet = count > 0
    share = 1.0 / max(count, TINY)
    return share * moved, share * velocity, share * height


@kernel
def _turn_on_feet(
    estimate: Estimate,
    readings: Readings,
    contacts: Contacts,
    foot_radius: float,
    expected_rate: float,
    dt: float,
) -> float:
    """The change of yaw that best lays the planted feet back where they were."""
    rotation = from_euler(estimate.angles)
    count, now, before = 0, ZERO, ZERO
    sine = cosine = 0.0
    for leg in range(4):
        if contacts[leg].planted:
            rolled = _rolled(estimate, rotation @ readings[leg].shank_turn, foot_radius, dt)
            arm, last = flat(rotation @ readings[leg].centre), flat(estimate.arms[leg] + rolled)
            count, now, before = count + 1, now + arm, before + last
            sine += cross(arm, last).z
            cosine += dot(arm, last)
    if count < 2:
        return expected_rate * dt
    return math.atan2(sine - cross(now, before).z / count, cosine - dot(now, before) / count)
