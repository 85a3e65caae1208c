"""Where a latched foot lands."""

import math

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.core.feet.gait import Gait
from feelbert_ros.core.maths.each import clamp_each
from feelbert_ros.core.maths.kinematics import LegShape
from feelbert_ros.core.maths.rotations import turn_of
from feelbert_ros.core.maths.scalars import GRAVITY, TINY, square
from feelbert_ros.core.maths.vectors import Vec3, flat, norm
from feelbert_ros.core.model.body import Body
from feelbert_ros.core.model.style import Style
from feelbert_ros.core.model.trunk import Trunk
from feelbert_ros.core.reference.pose import Reference


class FootPlacement(Parameters):
    """Raibert's heuristic."""

    widest_speed: float = tuned("√(g·L)", 0.1, 1.0, "at which the stance is at its widest")
    sidestep_width: float = tuned("1", 0.0, 1.0, "of half a sideways stance", off=0.0)


@kernel
def foothold(
    shape: LegShape,
    progress: float,
    gait: Gait,
    body: Body,
    reference: Reference,
    trunk: Trunk,
    style: Style,
) -> Vec3:
    """Under the wheel as it will be at mid-stance, shifted to catch the body, inside the workspace.

    The shift is k·(v − v★) − (z/g)·a★: a foot goes out on the side that the body is falling to,
    and behind a body that should speed up or turn. It is found in the shadow frame of touch-down.
    """
    to_landing = (1.0 - progress) * gait.swing_time
    half_stance = 0.5 * (gait.period - gait.swing_time) - gait.flight * gait.swing_time
    yaw_rate = reference.speeds.yaw
    velocity = flat(body.velocity - reference.sway_velocity)
    if gait.tuning.creeps:  # its stance is so long that it would magnify every wobble
        velocity = reference.travel
    shadow = flat(body.position - reference.sway) + to_landing * velocity
    heading = turn_of(body.angles.yaw + yaw_rate * to_landing)

    speed = norm(flat(reference.speeds)) + abs(yaw_rate) * trunk.stance_radius
    trotting = min(1.0, speed / (FootPlacement.widest_speed * trunk.natural_speed))
    trotting = max(trotting, gait.reflexes.recovery, gait.reflexes.roughness)
    plain = max(abs(reference.speeds.x), abs(yaw_rate) * trunk.stance_radius) / max(speed, TINY)
    trotting *= 1.0 - style.sparing * (1.0 - square(trotting * square(plain)))
    wider = style.spread * trunk.leg_length * trotting
    wider += FootPlacement.sidestep_width * half_stance * abs((heading.T @ velocity).y)
    sweep = half_stance * abs((heading.T @ velocity).y + yaw_rate * shape.wheel.x)
    wider = min(wider, max(gait.tuning.outward_room - sweep, 0.0))
    wheel = Vec3(shape.wheel.x, shape.wheel.y + math.copysign(wider, shape.wheel.y), 0.0)

    shift = (
        style.lead * half_stance * velocity
        + style.catch * trunk.fall_time * flat(body.velocity - reference.velocity)
        + style.lean * shape.wheel.z / GRAVITY * flat(reference.acceleration)
    )
    wanted = turn_of(yaw_rate * half_stance) @ wheel + heading.T @ shift
    return shadow + heading @ clamp_each(wanted, shape.workspace_low, shape.workspace_high)
