"""The command, integrated into a pose for G to follow.

The reference stands at the start of the tick, as the body does: it moves on by the last tick's
velocity, and then takes up the new one.
"""

import math

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.estimate.ground import Ground, height_at
from feelbert_ros.core.maths.rotations import Turn, from_euler, spin_of, turn_of
from feelbert_ros.core.maths.vectors import UP, ZERO, Mat3, Vec3, cross, dot, flat, with_z
from feelbert_ros.core.model.body import Body
from feelbert_ros.core.reference.command import Command


class Reference(Record):
    """Where the body should be, in the world frame."""

    speeds: Vec3  # the command, smoothed
    posture: Vec3
    posture_rates: Vec3
    root: Vec3  # the root link
    position: Vec3  # G★
    travel: Vec3  # its horizontal velocity
    velocity: Vec3  # with the climb and the sway
    acceleration: Vec3
    angles: Vec3
    rates: Vec3
    rotation: Mat3
    spin: Vec3
    sway: Vec3  # G▲ − G★, which `body/zmp.py` sets
    sway_velocity: Vec3
    sway_acceleration: Vec3


@kernel
def move_on(reference: Reference, dt: float) -> None:
    """ψ★ = ∫ψ̇★ and OG★ = ∫Rz(ψ★)·v★."""
    reference.angles = with_z(reference.angles, reference.angles.yaw + reference.rates.yaw * dt)
    reference.position += dt * reference.travel


@kernel
def take_up_command(reference: Reference, ground: Ground, centre: Vec3, dt: float) -> None:
    """Its new velocity, and the commanded height and tilt over the ground."""
    position, yaw, yaw_rate = reference.position, reference.angles.yaw, reference.speeds.yaw
    heading = turn_of(yaw)
    height = reference.posture.z
    reference.angles = with_z(reference.posture + _tilt_with(ground, heading), yaw)
    tipping = heading.T @ ground.tipping / (1.0 + dot(ground.slope, ground.slope))
    reference.rates = with_z(reference.posture_rates + cross(tipping, UP), yaw_rate)

    lever = heading @ flat(centre)
    midway = turn_of(yaw + 0.5 * dt * yaw_rate)
    reference.travel = midway @ flat(reference.speeds) + yaw_rate * cross(UP, lever)
    climb = reference.posture_rates.z + ground.rising + dot(ground.slope, reference.travel)
    reference.velocity = with_z(reference.travel, climb)

    reference.rotation = from_euler(reference.angles)
    reference.spin = spin_of(reference.rotation, reference.rates)
    root_height = height_at(ground, position) + height
    reference.root = with_z(position - lever, root_height)
    reference.position = with_z(position, root_height + dot(reference.rotation.z, centre))


@kernel
def _tilt_with(ground: Ground, heading: Turn) -> Vec3:
    """The roll and pitch of a trunk that follows the ground."""
    slope = heading.T @ (ground.slope if ground.followed else ZERO)
    return Vec3(math.atan(slope.y), -math.atan(slope.x), 0.0)


@kernel
def jump_to_command(
    reference: Reference, command: Command, ground: Ground, centre: Vec3, dt: float
) -> None:
    """The paper's reference: its commands are steps, and it has no acceleration."""
    reference.speeds, reference.posture = command.speeds, command.posture
    move_on(reference, dt)
    take_up_command(reference, ground, centre, dt)


@kernel
def seat_reference(reference: Reference, body: Body, ground: Ground, lever: Vec3) -> None:
    """At rest, where the body is. `lever` is from the root link to G."""
    root = body.position - lever
    reference.position, reference.angles, reference.root = body.position, body.angles, root
    tilt = body.angles - _tilt_with(ground, body.heading)
    reference.posture = with_z(tilt, root.z - height_at(ground, body.position))
    reference.speeds = reference.posture_rates = reference.travel = reference.rates = ZERO
    reference.sway = reference.sway_velocity = reference.sway_acceleration = ZERO
