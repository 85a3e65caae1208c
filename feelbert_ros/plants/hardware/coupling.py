"""The hardware between two steps of an engine that keeps its state in flat arrays, as MuJoCo does.

The trunk's free joint comes first in them: its place, its quaternion with w first, and its twist.
"""

from typing import Annotated

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.record import Integers, Reals, Record
from feelbert_ros.core.maths.rotations import Quaternion, from_quaternion
from feelbert_ros.core.maths.vectors import Vec3, cross
from feelbert_ros.plants.hardware.link import Link, deliver_orders, send_order
from feelbert_ros.plants.hardware.motors import Motors, Order, Twelve, run_motors
from feelbert_ros.plants.hardware.sensors import Four, Reading, Sensing, composed, take_reading

Places = Annotated[list[int], 12]
Wrench = Annotated[list[float], 6]

GROUND, TRUNK, OTHER = 4, 5, 6  # what a shape is part of, if not of the foot of that index


class Hand(Record):
    """A force on the trunk from outside."""

    force: Vec3  # in the world's axes
    lever: Vec3  # from the trunk's centre of mass, in its own axes
    ramp: int  # steps over which it grows, and fades
    steps: int  # in all
    left: int
    applied: bool


class Meter(Record):
    """Whoever reads it may set it to zero."""

    work: float  # positive work of the motors
    heat: float  # ∫τ² dt, over all twelve
    fastest: float  # any joint's speed


class Hardware(Record):
    dt: float  # of a step
    positions: Places  # of the joints, in the engine's arrays
    velocities: Places
    floor: Quaternion  # its tilt, which the engine simulates by turning gravity
    mount: Quaternion  # of the IMU on the trunk
    threshold: float  # the force at which a contact sensor answers; below 0, any touch will do
    forces: Four  # of the ground on each foot
    touching: Annotated[list[bool], 7]  # each part, on the ground
    true: Reading
    torques: Twelve
    link: Link
    motors: Motors
    sensing: Sensing
    hand: Hand
    meter: Meter


@kernel
def command(hardware: Hardware, order: Order) -> None:
    send_order(hardware.link, hardware.motors.order, order)


@kernel
def actuate(hardware: Hardware, qpos: Reals, qvel: Reals, applied: Reals, outside: Wrench) -> None:
    """Before a step: write the joints' torques, and the outside wrench on the trunk."""
    true, meter, dt = hardware.true, hardware.meter, hardware.dt
    _read_joints(hardware, qpos, qvel)
    deliver_orders(hardware.link, hardware.motors.order, dt)
    run_motors(hardware.motors, true.angles, true.rates, hardware.torques, dt)
    for place, torque, rate in zip(hardware.velocities, hardware.torques, true.rates, strict=True):
        applied[place] = torque
        meter.work += dt * max(torque * rate, 0.0)
        meter.heat += dt * torque**2
        meter.fastest = max(meter.fastest, abs(rate))
    if hardware.hand.left > 0 or hardware.hand.applied:
        _lay_hand(hardware.hand, Quaternion(qpos[4], qpos[5], qpos[6], qpos[3]), outside)


@kernel
def _lay_hand(hand: Hand, attitude: Quaternion, outside: Wrench) -> None:
    share = min(hand.left, hand.steps - hand.left + 1, hand.ramp) / hand.ramp
    force = share * hand.force
    outside[0], outside[1], outside[2] = force
    outside[3], outside[4], outside[5] = cross(from_quaternion(attitude) @ hand.lever, force)
    hand.applied, hand.left = hand.left > 0, max(hand.left - 1, 0)


@kernel
def touch(hardware: Hardware, parts: Integers, count: int, pairs: Integers) -> None:
    """Which parts are on the ground, from `count` pairs of shapes that are in contact."""
    for part in range(7):
        hardware.touching[part] = False
    for index in range(count):
        one, other = parts[pairs[2 * index]], parts[pairs[2 * index + 1]]
        if one == GROUND or other == GROUND:
            hardware.touching[one] = hardware.touching[other] = True


@kernel
def press(
    hardware: Hardware, parts: Integers, count: int, pairs: Integers, rows: Integers, normal: Reals
) -> None:
    """The force on each foot. That of a contact is in its row of `normal`, unless that is −1."""
    for leg in range(4):
        hardware.forces[leg] = 0.0
    for index in range(2 * count):
        part, row = parts[pairs[index]], rows[index // 2]
        if part < GROUND and row >= 0:
            hardware.forces[part] += normal[row]


@kernel
def measure(hardware: Hardware, qpos: Reals, qvel: Reals, inertial: Reals) -> None:
    """Take a reading. `inertial` has the true gyro, and then the accelerometer."""
    true, threshold = hardware.true, hardware.threshold
    _read_joints(hardware, qpos, qvel)
    for leg in range(4):
        felt = hardware.touching[leg] if threshold < 0.0 else hardware.forces[leg] > threshold
        true.contacts[leg] = felt
    trunk = Quaternion(qpos[4], qpos[5], qpos[6], qpos[3])
    true.orientation = composed(hardware.floor, composed(trunk, hardware.mount))
    true.angular_velocity = Vec3(inertial[0], inertial[1], inertial[2])
    true.linear_acceleration = Vec3(inertial[3], inertial[4], inertial[5])
    take_reading(hardware.sensing, true)


@kernel
def _read_joints(hardware: Hardware, qpos: Reals, qvel: Reals) -> None:
    for joint in range(12):
        hardware.true.angles[joint] = qpos[hardware.positions[joint]]
        hardware.true.rates[joint] = qvel[hardware.velocities[joint]]
