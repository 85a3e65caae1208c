"""Where a latched foot lands."""

import math

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.core.feet.gait import Feet, Gait
from feelbert_ros.core.maths.kinematics import LegShape
from feelbert_ros.core.maths.rotations import turn_of
from feelbert_ros.core.maths.scalars import GRAVITY, TINY
from feelbert_ros.core.maths.vectors import ZERO, Vec3, clamp_each, dot, flat, lerp, norm, with_z
from feelbert_ros.core.model.body import Body
from feelbert_ros.core.model.style import Style
from feelbert_ros.core.model.trunk import Trunk
from feelbert_ros.core.reference.pose import Reference
from feelbert_ros.core.sense.ground import Ground, height_at


class FootPlacement(Parameters):
    """Raibert's heuristic. Vectors are graded, as in `wariness.py`."""

    widest_speed: float = tuned("√(g·L)", 0.1, 0.5, "at which the stance is at its widest")
    sidestep_width: float = tuned(
        "1", 0.0, 1.0, "of half a sideways stance, to keep the feet apart", off=0.0
    )
    cautious_width: float = tuned("L", 0.0, 0.3, "by which a cautious foot moves outwards", off=0.0)
    cautious_lead: float = tuned("half stances", 0.7, 1.6, "by which it lands ahead of its wheel")
    capture: Vec3 = tuned("1", 0.2, 1.3, "of the way to the capture point, along")
    side_capture: float = tuned("1", 0.1, 1.2, "and across")
    leading: Vec3 = tuned("L", -0.15, 0.2, "by which the leading feet land further on", off=0.0)
    following: Vec3 = tuned("L", -0.15, 0.2, "and the others", off=0.0)
    foresight: float = tuned("1", 0.0, 1.2, "of the fall that is still to come", off=0.0)


@kernel
def foothold(
    shape: LegShape,
    progress: float,
    falling: Vec3,
    gait: Gait,
    body: Body,
    reference: Reference,
    ground: Ground,
    trunk: Trunk,
    style: Style,
) -> Vec3:
    """Under the wheel as it will be at mid-stance, shifted to catch the body, inside the workspace.

    The shift is k·(v − v★) − (z/g)·a★: a foot goes out on the side that the body is falling to,
    and behind a body that should speed up or turn. It is found in the shadow frame of touch-down.
    A cautious step may land early or late, so it aims for the capture point of the body's fall,
    from `falling` off its support.
    """
    to_landing = (1.0 - progress) * gait.swing_time
    half_stance = 0.5 * (gait.period - gait.swing_time)
    yaw_rate = reference.speeds.yaw
    velocity = flat(body.velocity - reference.sway_velocity)
    if gait.tuning.creeps:  # its stance is so long that it would magnify every wobble
        velocity = reference.travel
    shadow = flat(body.position - reference.sway) + to_landing * velocity
    heading = turn_of(body.angles.yaw + yaw_rate * to_landing)

    speed = norm(flat(reference.speeds)) + abs(yaw_rate) * trunk.stance_radius
    trotting = min(1.0, speed / (FootPlacement.widest_speed * trunk.natural_speed))
    plain = max(abs(reference.speeds.x), abs(yaw_rate) * trunk.stance_radius) / max(speed, TINY)
    trotting *= 1.0 - style.sparing * (1.0 - (trotting * plain**2) ** 2)
    wider = style.spread * trunk.leg_length * trotting
    braced = gait.caution * trunk.leg_length if gait.squaring == 0 else 0.0  # or it never rests
    wider += FootPlacement.cautious_width * braced
    wider += FootPlacement.sidestep_width * half_stance * abs((heading.T @ velocity).y)
    sweep = half_stance * abs((heading.T @ velocity).y + yaw_rate * shape.wheel.x)
    wider = min(wider, max(gait.tuning.outward_room - sweep, 0.0))
    wheel = Vec3(shape.wheel.x, shape.wheel.y + math.copysign(wider, shape.wheel.y), 0.0)

    shift = (
        style.lead * half_stance * velocity
        + style.catch * gait.tuning.foothold_gain * flat(body.velocity - reference.velocity)
        + style.lean * shape.wheel.z / GRAVITY * flat(reference.acceleration)
    )
    if gait.caution > 0.0:
        rate = math.sqrt(GRAVITY / trunk.hip_height)
        fall = FootPlacement.foresight * (math.exp(rate * to_landing) - 1.0) * falling
        error = heading.T @ (velocity - reference.travel) / rate
        caught = Vec3(
            dot(FootPlacement.capture, gait.wary.grade) * error.x,
            FootPlacement.side_capture * error.y,
            0.0,
        )
        ahead = 0.5 + math.copysign(0.5, shape.wheel.x) * gait.wary.way.x
        further = braced * dot(
            lerp(FootPlacement.following, FootPlacement.leading, ahead), gait.wary.grade
        )
        capture = heading @ (caught + further * gait.wary.way) + fall
        shift = lerp(
            shift,
            FootPlacement.cautious_lead * half_stance * reference.travel + capture,
            gait.caution,
        )
    wanted = turn_of(yaw_rate * half_stance) @ wheel + heading.T @ shift
    place = shadow + heading @ clamp_each(wanted, shape.workspace_low, shape.workspace_high)
    return with_z(place, height_at(ground, place))


@kernel
def off_support(feet: Feet, place: Vec3, caution: float) -> Vec3:
    """From the line between the two feet that are down to `place`, where a foothold needs it."""
    count, one, other = 0, ZERO, ZERO
    for foot in feet:
        if not foot.swinging:
            count, one, other = count + 1, flat(foot.position), one
    if count != 2 or caution == 0.0:
        return ZERO
    line, offset = one - other, flat(place) - other
    return offset - dot(offset, line) / max(dot(line, line), TINY) * line
