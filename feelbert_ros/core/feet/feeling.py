"""The swing of a foot that can feel: up, over and down, and on down until it meets the ground.

The more cautious it is, the higher it goes, and the later it sets off along the ground.
"""

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.core.feet.gait import Foot, Gait, make_progress
from feelbert_ros.core.feet.swing import cubic_motion, running_motion
from feelbert_ros.core.maths.kinematics import LegShape
from feelbert_ros.core.maths.scalars import clamp
from feelbert_ros.core.maths.vectors import UP, ZERO, Vec3, dot, flat, with_z
from feelbert_ros.core.model.body import Body
from feelbert_ros.core.model.trunk import Trunk


class SeekingSwing(Parameters):
    """Vectors are graded, as in `wariness.py`."""

    height: Vec3 = tuned("1", 0.3, 1.0, "of the way to the highest step, at full caution")
    reach: Vec3 = tuned(
        "strides", 0.0, 0.6, "by which a foot is ahead of itself, over an edge", off=0.0
    )
    late_start: float = tuned("swings", 0.0, 0.4, "before a cautious foot sets off", off=0.0)
    hover: Vec3 = tuned("swings", 0.0, 0.35, "for which it stays at the top", off=0.0)
    early_arrival: float = tuned("swings", 0.0, 0.15, "of a run, as its joints trail", off=0.0)
    landing_speed: float = tuned("foot speeds", 0.02, 0.3, "at the end of the arc")
    search_speed: Vec3 = tuned("foot speeds", 0.3, 1.5, "of a foot that feels its way down")
    search_ramp: float = tuned("swings", 0.05, 0.5, "in which it reaches that")
    carried: float = tuned("1", 0.0, 1.0, "of the body's speed, at which it goes along", off=0.0)
    catch_height: float = tuned("L", 0.0, 0.4, "of a step that catches a push", off=0.0)
    ceiling: float = tuned("L", 0.25, 0.55, "under its hip, for the top of a swing")
    clearance: float = tuned("L", 0.15, 0.4, "under the hip, nearer than which the leg is singular")
    catch_until: float = tuned("swings", 0.3, 0.8, "until which a step can become such a one")
    ceiling_until: float = tuned("swings", 0.1, 0.5, "until which the ceiling is applied")


@kernel
def begin_swing(foot: Foot, gait: Gait) -> None:
    low, caution = gait.step_height, gait.caution
    foot.caution, foot.pace, foot.stubbed, foot.floor = caution, 1.0, False, foot.start.z
    more = (
        caution * dot(SeekingSwing.height, gait.wary.grade) * max(gait.tuning.high_step - low, 0.0)
    )
    foot.apex = foot.start.z + low + more
    foot.apex = max(foot.apex, foot.target.z + low)


@kernel
def advance_feeling(foot: Foot, gait: Gait, travel: Vec3, dt: float) -> None:
    duration = gait.swing_time / foot.pace
    landing = gait.tuning.foot_speed * SeekingSwing.landing_speed * (1.0 - gait.haste)
    foot.grounded = not foot.swinging
    foot.velocity = foot.acceleration = ZERO
    if foot.swinging and foot.progress >= 1.0:
        foot.overdue += dt
        urgency = min(1.0, foot.overdue / (SeekingSwing.search_ramp * gait.tuning.swing_time))
        search = dot(SeekingSwing.search_speed, gait.wary.grade) * gait.tuning.foot_speed
        descent = landing + urgency * (search - landing)
        foot.velocity = with_z(SeekingSwing.carried * urgency * travel, -descent)
        foot.position += dt * foot.velocity
        return
    make_progress(foot, dt / duration)
    if foot.swinging:
        _follow_arc(foot, duration, landing, gait.haste, gait.wary.grade)


@kernel
def _follow_arc(foot: Foot, duration: float, landing: float, haste: float, grade: Vec3) -> None:
    late, turn = (
        SeekingSwing.late_start * foot.caution,
        0.5 + dot(SeekingSwing.hover, grade) * foot.caution,
    )
    span = 1.0 - late - SeekingSwing.early_arrival * haste * (1.0 - foot.caution)
    share = (foot.progress - late) / span
    place, velocity, acceleration = running_motion(
        foot.start, foot.target, 0.0, clamp(share, 0.0, 1.0), span * duration, 1.0
    )
    if not 0.0 < share < 1.0:
        velocity = acceleration = ZERO
    reach = dot(SeekingSwing.reach, grade) * foot.caution * flat(foot.target - foot.start)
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
    if (
        foot.progress < SeekingSwing.catch_until and gait.wary.calm < 1.0
    ):  # a body that is being caught dips
        foot.apex = max(
            foot.apex,
            foot.floor + SeekingSwing.catch_height * (1.0 - gait.wary.calm) * trunk.leg_length,
        )
    if foot.progress < SeekingSwing.ceiling_until and not foot.stubbed:
        hip = body.position.z + dot(body.rotation.z, shape.base)
        ceiling = max(
            hip - SeekingSwing.ceiling * trunk.leg_length, foot.start.z + gait.step_height
        )
        foot.apex = min(foot.apex, ceiling)
    depth = dot(body.rotation.T.z, body.position - foot.position) + shape.base.z
    lack = SeekingSwing.clearance * trunk.leg_length - depth
    if lack > 0.0 and foot.caution > 0.0:
        foot.position -= lack / max(body.rotation.z.z, 0.5) * UP
        foot.velocity = with_z(foot.velocity, min(foot.velocity.z, 0.0))
