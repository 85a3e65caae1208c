"""Encoders, contact sensors and an IMU: biased, noisy and late."""

import math
from typing import Annotated

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.rotations import Quaternion
from feelbert_ros.core.maths.scalars import TINY
from feelbert_ros.core.maths.vectors import Vec3, norm
from feelbert_ros.plants.hardware.motors import Twelve

KEPT = 128  # readings, and so the longest delay in ticks
BATCH, NOISES = 256, 33  # readings that noise is drawn for at a time, and the numbers of each

WRAP = 15 * 2**25  # a multiple of those, and of any usual `every`, at which the count goes back

Noise = Annotated[list[float], NOISES]
Four = Annotated[list[float], 4]


class Reading(Record):
    """It is laid out as the end of the controller's inputs."""

    angles: Twelve
    rates: Twelve
    contacts: Four
    orientation: Quaternion
    angular_velocity: Vec3
    linear_acceleration: Vec3


class Errors(Record):
    """Biases, and the deviations of Gaussian noise."""

    angle_offsets: Twelve
    tilt_bias: Vec3  # a rotation vector in the IMU's frame
    gyro_bias: Vec3
    accelerometer_bias: Vec3
    angle_noise: float
    rate_noise: float
    attitude_noise: float
    gyro_noise: float
    accelerometer_noise: float


class Sensing(Record):
    errors: Errors
    delay: int  # ticks
    every: int  # ticks between two readings of one leg
    staggered: bool  # the legs take turns, as on a slow bus
    frozen: Annotated[list[bool], 12]  # encoders that repeat their last number
    noise: Annotated[list[Noise], BATCH]
    taken: int  # readings so far
    readings: Annotated[list[Reading], KEPT]


@kernel
def take_reading(sensing: Sensing, true: Reading) -> None:
    errors, taken, noise = sensing.errors, sensing.taken, sensing.noise[sensing.taken % BATCH]
    reading, last = sensing.readings[taken % KEPT], sensing.readings[(taken - 1) % KEPT]
    for joint in range(12):
        angle = true.angles[joint] + errors.angle_offsets[joint] + errors.angle_noise * noise[joint]
        rate = true.rates[joint] + errors.rate_noise * noise[12 + joint]
        turn = taken + sensing.staggered * (joint // 3)
        if taken > 0 and turn % sensing.every != 0:
            angle, rate = last.angles[joint], last.rates[joint]
        reading.angles[joint] = last.angles[joint] if sensing.frozen[joint] else angle
        reading.rates[joint] = rate
    for leg in range(4):
        reading.contacts[leg] = true.contacts[leg]
    tilt = errors.tilt_bias + errors.attitude_noise * _three(noise, 24)
    reading.orientation = composed(true.orientation, _turn_by(tilt))
    spin, thrust = true.angular_velocity, true.linear_acceleration
    reading.angular_velocity = spin + errors.gyro_bias + errors.gyro_noise * _three(noise, 27)
    jitter = errors.accelerometer_noise * _three(noise, 30)
    reading.linear_acceleration = thrust + errors.accelerometer_bias + jitter
    sensing.taken = taken + 1 if taken < 2 * WRAP else taken + 1 - WRAP


@kernel
def report(sensing: Sensing, copy: Reading) -> None:
    """What reaches the controller now."""
    reading = sensing.readings[max(sensing.taken - 1 - sensing.delay, 0) % KEPT]
    for joint in range(12):
        copy.angles[joint], copy.rates[joint] = reading.angles[joint], reading.rates[joint]
    for leg in range(4):
        copy.contacts[leg] = reading.contacts[leg]
    copy.orientation, copy.angular_velocity = reading.orientation, reading.angular_velocity
    copy.linear_acceleration = reading.linear_acceleration


@kernel
def composed(a: Quaternion, b: Quaternion) -> Quaternion:
    """The turn b, and then a."""
    return Quaternion(
        a.w * b.x + a.x * b.w + a.y * b.z - a.z * b.y,
        a.w * b.y - a.x * b.z + a.y * b.w + a.z * b.x,
        a.w * b.z + a.x * b.y - a.y * b.x + a.z * b.w,
        a.w * b.w - a.x * b.x - a.y * b.y - a.z * b.z,
    )


@kernel
def _turn_by(rotation: Vec3) -> Quaternion:
    angle = max(norm(rotation), TINY)
    x, y, z = math.sin(0.5 * angle) / angle * rotation
    return Quaternion(x, y, z, math.cos(0.5 * angle))


@kernel
def _three(noise: Noise, first: int) -> Vec3:
    return Vec3(noise[first], noise[first + 1], noise[first + 2])
