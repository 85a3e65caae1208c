"""One leg's kinematics, as a product of exponentials about its standing pose.

Everything is in body axes, and points start at G. Any three revolute joints will do.
"""

import math
from typing import Annotated, NamedTuple

from feelbert_ros.compiler.kernel import formula
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.each import clamp_each
from feelbert_ros.core.maths.rotations import about_axis
from feelbert_ros.core.maths.scalars import clamp, square
from feelbert_ros.core.maths.vectors import (
    ZERO,
    Mat3,
    Vec3,
    cross,
    dot,
    invert_columns,
    new,
    shorten,
)

LONGEST_STEP = 0.6  # rad: beyond this, the Jacobian says little


class LegShape(Record):
    """A leg in its standing pose."""

    base: Vec3  # a point on the first axis
    axes: Mat3  # one a joint
    segments: Mat3  # from each axis to the next, and from the last to the foot's centre
    moments: Mat3  # mass × lever about each axis, of its link with the outer links at its far end
    inertia: Mat3  # of the leg, in joint space
    own_weight: Vec3  # the torques that bear it
    recoil_force: Mat3  # at G, per unit of the foot's acceleration
    recoil_moment: Mat3
    reach: float  # farthest from the second axis that the foot's centre gets
    wheel: Vec3  # GW: where the foot touches the ground
    workspace_low: Vec3  # corners of the rectangle that footholds keep to, in the shadow frame
    workspace_high: Vec3
    stand_angles: Vec3
    rest_angles: Vec3
    lower: Vec3  # the URDF's limits
    upper: Vec3
    working_lower: Vec3  # the range that the controller uses
    working_upper: Vec3
    max_speed: Vec3
    max_torque: Vec3


Shapes = Annotated[list[LegShape], 4]


class LegPose(NamedTuple):
    centre: Vec3  # GE
    hip: Vec3  # on the second axis
    axes: Mat3
    columns: Mat3  # of the Jacobian J = ∂GE/∂q, which makes this Jᵀ
    turns: tuple[Mat3, Mat3, Mat3]  # R₁, R₂ and R₃


@formula
def _sums_outwards(first: Mat3, second: Mat3, third: Mat3, parts: Mat3) -> Mat3:
    """For each joint, the sum of the link-fixed `parts` from it outwards."""
    on_hip, on_thigh, on_shank = parts
    outer = first @ (second @ (third @ on_shank))
    middle = first @ (second @ on_thigh) + outer
    return new(Mat3, (first @ on_hip + middle, middle, outer))


@formula
def _cross_each(a: Mat3, b: Mat3) -> Mat3:
    return new(Mat3, (cross(a.x, b.x), cross(a.y, b.y), cross(a.z, b.z)))


@formula
def leg_pose(shape: LegShape, angles: Vec3) -> LegPose:
    """GE = base + R₁(s₁ + R₂(s₂ + R₃·s₃)), with Rⱼ a turn of qⱼ − qⱼ(standing) about axis j."""
    hip_axis, thigh_axis, knee_axis = shape.axes
    hip, thigh, knee = angles - shape.stand_angles
    first = about_axis(hip_axis, math.cos(hip), math.sin(hip))
    second = about_axis(thigh_axis, math.cos(thigh), math.sin(thigh))
    third = about_axis(knee_axis, math.cos(knee), math.sin(knee))
    axes = Mat3(hip_axis, first @ thigh_axis, first @ (second @ knee_axis))
    levers = _sums_outwards(first, second, third, shape.segments)
    from_hip, from_thigh, _ = levers
    centre = shape.base + from_hip
    columns = _cross_each(axes, levers)
    return LegPose(centre, centre - from_thigh, axes, columns, (first, second, third))


@formula
def inverse_jacobian(shape: LegShape, pose: LegPose) -> Mat3:
    """J⁻¹, kept finite near a singularity."""
    return invert_columns(pose.columns, 0.005 * shape.reach * square(shape.reach))


@formula
def curving(axes: Mat3, columns: Mat3, rates: Vec3) -> Vec3:
    """J̇·q̇: the foot's acceleration at constant joint rates."""
    spin = acceleration = ZERO
    outer = columns.T @ rates  # the foot's velocity due to this joint and those beyond
    for axis, column, rate in zip(axes, columns, rates):
        acceleration += rate * (cross(spin, column) + cross(axis, outer))
        spin += rate * axis
        outer -= rate * column
    return acceleration


@formula
def weight_torques(shape: LegShape, pose: LegPose, lift: Vec3) -> Vec3:
    """The torques that give every link of the leg the force `lift` per kilogram."""
    first, second, third = pose.turns
    carried = _sums_outwards(first, second, third, shape.moments)  # mass × lever, by each joint
    return _cross_each(pose.axes, carried) @ lift


@formula
def within_reach(reach: float, hip: Vec3, target: Vec3, up: Vec3) -> Vec3:
    """`target`, drawn in if the leg is too short. Its height goes last: a foot stays grounded."""
    offset = target - hip
    if dot(offset, offset) <= square(reach):
        return target
    rise = dot(offset, up)
    sideways = offset - rise * up
    rise = clamp(rise, -reach, reach)
    room = math.sqrt(max(square(reach) - square(rise), 0.0))
    return hip + shorten(sideways, room) + rise * up


@formula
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
        miss = within_reach(shape.reach, pose.hip, target, up) - pose.centre
        change = shorten(inverse_jacobian(shape, pose) @ miss, LONGEST_STEP)
        angles = clamp_each(angles + change, shape.working_lower, shape.working_upper)
    return angles, pose
