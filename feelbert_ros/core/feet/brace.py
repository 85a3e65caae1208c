"""A push from the side that no step could catch: the legs splay, and the robot slides to a stop.

Its leading feet stand out further than its height times a usual friction, so it seldom tips.
"""

import math

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.feet.gait import Foot
from feelbert_ros.core.feet.swing import cubic_motion
from feelbert_ros.core.maths.kinematics import LegShape
from feelbert_ros.core.maths.scalars import GRAVITY
from feelbert_ros.core.maths.vectors import UP, ZERO, Vec3, cross, lerp
from feelbert_ros.core.model.body import Body
from feelbert_ros.core.model.trunk import Trunk

# Speeds are Froude numbers, and times are in √(L/g)
UNCATCHABLE, FORESIGHT = 0.86, 0.27  # a sideways error, as it will be after that time
CERTAIN = 0.16  # of it must be there already: an impact alone is no push
STOPPED, COASTING = 0.13, 0.1  # a speed, and a braking in g, under which the slide is over
LEADING, TRAILING = 0.4, 0.3  # the time that each pair of feet takes to get out
BEARING, SHORTEST, LONGEST, SHAKEN = 0.48, 0.76, 6.0, 5.0

# Lengths are in L
LEADING_OUT, LEADING_DOWN, TUCK = 0.56, 0.5, 0.4
TRAILING_OUT, TRAILING_DOWN = 0.92, 0.37  # as they fly out, they check the trunk's roll
APART, AHEAD = 0.35, 0.21


class Brace(Record):
    possible: bool  # its hips are quick and wide enough
    side: float  # that it slides to: 1 for the left, −1 for the right, and else 0
    time: float
    braking: float  # in g, smoothed
    shaken: float  # the time until it has its feet under it again


@kernel
def judge_push(brace: Brace, upset: float, shove: float, trunk: Trunk, dt: float) -> bool:
    """`upset` is the sideways velocity error, and `shove` its rate. True if that error is false."""
    step, froude = dt * trunk.natural_speed / trunk.leg_length, upset / trunk.natural_speed
    if brace.side == 0.0:
        brace.shaken = max(brace.shaken - step, 0.0)
        coming = froude + FORESIGHT * shove / GRAVITY
        if brace.possible and abs(coming) > UNCATCHABLE and froude / coming > CERTAIN:
            brace.side, brace.shaken = math.copysign(1.0, coming), SHAKEN
            brace.time, brace.braking = 0.0, 1.0
        return False
    brace.time += step
    if brace.time < SHORTEST:
        return False
    brace.braking += min(1.0, 1.5 * step) * (-brace.side * shove / GRAVITY - brace.braking)
    at_rest = brace.braking < COASTING or brace.time > LONGEST
    if at_rest or brace.side * froude < STOPPED:
        brace.side = 0.0
    return at_rest


@kernel
def forget_push(brace: Brace) -> None:
    brace.side = brace.shaken = 0.0


@kernel
def splay(foot: Foot, brace: Brace, shape: LegShape, body: Body, trunk: Trunk) -> None:
    """The foot is held in the trunk's frame, so that the robot slides like a table."""
    length, wheel = trunk.leg_length, shape.wheel
    if brace.time == 0.0:
        foot.start = body.rotation.T @ (foot.position - body.position)
    out, down, span, tuck = TRAILING_OUT, TRAILING_DOWN, TRAILING, 0.0
    if wheel.y * brace.side > 0.0:
        out, down, span, tuck = LEADING_OUT, LEADING_DOWN, LEADING, TUCK
    shift = Vec3(math.copysign(APART, wheel.x) + AHEAD, math.copysign(out, wheel.y), -down)
    goal = Vec3(wheel.x, wheel.y, shape.base.z) + length * shift
    share = min(brace.time / span, 1.0)
    along, rate, _ = cubic_motion(0.0, 1.0, 0.0, share, span * length / trunk.natural_speed)
    place = lerp(foot.start, goal, along) + tuck * length * math.sin(math.pi * share) * UP
    arm, spreading = body.rotation @ place, rate * (body.rotation @ (goal - foot.start))
    foot.position, foot.acceleration = body.position + arm, ZERO
    foot.velocity = body.velocity + cross(body.spin, arm) + spreading
    foot.swinging, foot.stubbed, foot.progress, foot.overdue = False, False, 1.0, 0.0
    foot.grounded = brace.time > BEARING
