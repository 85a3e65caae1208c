"""The IMU's reading: checked, then put into the body's terms."""

import math

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.rotations import from_quaternion, to_euler
from feelbert_ros.core.maths.scalars import wrap
from feelbert_ros.core.maths.vectors import Mat3, Vec3, product
from feelbert_ros.core.model.ports import IMU_IGNORED, Inputs
from feelbert_ros.core.sense.plausible import is_sane

FROZEN = 0.1  # seconds of the very same reading, while stepping
TIPPED = math.cos(1.1)  # of the trunk's tilt, in a fall
FALL_TIME = 0.025
YAW_JUMP = 0.1  # rad a tick, beyond what the gyro saw


class Attitude(Record):
    valid: bool
    angles: Vec3  # its yaw is the IMU's own
    yaw_change: float
    spin_in_body: Vec3
    thrust_in_body: Vec3  # acceleration less gravity
    frozen_time: float
    tipped_time: float


@kernel
def read_imu(attitude: Attitude, inputs: Inputs, mount: Mat3, stepping: bool, dt: float) -> int:
    """An IMU with no orientation, with absurd values, or frozen, counts as absent. Any warning."""
    was_valid, attitude.valid = attitude.valid, False
    if not inputs.has_imu:
        attitude.tipped_time = 0.0
        return 0
    x, y, z, w = inputs.orientation
    oriented = 1e-12 < x * x + y * y + z * z + w * w < 1e24
    if oriented and is_sane(inputs.angular_velocity) and is_sane(inputs.linear_acceleration):
        rotation = product(from_quaternion(inputs.orientation), mount.T)
        attitude.tipped_time = attitude.tipped_time + dt if rotation.z.z < TIPPED else 0.0
        angles = to_euler(rotation)
        spin, thrust = mount @ inputs.angular_velocity, mount @ inputs.linear_acceleration
        last = (attitude.angles, attitude.spin_in_body, attitude.thrust_in_body)
        if (angles, spin, thrust) != last:
            attitude.frozen_time = 0.0
        elif stepping:
            attitude.frozen_time += dt
        by_gyro = (rotation @ spin).z * dt
        surprise = wrap(angles.yaw - attitude.angles.yaw - by_gyro) if was_valid else 0.0
        attitude.yaw_change = by_gyro + (surprise if abs(surprise) < YAW_JUMP else 0.0)
        attitude.angles, attitude.spin_in_body, attitude.thrust_in_body = angles, spin, thrust
        attitude.valid = attitude.frozen_time < FROZEN and attitude.tipped_time == 0.0
    return IMU_IGNORED if not attitude.valid and attitude.tipped_time == 0.0 else 0


@kernel
def has_fallen(attitude: Attitude) -> bool:
    return attitude.tipped_time > FALL_TIME
