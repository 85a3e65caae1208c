"""Standing up and lying down: smooth moves in joint space, which work from any pose."""

import math

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.act.drive import holding_torques
from feelbert_ros.core.act.joints import AllJoints, Joints
from feelbert_ros.core.act.motors.registry import Motors
from feelbert_ros.core.feet.phased import Squaring
from feelbert_ros.core.maths.each import bound_each, clamp_each, largest, times_each
from feelbert_ros.core.maths.kinematics import LegShape, Shapes, leg_pose, solve_leg
from feelbert_ros.core.maths.scalars import GRAVITY, clamp
from feelbert_ros.core.maths.vectors import ONES, UP, Mat3, Vec3, flat, lerp, norm
from feelbert_ros.core.model.ports import PerJoint
from feelbert_ros.core.model.trunk import Trunk
from feelbert_ros.core.sense.joints import Readings

SHORTEST, LONGEST = 0.3, 2.5  # seconds
TILTED = 0.15  # rad


class PostureMoves(Parameters):
    """Standing up, lying down and stopping."""

    mean_speed: float = tuned("rad/s", 0.4, 1.5, "of the joint that has farthest to go")
    upright: float = tuned("rad", 0.02, 0.15, "from standing, within which it need not stand up")
    stride_height: float = tuned("L", 0.1, 0.5, "within which a foot is in mid-stride")
    loading: float = tuned("1", 1.0, 8.0, "the weight is taken up in this fraction's inverse")
    step_height: float = tuned("L", 0.2, 0.7, "within which a foot can be balanced on", off=0.0)
    step_length: float = tuned("L", 0.3, 0.9, "likewise, from its place", off=0.0)
    build_up: float = tuned("√(L/g)", 3.0, 20.0, "of the torque that soft legs lack", off=math.inf)
    fade_time: float = tuned("s", 0.1, 1.0, "of the feed-forward torque, after a stop")
    astray: float = tuned("rad", 0.3, 1.2, "of a thigh that is gathered in first", off=math.inf)


class Move(Record):
    origins: PerJoint
    goals: PerJoint
    rising: bool
    gathering: bool  # it is to rise, but first folds a leg that would not lift it
    progress: float
    duration: float
    load: float  # the share of the weight that the legs carry


@kernel
def is_upright(legs: AllJoints, shapes: Shapes) -> bool:
    away = 0.0
    for leg in range(4):
        away = max(away, largest(legs[leg].angles - shapes[leg].stand_angles))
    return away < PostureMoves.upright


@kernel
def can_take_over(readings: Readings, shapes: Shapes, trunk: Trunk) -> bool:
    """Each foot is within a stride of its place."""
    near = True
    for reading, shape in zip(readings, shapes):
        offset = (reading.centre - shape.wheel) / trunk.leg_length
        near = near and abs(offset.z) < PostureMoves.step_height
        near = near and norm(flat(offset)) < PostureMoves.step_length
    return near


@kernel
def rises_askew(move: Move, readings: Readings, shapes: Shapes, tilt: Vec3, borne: float) -> bool:
    """It is on its feet, and the rest of the move would carry G downhill."""
    ready = move.rising and 0.35 < move.progress < 1.0 and borne > 0.7
    for reading, shape in zip(readings, shapes):
        usable = clamp_each(reading.angles, shape.working_lower, shape.working_upper)
        ready = ready and usable == reading.angles and reading.centre.z < 0.3 * shape.wheel.z
    return ready and norm(flat(tilt)) > TILTED


@kernel
def begin_move(move: Move, rising: bool, legs: AllJoints, shapes: Shapes, trunk: Trunk) -> None:
    move.gathering = rising and not move.gathering and _lies_astray(legs, shapes)
    distance, rising = 0.0, rising and not move.gathering
    for leg in range(4):
        shape, origin = shapes[leg], legs[leg].angles
        goal = _standing_angles(shape, origin, trunk) if rising else shape.rest_angles
        move.origins[leg], move.goals[leg] = origin, goal
        distance = max(distance, largest(goal - origin))
    move.rising, move.progress = rising, 0.0
    speed = PostureMoves.mean_speed * (1.0 + move.gathering)  # as that bears no weight
    move.duration = clamp(distance / speed, SHORTEST, LONGEST)


@kernel
def keep_pose(move: Move) -> None:
    """A robot that can balance takes over as it stands. The standing pose is for level ground."""
    move.duration = SHORTEST
    for leg in range(4):
        move.goals[leg] = move.origins[leg]


@kernel
def _lies_astray(legs: AllJoints, shapes: Shapes) -> bool:
    """Most knees are folded, and a thigh is far from where a rise begins."""
    folded, astray = 0, 0.0
    for joints, shape in zip(legs, shapes):
        away, way = abs(joints.angles - shape.rest_angles), shape.stand_angles - shape.rest_angles
        folded += away.z < 0.5 * abs(way.z)
        astray = max(astray, min(away.y, abs(joints.angles.y - shape.stand_angles.y)))
    return astray > PostureMoves.astray and folded >= 3


@kernel
def _standing_angles(shape: LegShape, angles: Vec3, trunk: Trunk) -> Vec3:
    """A foot caught in mid-stride is not dragged home: it is put down, to be squared by a step."""
    length, home = trunk.leg_length, shape.wheel + trunk.foot_radius * UP
    offset = leg_pose(shape, angles).centre - home
    in_stride = Squaring.square < norm(flat(offset)) / length < PostureMoves.step_length
    if abs(offset.z) > PostureMoves.stride_height * length or not in_stride:
        return shape.stand_angles
    return solve_leg(shape, shape.stand_angles, home + flat(offset), UP, 4)[0]


@kernel
def advance_move(move: Move, dt: float) -> None:
    """The legs take the weight early in a rise, and give it up late in a descent."""
    move.progress = min(1.0, move.progress + dt / move.duration)
    load = min(PostureMoves.loading * (move.progress if move.rising else 1.0 - move.progress), 1.0)
    move.load = max(move.load, load) if move.rising else min(move.load, load)


@kernel
def move_angles(move: Move, leg: int) -> Vec3:
    share = move.progress - math.sin(math.tau * move.progress) / math.tau
    return lerp(move.origins[leg], move.goals[leg], share)


@kernel
def lacking_torque(
    joints: Joints, measured: Vec3, motors: Motors, load: float, beats: float
) -> Vec3:
    """Gains that the tick applies cannot lift the trunk. The rest is fed forward, slowly.

    Under a `load` only the knees get some, as the trunk would sway on more.
    """
    wanted, error = motors.stiffness * ONES, joints.angles - measured
    lacking = wanted - bound_each(wanted, motors.most_stiffness)
    knee = min(lacking.z, 3.0 * motors.most_stiffness.z) * UP
    lacking = times_each(lerp(lacking, knee, load), error)
    joints.built_up = lerp(joints.built_up, lacking, beats / PostureMoves.build_up)
    return joints.built_up


@kernel
def move_torques(move: Move, shape: LegShape, angles: Vec3, rotation: Mat3, mass: float) -> Vec3:
    quarter = 0.25 * GRAVITY * mass * UP
    return move.load * holding_torques(shape, leg_pose(shape, angles), rotation, quarter)
