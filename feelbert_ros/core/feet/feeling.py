"""The swing of a foot that can feel: up, over and down, and on down until it meets the ground.

The more cautious it is, the higher it goes, and the later it sets off along the ground.
"""

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.core.feet.gait import Foot, Gait, make_progress
from feelbert_ros.core.feet.swing import cubic_motion, running_motion
from feelbert_ros.core.maths.kinematics import LegShape
from feelbert_ros.core.maths.scalars import clamp
from feelbert_ros.core.maths.vectors import UP, ZERO, Vec3, dot, flat, with_z
from feelbert_ros.core.model.body import Body
from feelbert_ros.core.model.trunk import Trunk

# Vectors are graded, as in `wariness.py`
HIGH = Vec3(0.86, 0.78, 0.69)  # of the way from a low step to the highest, at full caution
REACH = Vec3(0.062, 0.34, 0.11)  # strides by which a foot is ahead of itself, over the next edge

# Shares of a swing, at full caution
LATE = 0.26  # before the foot sets off
HOVER = Vec3(0.13, 0.23, 0.11)  # at the top
EARLY = 0.05  # by which a run arrives early, as its joints trail

# Speeds, in `GaitTuning.foot_speed`
LANDING, SEARCH = 0.081, Vec3(0.78, 1.23, 1.12)
URGENT = 0.15  # swing times in which a search reaches its speed
CARRIED = 0.79  # of the body's speed, at which a searching foot goes along

CATCHING = 0.25  # L, the height of a step that catches a push
CEILING = 0.39  # L under its hip, for the top of a swing
CLEAR = 0.25  # L under the hip in the trunk's own axes, nearer than which the leg is singular


@kernel
def begin_swing(foot: Foot, gait: Gait) -> None:
    low, caution = gait.step_height, gait.caution
    foot.caution, foot.pace, foot.stubbed, foot.floor = caution, 1.0, False, foot.start.z
    more = caution * dot(HIGH, gait.wary.grade) * max(gait.tuning.high_step - low, 0.0)
    foot.apex = foot.start.z + low + more
    foot.apex = max(foot.apex, foot.target.z + low)


@kernel
def advance_feeling(foot: Foot, gait: Gait, travel: Vec3, dt: float) -> None:
    duration = gait.swing_time / foot.pace
    landing = gait.tuning.foot_speed * LANDING * (1.0 - gait.haste)
    foot.grounded = not foot.swinging
    foot.velocity = foot.acceleration = ZERO
    if foot.swinging and foot.progress >= 1.0:
        foot.overdue += dt
        urgency = min(1.0, foot.overdue / (URGENT * gait.tuning.swing_time))
        search = dot(SEARCH, gait.wary.grade) * gait.tuning.foot_speed
        descent = landing + urgency * (search - landing)
        foot.velocity = with_z(CARRIED * urgency * travel, -descent)
        foot.position += dt * foot.velocity
        return
    make_progress(foot, dt / duration)
    if foot.swinging:
        _follow_arc(foot, duration, landing, gait.haste, gait.wary.grade)


@kernel
def _follow_arc(foot: Foot, duration: float, landing: float, haste: float, grade: Vec3) -> None:
    late, turn = LATE * foot.caution, 0.5 + dot(HOVER, grade) * foot.caution
    span = 1.0 - late - EARLY * haste * (1.0 - foot.caution)
    share = (foot.progress - late) / span
    place, velocity, acceleration = running_motion(
        foot.start, foot.target, 0.0, clamp(share, 0.0, 1.0), span * duration, 1.0
    )
    if not 0.0 < share < 1.0:
        velocity = acceleration = ZERO
    reach = dot(REACH, grade) * foot.caution * flat(foot.target - foot.start)
    hump = 4.0 * foot.progress * (1.0 - foot.progress)
    place += hump**2 * reach
    velocity += 8.0 * hump * (1.0 - 2.0 * foot.progress) / duration * reach
    if foot.progress <= 0.5:
        rise = cubic_motion(foot.start.z, foot.apex, 0.0, 2.0 * foot.progress, 0.5 * duration)
    elif foot.progress < turn:
        rise = (foot.apex, 0.0, 0.0)
    else:
        left = 1.0 - turn
        fallen = (foot.progress - turn) / left
        rise = cubic_motion(foot.apex, foot.target.z, -landing, fallen, left * duration)
    foot.position, foot.velocity = with_z(place, rise[0]), with_z(flat(velocity), rise[1])
    foot.acceleration = with_z(acceleration, rise[2])


@kernel
def keep_under_hip(foot: Foot, gait: Gait, shape: LegShape, body: Body, trunk: Trunk) -> None:
    """A high step must not fold the knee to its stop, nor pass the hip's first axis."""
    if foot.progress < 0.6 and gait.wary.calm < 1.0:  # a body that is being caught dips
        foot.apex = max(
            foot.apex, foot.floor + CATCHING * (1.0 - gait.wary.calm) * trunk.leg_length
        )
    if foot.progress < 0.3 and not foot.stubbed:
        hip = body.position.z + dot(body.rotation.z, shape.base)
        ceiling = max(hip - CEILING * trunk.leg_length, foot.start.z + gait.step_height)
        foot.apex = min(foot.apex, ceiling)
    depth = dot(body.rotation.T.z, body.position - foot.position) + shape.base.z
    lack = CLEAR * trunk.leg_length - depth
    if lack > 0.0 and foot.caution > 0.0:
        foot.position -= lack / max(body.rotation.z.z, 0.5) * UP
        foot.velocity = with_z(foot.velocity, min(foot.velocity.z, 0.0))
