"""One leg's kinematics, as a product of exponentials about its standing pose.

Everything is in body axes, and points start at G. Any three revolute joints will do.
"""

import math
from typing import NamedTuple

from feelbert_ros.core.kernel import kernel
from feelbert_ros.core.maths.rotations import about_axis
from feelbert_ros.core.maths.vectors import (
    ZERO,
    Mat3,
    Vec3,
    add,
    add_scaled,
    apply,
    apply_transposed,
    clamp,
    clamp_each,
    cross,
    dot,
    invert_columns,
    shorten,
    sub,
)
from feelbert_ros.core.model import LegShape

LONGEST_STEP = 0.6  # rad: beyond this, the Jacobian says little


class LegPose(NamedTuple):
    centre: Vec3  # GE
    hip: Vec3  # on the second axis
    axes: Mat3
    jacobian: Mat3  # the columns of ∂GE/∂q
    moments: Mat3  # mass × lever of all that each joint carries


@kernel
def leg_pose(shape: LegShape, angles: Vec3) -> LegPose:
    """GE = base + R₁(s₁ + R₂(s₂ + R₃·s₃)), with Rⱼ a turn of qⱼ − qⱼ(standing) about axis j."""
    turned = sub(angles, shape.stand_angles)
    first = about_axis(shape.axes[0], turned[0])
    second = about_axis(shape.axes[1], turned[1])
    third = about_axis(shape.axes[2], turned[2])
    axes = (shape.axes[0], apply(first, shape.axes[1]), apply(first, apply(second, shape.axes[2])))
    levers = _sums_outwards(first, second, third, shape.segments)
    centre = add(shape.base, levers[0])
    return LegPose(
        centre,
        sub(centre, levers[1]),
        axes,
        (cross(axes[0], levers[0]), cross(axes[1], levers[1]), cross(axes[2], levers[2])),
        _sums_outwards(first, second, third, shape.moments),
    )


@kernel
def _sums_outwards(first: Mat3, second: Mat3, third: Mat3, parts: Mat3) -> Mat3:
    """For each joint, the sum of the link-fixed `parts` from it outwards."""
    outer = apply(first, apply(second, apply(third, parts[2])))
    middle = add(apply(first, apply(second, parts[1])), outer)
    return (add(apply(first, parts[0]), middle), middle, outer)


@kernel
def inverse_jacobian(shape: LegShape, pose: LegPose) -> Mat3:
    """J⁻¹, kept finite near a singularity."""
    return invert_columns(pose.jacobian, 0.005 * shape.reach**3)


@kernel
def curving(pose: LegPose, rates: Vec3) -> Vec3:
    """J̇·q̇: the foot's acceleration at constant joint rates."""
    spin = acceleration = ZERO
    outer = apply_transposed(pose.jacobian, rates)  # the foot's velocity due to joints j and beyond
    for joint in range(3):
        column, axis = pose.jacobian[joint], pose.axes[joint]
        change = add(cross(spin, column), cross(axis, outer))
        acceleration = add_scaled(acceleration, change, rates[joint])
        spin = add_scaled(spin, axis, rates[joint])
        outer = add_scaled(outer, column, -rates[joint])
    return acceleration


@kernel
def weight_torques(pose: LegPose, lift: Vec3) -> Vec3:
    """The torques that give every link of the leg the force `lift` per kilogram."""
    return (
        dot(pose.axes[0], cross(pose.moments[0], lift)),
        dot(pose.axes[1], cross(pose.moments[1], lift)),
        dot(pose.axes[2], cross(pose.moments[2], lift)),
    )


@kernel
def within_reach(shape: LegShape, hip: Vec3, target: Vec3, up: Vec3) -> Vec3:
    """`target`, drawn in if the leg is too short. Its height goes last: a foot stays grounded."""
    offset = sub(target, hip)
    if dot(offset, offset) <= shape.reach**2:
        return target
    rise = dot(offset, up)
    sideways = add_scaled(offset, up, -rise)
    rise = clamp(rise, -shape.reach, shape.reach)
    room = math.sqrt(max(shape.reach**2 - rise**2, 0.0))
    return add_scaled(add(hip, shorten(sideways, room)), up, rise)


@kernel
def solve_leg(
    shape: LegShape, guess: Vec3, target: Vec3, up: Vec3, steps: int
) -> tuple[Vec3, LegPose]:
    """Angles that put the foot's centre at `target`: q ← q + J⁻¹(target − GE), `steps` times.

    They stay in the working range. The pose returned is the one that the last step began from.
    """
    angles = clamp_each(guess, shape.working_lower, shape.working_upper)
    pose = leg_pose(shape, angles)
    for step in range(steps):
        if step > 0:
            pose = leg_pose(shape, angles)
        miss = sub(within_reach(shape, pose.hip, target, up), pose.centre)
        change = shorten(apply(inverse_jacobian(shape, pose), miss), LONGEST_STEP)
        angles = clamp_each(add(angles, change), shape.working_lower, shape.working_upper)
    return angles, pose
