"""Rolling over: a few poses in joint space, and which of them the way up calls for.

The robot rolls over its low side. On its back, the high legs reach over the back and push it onto
that side. There the low legs sweep their knees round behind the back, which tips it onto its belly.
"""

import math
from typing import NamedTuple

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.act.joints import AllJoints
from feelbert_ros.core.act.moves import Move
from feelbert_ros.core.maths.each import clamp_each, largest, over_each
from feelbert_ros.core.maths.kinematics import LegShape, Shapes
from feelbert_ros.core.maths.vectors import Vec3, norm
from feelbert_ros.core.sense.joints import Readings

TUCK, WIND, PUSH, BRACE, SWEEP, LEVER = range(6)

ON_BELLY, ON_BACK = math.cos(0.7), math.cos(2.2)  # of the trunk's tilt
LEANING = math.sin(0.4)  # of its roll
ALIGNED = 0.7  # cosine between a joint's axis and the one that the poses are made for
SPLAYED, SWUNG = 0.6, 1.2  # rad of a hip and of a thigh, from standing and from lying


class SelfRighting(Parameters):
    """The timing of the poses."""

    shortest_move: float = tuned("√(L/g)", 0.5, 3.0, "of one step")
    per_radian: float = tuned("√(L/g)", 1.0, 4.0, "of a move, for each radian")
    pause: float = tuned("√(L/g)", 0.0, 2.0, "after a move", off=0.0)
    settling: float = tuned("√(L/g)", 1.0, 4.0, "after a tuck")
    longest_settling: float = tuned("√(L/g)", 2.0, 10.0, "if the trunk still rocks")
    still_spin: float = tuned("√(g/L)", 0.03, 0.3, "under which the trunk is at rest")
    top_speed: float = tuned("1", 0.4, 1.0, "of a joint's limit")


class Pose(NamedTuple):
    """Of one leg, in radians, whatever its joints' zeros and signs. Its limits cut each short."""

    outwards: float  # the hip, from standing
    raised: float  # the thigh from straight down, the way that the knee points: π is over the back
    opened: float  # the knee, from folded


# The low legs' pose and the high legs', for each step after the tuck.
POSES = (
    (Pose(-0.5, 2.1, 0.2), Pose(-1.1, 2.2, 0.0)),  # the high knees go out to the side
    (Pose(-0.5, 2.1, 0.2), Pose(0.9, 3.3, 2.0)),  # and from there push under the back
    (Pose(-1.1, 2.3, 0.5), Pose(-0.5, 0.8, 0.5)),  # the low knees keep it from rolling back
    (Pose(-1.1, 2.8, 0.5), Pose(0.0, 0.65, 0.2)),  # the high legs are a counterweight
    (Pose(-0.9, 2.7, 1.0), Pose(0.0, 2.1, 0.2)),  # and then make way for the belly
)


class Righting(Record):
    step: int
    low_side: float  # 1 for the left, −1 for the right
    pushes: int  # from the back, so far
    paused: float  # √(L/g) since the step's move ended
    time: float  # seconds since it was asked for
    knows_up: bool  # the IMU could guide it
    tumbled: bool  # it has fallen since `heading` was taken
    aligned: bool  # `heading` is known
    heading: float  # `odom`'s yaw less the IMU's, when the robot was last on its feet


@kernel
def can_roll(shapes: Shapes) -> bool:
    """The poses are for hips that swing sideways, and thighs that swing fore and aft."""
    least = 1.0
    for shape in shapes:
        least = min(least, abs(shape.axes.x.x), abs(shape.axes.y.y))
    return least > ALIGNED


@kernel
def is_sprawled(readings: Readings, shapes: Shapes) -> bool:
    """Whether a leg is too far from under the trunk to lift it."""
    sprawled = False
    for leg in range(4):
        angles, shape = readings[leg].angles, shapes[leg]
        away, folded = abs(angles - shape.stand_angles), abs(angles - shape.rest_angles)
        sprawled = sprawled or away.x > SPLAYED or min(away.y, folded.y) > SWUNG
    return sprawled


@kernel
def is_step_over(righting: Righting, move: Move, spin: Vec3, beat: float, dt: float) -> bool:
    """`beat` is √(L/g). A tuck lasts until the trunk is still, as the next step depends on it."""
    if move.progress >= 1.0:
        righting.paused += dt / beat
    if righting.step != TUCK:
        return righting.paused > SelfRighting.pause
    rocks = norm(spin) * beat > SelfRighting.still_spin
    return righting.paused > (SelfRighting.longest_settling if rocks else SelfRighting.settling)


@kernel
def choose_first_step(righting: Righting, up: Vec3) -> None:
    """A tuck would tip a robot that lies or leans on its side onto its back."""
    righting.step = TUCK
    if up.z >= ON_BACK and abs(up.y) > LEANING:
        choose_step(righting, up)


@kernel
def choose_step(righting: Righting, up: Vec3) -> None:
    """`up` is in body axes. After a push that failed, as against a wall, the other side's turn."""
    step, lower_side = righting.step, -math.copysign(1.0, up.y)
    if step == TUCK and up.z < ON_BACK:
        righting.low_side = -righting.low_side if righting.pushes > 0 else lower_side
        righting.step, righting.pushes = WIND, righting.pushes + 1
    elif step == TUCK:
        righting.step, righting.low_side = SWEEP, lower_side
    elif step == LEVER or (step != WIND and up.z < ON_BACK):
        righting.step = TUCK
    else:
        righting.step = step + 1


@kernel
def begin_step(
    righting: Righting, move: Move, legs: AllJoints, shapes: Shapes, beat: float
) -> None:
    move.duration = SelfRighting.shortest_move * beat
    for leg in range(4):
        shape, origin = shapes[leg], legs[leg].angles
        goal = shape.rest_angles
        if righting.step != TUCK:
            low, high = POSES[righting.step - WIND]
            goal = _angles_of(low if shape.wheel.y * righting.low_side > 0.0 else high, shape)
        move.origins[leg], move.goals[leg] = origin, goal
        way, top = goal - origin, SelfRighting.top_speed * shape.max_speed
        quickest = 2.0 * largest(over_each(way, top))
        move.duration = max(move.duration, quickest, SelfRighting.per_radian * beat * largest(way))
    move.rising, move.progress, move.load, righting.paused = False, 0.0, 0.0, 0.0


@kernel
def _angles_of(pose: Pose, shape: LegShape) -> Vec3:
    stand, folded, thigh = shape.stand_angles, shape.rest_angles.z, shape.segments.y
    raised = pose.raised - math.atan2(abs(thigh.x), -thigh.z)
    angles = Vec3(
        stand.x + math.copysign(1.0, shape.axes.x.x * shape.wheel.y) * pose.outwards,
        stand.y - math.copysign(1.0, shape.axes.y.y * thigh.x) * raised,
        folded + math.copysign(1.0, stand.z - folded) * pose.opened,
    )
    return clamp_each(angles, shape.working_lower, shape.working_upper)
