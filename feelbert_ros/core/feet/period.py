"""The gait period T. The swing time is fixed, so T also sets the duty factor β = 1 − Tsw/T."""

import math

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.core.feet.gait import Feet, Gait
from feelbert_ros.core.feet.wheels import wheel_speed
from feelbert_ros.core.maths.kinematics import Shapes
from feelbert_ros.core.maths.scalars import TINY, clamp
from feelbert_ros.core.maths.vectors import Vec3, clamp_each, dot, flat, norm
from feelbert_ros.core.model.body import Body
from feelbert_ros.core.model.style import Style
from feelbert_ros.core.reference.pose import Reference

WALK, RUN = 0.3, 1.0  # Froude numbers
LOWERING = 0.22  # the share of the step height that a run gives up
SETTLING = 0.4  # how quickly steps on the spot get lower: high ones would keep it rocking
UPSET = 2.0  # how much more a velocity error counts than a commanded speed

# Graded as in `wariness.py`: the share of the swing time that the most cautious steps give up, and
# of a trot's period that they add, so that one foot lands before the other
QUICKER = Vec3(-0.009, 0.04, -0.001)
DWELL = Vec3(0.18, 0.19, 0.18)


@kernel
def workspace_period(gait: Gait, feet: Feet, shapes: Shapes, body: Body) -> float:
    """The paper's Algorithm 1: the longest T that ends each wheel's run inside its workspace."""
    tuning = gait.tuning
    period = longest = tuning.swing_time / (1.0 - tuning.max_duty)
    for leg in range(4):
        wheel = body.heading.T @ (feet[leg].wheel - flat(body.position))
        velocity = body.heading.T @ feet[leg].wheel_velocity
        if norm(velocity) > TINY:
            end = wheel + (longest - gait.clock) * velocity
            inside = clamp_each(end, shapes[leg].workspace_low, shapes[leg].workspace_high)
            period = min(period, gait.clock + norm(inside - wheel) / norm(velocity))
    return max(period, tuning.swing_time / (1.0 - tuning.min_duty))


@kernel
def gait_speed(shapes: Shapes, body: Body, reference: Reference, commanded: Vec3) -> float:
    """The fastest wheel's. A sudden command or a push counts at once, and brings on the trot."""
    speed = 0.0
    for shape in shapes:
        lever = flat(shape.wheel)
        speed = max(speed, norm(wheel_speed(reference.speeds, lever)))
        speed = max(speed, norm(wheel_speed(commanded, lever)))
    upset = norm(flat(body.velocity - reference.velocity))
    return max(speed, UPSET * upset, TINY)


@kernel
def follow_speed(gait: Gait, speed: float, dt: float) -> None:
    """T = stride/speed, within the bounds on β. It shortens at once, and lengthens gradually."""
    tuning = gait.tuning
    shortest = gait.swing_time / (1.0 - tuning.min_duty)
    longest = gait.swing_time / (1.0 - tuning.max_duty)
    wanted = clamp(tuning.crawl_stride / speed, shortest, longest)
    cautious = min((1.0 + dot(DWELL, gait.wary.grade)) * shortest, longest)
    wanted += gait.caution * (cautious - wanted)
    gait.period = min(wanted, gait.period + 0.5 * dt) if gait.stepping else wanted


@kernel
def size_steps(gait: Gait, style: Style, froude: float, tick: float, afresh: bool) -> None:
    """A run takes quicker steps, and lower ones than a blind walk. A swing lasts whole ticks.

    A swing that is under way can only be hurried.
    """
    haste = clamp((froude - WALK) / (RUN - WALK), 0.0, 1.0)
    tuning = gait.tuning
    if afresh:
        gait.caution = style.feels_ground * gait.wary.level * gait.wary.calm
        gait.caution /= 1.0 + SETTLING * gait.squaring
    quicker = dot(QUICKER, gait.wary.grade) * gait.caution
    stretch = (1.0 - quicker) * (1.0 - style.quickening * haste)
    ticks = tuning.swing_time * stretch / tick
    swing_time = math.floor(ticks + 0.5) * tick
    if afresh:
        gait.haste, gait.swing_time = haste, swing_time
        gait.step_height = tuning.step_height * (1.0 - LOWERING * haste)
        if style.feels_ground and not gait.numb:
            gait.step_height = tuning.low_step + haste * (tuning.running_step - tuning.low_step)
    elif style.hurries:
        gait.swing_time = min(gait.swing_time, swing_time)
