"""The default gait: the paper's wave gait, run by events so that a new period moves no foot.

Each half of the cycle belongs to one diagonal. Its leader lifts when the other diagonal has
landed, and the leader's partner lifts T/2 − Tsw later. That is a crawl when T ≥ 4·Tsw, and a trot
when T = 2·Tsw, with every gait between.
"""

import math

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.core.feet import schedule
from feelbert_ros.core.feet.gait import Feet, Foot, Gait
from feelbert_ros.core.feet.period import follow_speed, gait_speed, size_steps
from feelbert_ros.core.feet.schedule import next_leader, partner_of, predominant_motion
from feelbert_ros.core.maths.each import largest
from feelbert_ros.core.maths.kinematics import Shapes
from feelbert_ros.core.maths.scalars import ROUNDING
from feelbert_ros.core.maths.vectors import Vec3, flat, norm
from feelbert_ros.core.model.body import Body
from feelbert_ros.core.model.clock import Clock
from feelbert_ros.core.model.style import Style
from feelbert_ros.core.model.trunk import Trunk
from feelbert_ros.core.reference.pose import Reference

LATE_CONTACT = 0.65  # swings for which, on rough ground, the next step waits for a foot to land


class Squaring(Parameters):
    """Coming to rest."""

    square: float = tuned("L", 0.02, 0.08, "from its wheel, within which a foot may rest")
    unsquare: float = tuned("L", 0.08, 0.3, "beyond which a standing robot steps")
    long_stride: float = tuned("L", 0.1, 0.3, "from which a creep needs that direction's order")
    easing: float = tuned("1", 0.0, 1.0, "more that each try at squaring allows")
    tries: float = tuned("half cycles", 0.0, 8.0, "after which it rests wherever it has got to")


@kernel
def lift_feet(
    gait: Gait,
    feet: Feet,
    shapes: Shapes,
    body: Body,
    reference: Reference,
    commanded: Vec3,
    trunk: Trunk,
    style: Style,
    clock: Clock,
) -> None:
    """Set the pace, and lift the feet that are due."""
    speed = gait_speed(shapes, body, reference, commanded, style)
    gait.partner_waiting = gait.partner_waiting and not gait.held
    half_over = not gait.partner_waiting and _all_landed(feet, gait.flight)
    late = feet[0].dropping or feet[1].dropping or feet[2].dropping or feet[3].dropping
    gait.waited = gait.waited + clock.dt / gait.swing_time if half_over and late else 0.0
    unseen = gait.reflexes.roughness * (1.0 - gait.reflexes.seen)  # or the footholds would go stale
    half_over = half_over and not (late and gait.waited < LATE_CONTACT * unseen)
    size_steps(gait, style, speed / trunk.natural_speed, clock.period, half_over)
    # The feet are squared, or a push is caught, at the quickest gait.
    stopping = largest(commanded) == 0.0 and largest(reference.speeds) == 0.0
    follow_speed(gait, math.inf if stopping else speed, clock.dt)
    if half_over:
        gait.squaring = gait.squaring + 1 if stopping and gait.stepping else 0
        velocity = body.velocity - reference.sway_velocity
        starting = not gait.stepping
        square = stopping and _is_square(gait, feet, velocity, style.spread, trunk)
        gait.stepping = not (square or gait.held)
        if gait.stepping:
            gait.partner_waiting, gait.lag = True, 0.0
            if gait.tuning.creeps:
                _creep_on(gait, feet, commanded.x * gait.period / trunk.leg_length, starting)
            else:
                gait.motion = predominant_motion(feet, shapes, reference.speeds)
                gait.leader = next_leader(gait.motion, gait.leader)
                _lift(feet[gait.leader])
    if gait.partner_waiting:
        if partner_wait(gait) < 0.5 * clock.dt:
            gait.partner_waiting = False
            _lift(feet[partner_of(gait.leader)])
        else:
            gait.lag += clock.dt / (0.5 * gait.period - gait.swing_time)


@kernel
def _creep_on(gait: Gait, feet: Feet, stride: float, starting: bool) -> None:
    """The leader is the foot that the weight has been taken off. From rest there is none yet.

    A creep has two orders, which both sway it sideways: that is the shorter way.
    """
    gait.leader = next_leader(gait.motion, gait.leader)
    gait.motion = gait.tuning.creeping_order
    if abs(stride) > Squaring.long_stride:
        gait.motion = schedule.FORWARDS if stride > 0.0 else schedule.BACKWARDS
    if not starting:
        _lift(feet[gait.leader])


@kernel
def partner_wait(gait: Gait) -> float:
    """Seconds until the leader's partner lifts."""
    return (1.0 - gait.lag) * (0.5 * gait.period - gait.swing_time)


@kernel
def is_light(gait: Gait, feet: Feet, leg: int) -> bool:
    """In a creep, stiff legs that give under a load drag the lighter diagonal.

    That is the swinging foot's. With four feet down it is the one that has just been relieved.
    """
    light = gait.leader
    if gait.partner_waiting and not feet[light].swinging:
        light = next_leader(gait.motion, light)
    return gait.tuning.creeps and gait.stepping and (leg == light or leg == partner_of(light))


@kernel
def is_coming_to_rest(gait: Gait) -> bool:
    return gait.stepping and gait.squaring > Squaring.tries


@kernel
def _all_landed(feet: Feet, flight: float) -> bool:
    """A foot that lands early still waits out its swing, which keeps the rhythm."""
    landed = True
    for foot in feet:
        due = foot.progress >= 1.0 - flight - ROUNDING
        landed = landed and due and (flight > 0.0 or not foot.swinging)
    return landed


@kernel
def _is_square(gait: Gait, feet: Feet, velocity: Vec3, spread: float, trunk: Trunk) -> bool:
    """Each further try at squaring the feet is less fussy, so that it ends on any ground."""
    fussy = Squaring.square * max(1.0, Squaring.easing * gait.squaring)
    fussy = min(fussy, 0.8 * Squaring.unsquare)
    allowed = (fussy if gait.stepping else Squaring.unsquare) * trunk.leg_length
    allowed += spread * gait.reflexes.roughness * trunk.leg_length  # where the stance stays wide
    astray = False
    for foot in feet:
        bound_for = foot.wheel + 0.5 * trunk.fall_time * velocity
        astray = astray or norm(flat(foot.position - bound_for)) > allowed
    return not astray


@kernel
def _lift(foot: Foot) -> None:
    foot.swinging, foot.start, foot.progress = True, foot.position, 0.0
