"""The self filter: which points are on the robot itself. All is in the root link's frame."""

from feelbert_ros.compiler.kernel import formula, kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.each import clamp_each
from feelbert_ros.core.maths.kinematics import Shapes, leg_pose
from feelbert_ros.core.maths.scalars import TINY, clamp, square
from feelbert_ros.core.maths.vectors import ONES, Vec3, dot
from feelbert_ros.core.model.ports import PerJoint
from feelbert_ros.core.model.trunk import Trunk

GIRTH = 0.2  # L about a thigh or a shank, which allows for a cloud's age being a little wrong
OVERHANG = Vec3(0.4, 0.1, 0.2)  # L by which the trunk may reach beyond its hips, and under them
LOAD = 3.0  # L over them, for whatever it carries


class Silhouette(Record):
    hips: PerJoint
    knees: PerJoint
    feet: PerJoint
    girth: float
    trunk_low: Vec3  # the corners of a box round the trunk
    trunk_high: Vec3
    low: Vec3  # and round everything
    high: Vec3


@kernel
def pose_silhouette(own: Silhouette, joints: PerJoint, shapes: Shapes, trunk: Trunk) -> None:
    own.girth = GIRTH * trunk.leg_length
    own.trunk_low = own.trunk_high = own.low = own.high = trunk.centre + shapes[0].base
    for leg in range(4):
        pose = leg_pose(shapes[leg], joints[leg])
        first, second, third = pose.turns
        own.hips[leg], own.feet[leg] = trunk.centre + pose.hip, trunk.centre + pose.centre
        own.knees[leg] = own.feet[leg] - first @ (second @ (third @ shapes[leg].segments.z))
        own.trunk_low = _least(own.trunk_low, own.hips[leg])
        own.trunk_high = _most(own.trunk_high, own.hips[leg])
        for point in (own.hips[leg], own.knees[leg], own.feet[leg]):
            own.low, own.high = _least(own.low, point), _most(own.high, point)
    own.trunk_low -= trunk.leg_length * OVERHANG
    own.trunk_high += trunk.leg_length * Vec3(OVERHANG.x, OVERHANG.y, LOAD)
    own.low = _least(own.low - own.girth * ONES, own.trunk_low)
    own.high = _most(own.high + own.girth * ONES, own.trunk_high)


@formula
def is_own(own: Silhouette, point: Vec3) -> bool:
    return clamp_each(point, own.low, own.high) == point and _touches(own, point)


@kernel
def _touches(own: Silhouette, point: Vec3) -> bool:
    near = clamp_each(point, own.trunk_low, own.trunk_high) == point
    for leg in range(4):
        near = near or _is_near(point, own.hips[leg], own.knees[leg], own.girth)
        near = near or _is_near(point, own.knees[leg], own.feet[leg], own.girth)
    return near


@formula
def _is_near(point: Vec3, start: Vec3, end: Vec3, radius: float) -> bool:
    along, offset = end - start, point - start
    offset -= clamp(dot(offset, along) / max(dot(along, along), TINY), 0.0, 1.0) * along
    return dot(offset, offset) < square(radius)


@formula
def _least(a: Vec3, b: Vec3) -> Vec3:
    return Vec3(min(a.x, b.x), min(a.y, b.y), min(a.z, b.z))


@formula
def _most(a: Vec3, b: Vec3) -> Vec3:
    return Vec3(max(a.x, b.x), max(a.y, b.y), max(a.z, b.z))
