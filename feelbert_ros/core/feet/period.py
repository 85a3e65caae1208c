"""The gait period T. The swing time is fixed, so T also sets the duty factor β = 1 − Tsw/T."""

import math

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.core.feet.gait import Feet, Gait
from feelbert_ros.core.feet.wheels import wheel_speed
from feelbert_ros.core.maths.each import clamp_each
from feelbert_ros.core.maths.kinematics import Shapes
from feelbert_ros.core.maths.scalars import TINY, clamp
from feelbert_ros.core.maths.vectors import Vec3, flat, norm
from feelbert_ros.core.model.body import Body
from feelbert_ros.core.model.clock import BRISK_TICK
from feelbert_ros.core.model.style import Style
from feelbert_ros.core.reference.pose import Reference


class GaitTiming(Parameters):
    """How the steps follow the speed."""

    walk_speed: float = tuned("√(g·L)", 0.1, 0.6, "up to which there is no haste")
    run_speed: float = tuned("√(g·L)", 0.7, 1.5, "from which there is all of it")
    lowering: float = tuned("1", 0.0, 0.5, "of the step height, that a run gives up", off=0.0)
    settling: float = tuned("1", 0.0, 3.0, "how quickly steps on the spot get lower", off=0.0)
    error_weight: float = tuned("1", 0.0, 4.0, "of a velocity error", off=0.0)
    dwell: float = tuned("1", 0.0, 0.5, "of the period that cautious steps add", off=0.0)
    flight: float = tuned("swings", 0.0, 0.3, "for which a run has no foot down", off=0.0)
    flight_speed: float = tuned("√(g·L)", 0.4, 1.2, "from which it does")
    lengthening: float = tuned("1", 0.1, 2.0, "the rate at which the period may grow")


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
def gait_speed(
    shapes: Shapes, body: Body, reference: Reference, commanded: Vec3, style: Style
) -> float:
    """The fastest wheel's. A sudden command or a push counts at once, and brings on the trot."""
    speed = 0.0
    for shape in shapes:
        lever = flat(shape.wheel)
        speed = max(speed, norm(wheel_speed(reference.speeds, lever)))
        speed = max(speed, norm(wheel_speed(commanded, lever)))
    upset = norm(flat(body.velocity - reference.velocity))
    upset -= style.balances * norm(reference.sway_velocity)  # which a measured body lags behind
    return max(speed, GaitTiming.error_weight * upset, TINY)


@kernel
def follow_speed(gait: Gait, speed: float, dt: float) -> None:
    """T = stride/speed, within the bounds on β. It shortens at once, and lengthens gradually."""
    tuning = gait.tuning
    shortest = gait.swing_time / (1.0 - tuning.min_duty)
    longest = gait.swing_time / (1.0 - tuning.max_duty)
    wanted = clamp(tuning.crawl_stride / speed, shortest, longest)
    cautious = min((1.0 + GaitTiming.dwell * (1.0 - gait.reflexes.seen)) * shortest, longest)
    wanted += gait.caution * (cautious - wanted)
    most = gait.period + GaitTiming.lengthening * dt if gait.stepping else math.inf
    gait.period = min(wanted, most)


@kernel
def size_steps(gait: Gait, style: Style, froude: float, tick: float, afresh: bool) -> None:
    """A run takes quicker steps, and lower ones than a blind walk. A swing lasts whole ticks.

    A swing that is under way can only be hurried.
    """
    tuning, span = gait.tuning, GaitTiming.run_speed - GaitTiming.walk_speed
    haste = clamp((froude - GaitTiming.walk_speed) / span, 0.0, 1.0)
    ticks = tuning.swing_time * (1.0 - style.quickening * haste) / tick
    swing_time = math.floor(ticks + 0.5) * tick
    if afresh:
        gait.haste, gait.swing_time = haste, swing_time
        gait.caution = gait.reflexes.roughness * (1.0 - gait.reflexes.push)
        gait.caution /= 1.0 + GaitTiming.settling * gait.squaring
        flying = clamp((froude - GaitTiming.flight_speed) / 0.3, 0.0, 1.0)
        flying *= (style.balances and tuning.min_duty <= 0.5) * (1.0 - gait.reflexes.recovery)
        gait.flight = math.floor(GaitTiming.flight * flying * ticks + 0.5) * tick / swing_time
        gait.step_height = tuning.step_height * (1.0 - GaitTiming.lowering * haste)
        if style.balances and not gait.numb:
            gait.step_height = tuning.low_step + haste * (tuning.running_step - tuning.low_step)
            gait.step_height *= math.sqrt(max(tick / BRISK_TICK, 1.0))
    elif style.balances:
        gait.swing_time = min(gait.swing_time, swing_time)
