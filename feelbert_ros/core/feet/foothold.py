"""Where a latched foot lands."""

import math

from feelbert_ros.compiler.kernel import kernel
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

TROT = 0.2  # the Froude number at which the stance is at its widest
SIDESTEP = 0.55  # of half a sideways stance, added to the width so that the feet keep apart

# Of a cautious step. Vectors are graded, as in `wariness.py`
WIDER = 0.18  # L by which a foot moves outwards
LEAD = 1.25  # half stances
CATCH, SIDE_CATCH = Vec3(0.85, 0.71, 0.93), 0.28  # of the way to the capture point
LEADING = Vec3(0.012, 0.001, 0.12)  # L by which the leading feet land further along the way
FOLLOWING = Vec3(-0.033, -0.043, 0.034)  # and the others
FORESIGHT = 0.71  # of the fall that is still to come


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
    trotting = min(1.0, speed / (TROT * trunk.natural_speed))
    plain = max(abs(reference.speeds.x), abs(yaw_rate) * trunk.stance_radius) / max(speed, TINY)
    trotting *= 1.0 - style.sparing * (1.0 - (trotting * plain**2) ** 2)
    wider = style.spread * trunk.leg_length * trotting
    braced = gait.caution * trunk.leg_length if gait.squaring == 0 else 0.0  # or it never rests
    wider += WIDER * braced
    wider += SIDESTEP * half_stance * abs((heading.T @ velocity).y)
    sweep = half_stance * abs((heading.T @ velocity).y + yaw_rate * shape.wheel.x)
    wider = min(wider, max(gait.tuning.outward_room - sweep, 0.0))
    wheel = Vec3(shape.wheel.x, shape.wheel.y + math.copysign(wider, shape.wheel.y), 0.0)

    shift = (
        style.lead * half_stance * velocity
        + gait.tuning.foothold_gain * flat(body.velocity - reference.velocity)
        + style.lean * shape.wheel.z / GRAVITY * flat(reference.acceleration)
    )
    if gait.caution > 0.0:
        rate = math.sqrt(GRAVITY / trunk.hip_height)
        fall = FORESIGHT * (math.exp(rate * to_landing) - 1.0) * falling
        error = heading.T @ (velocity - reference.travel) / rate
        caught = Vec3(dot(CATCH, gait.wary.grade) * error.x, SIDE_CATCH * error.y, 0.0)
        ahead = 0.5 + math.copysign(0.5, shape.wheel.x) * gait.wary.way.x
        further = braced * dot(lerp(FOLLOWING, LEADING, ahead), gait.wary.grade)
        capture = heading @ (caught + further * gait.wary.way) + fall
        shift = lerp(shift, LEAD * half_stance * reference.travel + capture, gait.caution)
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
