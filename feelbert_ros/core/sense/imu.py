"""The IMU's reading: checked, then put into the body's terms."""

import math

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.rotations import from_quaternion, to_euler
from feelbert_ros.core.maths.scalars import wrap
from feelbert_ros.core.maths.vectors import ZERO, Mat3, Vec3, product
from feelbert_ros.core.model.ports import IMU_DOUBTED, IMU_IGNORED, NO_DOUBT, Inputs
from feelbert_ros.core.sense.imu_checks import (
    Doubts,
    check_gravity,
    check_gyro,
    is_doubted,
    likely_mistake,
)
from feelbert_ros.core.sense.plausible import is_usable

FROZEN = 0.1  # seconds of the very same reading, while stepping
BRIEF = 0.055  # seconds between readings, over which the gyro can be integrated
TIPPED = math.cos(1.1)  # of the trunk's tilt, in a fall
UPSIDE_DOWN = math.cos(2.2)
FALL_TIME = 0.025
YAW_JUMP = 0.1  # rad a tick, beyond what the gyro saw


class Attitude(Record):
    valid: bool
    angles: Vec3  # its yaw is the IMU's own
    yaw_change: float
    spin_in_body: Vec3
    specific_force: Vec3  # acceleration less gravity
    up: Vec3  # in body axes
    age: float  # seconds since the reading changed
    frozen_time: float
    tipped_time: float
    misordered: bool
    doubts: Doubts


@kernel
def read_imu(
    attitude: Attitude, inputs: Inputs, mount: Mat3, stepping: bool, borne: float, dt: float
) -> int:
    """One with no orientation, absurd values, frozen or in doubt counts as absent. Any warning."""
    was_valid, attitude.valid, doubts = attitude.valid, False, attitude.doubts
    first = attitude.up == ZERO
    attitude.age += FROZEN if first else dt
    if not inputs.has_imu:
        attitude.tipped_time = 0.0
        return 0
    if not is_usable(inputs):
        return IMU_IGNORED if attitude.tipped_time == 0.0 else 0
    rotation = product(from_quaternion(inputs.orientation), mount.T)
    angles = to_euler(rotation)
    spin, force = mount @ inputs.angular_velocity, mount @ inputs.linear_acceleration
    by_gyro = (rotation @ spin).z * dt
    surprise = wrap(angles.yaw - attitude.angles.yaw - by_gyro)
    steady = abs(surprise) < YAW_JUMP
    if (angles, spin, force) != (attitude.angles, attitude.spin_in_body, attitude.specific_force):
        jumped = not steady and abs(wrap(angles.yaw - attitude.angles.yaw)) > YAW_JUMP
        check_gyro(doubts, rotation, spin, attitude.age < BRIEF and not jumped, attitude.age)
        attitude.frozen_time = attitude.age = 0.0
    elif stepping:
        attitude.frozen_time += dt
    check_gravity(doubts, rotation.z, force, borne, dt)
    attitude.yaw_change = by_gyro + (surprise if was_valid and steady else 0.0)
    attitude.angles, attitude.spin_in_body, attitude.specific_force = angles, spin, force
    attitude.up = rotation.z

    # Upside down from the start, over an upright accelerometer: that is a quaternion with w first.
    if first:
        attitude.misordered = rotation.z.z < UPSIDE_DOWN and force.z > 0.0
    attitude.misordered = attitude.misordered and doubts.weightless
    tipped = rotation.z.z < TIPPED and not attitude.misordered
    attitude.tipped_time = attitude.tipped_time + dt if tipped else 0.0
    if tipped:
        return 0
    attitude.valid = attitude.frozen_time < FROZEN and not is_doubted(doubts)
    doubted = 0 if likely_mistake(doubts) == NO_DOUBT else IMU_DOUBTED
    return IMU_IGNORED if attitude.frozen_time >= FROZEN else doubted


@kernel
def has_fallen(attitude: Attitude) -> bool:
    return attitude.tipped_time > FALL_TIME
