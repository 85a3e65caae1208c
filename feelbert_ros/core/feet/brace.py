"""A push from the side that no step could catch: the legs splay, and the robot slides to a stop.

Its leading feet stand out further than its height times a usual friction, so it seldom tips.
"""

import math

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.feet.gait import Foot
from feelbert_ros.core.feet.swing import cubic_motion
from feelbert_ros.core.maths.kinematics import LegShape
from feelbert_ros.core.maths.scalars import GRAVITY
from feelbert_ros.core.maths.vectors import UP, ZERO, Vec3, cross, lerp
from feelbert_ros.core.model.body import Body
from feelbert_ros.core.model.trunk import Trunk


class Splay(Parameters):
    """The slide on splayed legs."""

    threshold: float = tuned(
        "√(g·L)", 0.5, 1.5, "of the sideways velocity error, as foreseen", off=math.inf
    )
    foresight: float = tuned("√(L/g)", 0.0, 0.6, "by which that error is foreseen", off=0.0)
    certain: float = tuned("1", 0.0, 0.5, "of it must be there already: an impact is no push")
    stopped: float = tuned("√(g·L)", 0.05, 0.3, "under which the slide is over")
    coasting: float = tuned("g", 0.03, 0.3, "of braking, likewise")
    leading_time: float = tuned("√(L/g)", 0.2, 0.8, "that the leading feet take to get out")
    trailing_time: float = tuned("√(L/g)", 0.2, 0.8, "that the trailing feet take")
    bearing_time: float = tuned("√(L/g)", 0.2, 1.0, "after which the feet bear weight")
    shortest: float = tuned("√(L/g)", 0.4, 1.5, "slide")
    longest: float = tuned("√(L/g)", 3.0, 10.0, "slide")
    shaken: float = tuned("√(L/g)", 0.0, 10.0, "after it, for which no joint is checked", off=0.0)
    leading_out: float = tuned("L", 0.3, 0.9, "of the leading feet")
    leading_down: float = tuned("L", 0.3, 0.7, "below the hips")
    tuck: float = tuned("L", 0.0, 0.6, "by which they lift on the way", off=0.0)
    trailing_out: float = tuned("L", 0.3, 1.0, "of the trailing feet, which check the roll")
    trailing_down: float = tuned("L", 0.2, 0.7, "below the hips")
    apart: float = tuned("L", 0.0, 0.6, "by which front and rear feet part", off=0.0)
    ahead: float = tuned("L", 0.0, 0.4, "by which all go forwards", off=0.0)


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
        coming = froude + Splay.foresight * shove / GRAVITY
        if brace.possible and abs(coming) > Splay.threshold and froude / coming > Splay.certain:
            brace.side, brace.shaken = math.copysign(1.0, coming), Splay.shaken
            brace.time, brace.braking = 0.0, 1.0
        return False
    brace.time += step
    if brace.time < Splay.shortest:
        return False
    brace.braking += min(1.0, 1.5 * step) * (-brace.side * shove / GRAVITY - brace.braking)
    at_rest = brace.braking < Splay.coasting or brace.time > Splay.longest
    if at_rest or brace.side * froude < Splay.stopped:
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
    out, down, span, tuck = Splay.trailing_out, Splay.trailing_down, Splay.trailing_time, 0.0
    if wheel.y * brace.side > 0.0:
        out, down, span, tuck = (
            Splay.leading_out,
            Splay.leading_down,
            Splay.leading_time,
            Splay.tuck,
        )
    shift = Vec3(
        math.copysign(Splay.apart, wheel.x) + Splay.ahead, math.copysign(out, wheel.y), -down
    )
    goal = Vec3(wheel.x, wheel.y, shape.base.z) + length * shift
    share = min(brace.time / span, 1.0)
    along, rate, _ = cubic_motion(0.0, 1.0, 0.0, share, span * length / trunk.natural_speed)
    place = lerp(foot.start, goal, along) + tuck * length * math.sin(math.pi * share) * UP
    arm, spreading = body.rotation @ place, rate * (body.rotation @ (goal - foot.start))
    foot.position, foot.acceleration = body.position + arm, ZERO
    foot.velocity = body.velocity + cross(body.spin, arm) + spreading
    foot.swinging, foot.stubbed, foot.progress, foot.overdue = False, False, 1.0, 0.0
    foot.grounded = brace.time > Splay.bearing_time
