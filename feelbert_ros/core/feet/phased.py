"""The default gait: the paper's wave gait, run by events so that a new period moves no foot.

Each half of the cycle belongs to one diagonal. Its leader lifts when the other diagonal has
landed, and the leader's partner lifts T/2 − Tsw later. That is a crawl when T ≥ 4·Tsw, and a trot
when T = 2·Tsw, with every gait between.
"""

import math

from feelbert_ros.core.feet.foothold import foothold
from feelbert_ros.core.feet.period import gait_speed, size_steps, stride_period
from feelbert_ros.core.feet.schedule import next_leader, partner_of, predominant_motion
from feelbert_ros.core.feet.swing import running_motion
from feelbert_ros.core.feet.touchdown import feels_ground, has_landed
from feelbert_ros.core.kernel import kernel
from feelbert_ros.core.maths.vectors import (
    UP,
    ZERO,
    add_scaled,
    clamp,
    flat,
    largest,
    lerp,
    norm,
    scale,
    sub,
)
from feelbert_ros.core.state import Foot, Leg, State
from feelbert_ros.core.style import style_of

SQUARE = 0.04  # leg lengths from its wheel within which a foot may rest
UNSQUARE = 0.15  # and beyond which a standing robot steps
SEARCH_SPEED = 1.2  # step heights per swing time
PRESS = 0.08  # step heights below the ground that a swing aims for, to be felt on time
ROUNDING = 1e-9


@kernel
def move_phased_feet(state: State, dt: float) -> None:
    """Lift the feet that are due, and move those that are up."""
    gait = state.gait
    speed = gait_speed(state)
    for leg in state.legs:
        leg.foot.swinging = leg.foot.swinging and not has_landed(state, leg)
    half_over = not gait.partner_waiting and _all_landed(state)
    size_steps(state, speed, half_over)
    # The period shortens at once, and lengthens gradually.
    wanted = stride_period(state, math.inf if _stopping(state) else speed)
    gait.period = min(wanted, gait.period + 0.5 * dt) if gait.stepping else wanted
    if half_over:
        gait.stepping = _needs_step(state)
        if gait.stepping:
            gait.motion = predominant_motion(state.legs, state.reference.speeds)
            gait.leader = next_leader(gait.motion, gait.leader)
            gait.partner_waiting = True
            gait.lag = 0.0
            _lift(state.legs[gait.leader].foot)
    if gait.partner_waiting:
        if partner_wait(state) < 0.5 * dt:
            gait.partner_waiting = False
            _lift(state.legs[partner_of(gait.leader)].foot)
        else:
            gait.lag += dt / (0.5 * gait.period - gait.swing_time)
    for leg in state.legs:
        _advance(state, leg, dt)


@kernel
def partner_wait(state: State) -> float:
    """Seconds until the leader's partner lifts."""
    return (1.0 - state.gait.lag) * (0.5 * state.gait.period - state.gait.swing_time)


@kernel
def _all_landed(state: State) -> bool:
    """A foot that lands early still waits out its swing, which keeps the rhythm."""
    landed = True
    for leg in state.legs:
        landed = landed and not leg.foot.swinging and leg.foot.progress >= 1.0
    return landed


@kernel
def _stopping(state: State) -> bool:
    """The feet are then squared, or a push is caught, at the quickest gait."""
    return largest(state.command.speeds) == 0.0 and largest(state.reference.speeds) == 0.0


@kernel
def _needs_step(state: State) -> bool:
    """Each further try at squaring the feet is less fussy, so that it ends on any ground."""
    gait = state.gait
    if not _stopping(state):
        gait.squaring = 0
        return True
    gait.squaring = gait.squaring + 1 if gait.stepping else 0
    fussy = min(SQUARE * max(1.0, 0.25 * gait.squaring), 0.8 * UNSQUARE)
    allowed = (fussy if gait.stepping else UNSQUARE) * state.trunk.leg_length
    velocity = sub(state.body.velocity, state.reference.sway_velocity)
    needed = False
    for leg in state.legs:
        bound_for = add_scaled(leg.foot.wheel, velocity, state.tuning.foothold_gain)
        needed = needed or norm(flat(sub(leg.foot.position, bound_for))) > allowed
    return needed


@kernel
def _lift(foot: Foot) -> None:
    foot.swinging = True
    foot.progress = 0.0
    foot.overdue = 0.0
    foot.start = foot.position


@kernel
def _advance(state: State, leg: Leg, dt: float) -> None:
    gait, foot = state.gait, leg.foot
    foot.grounded = not foot.swinging
    foot.velocity = foot.acceleration = ZERO
    if foot.swinging and foot.progress >= 1.0:
        foot.overdue += dt
        foot.velocity = scale(UP, -SEARCH_SPEED * gait.step_height / gait.swing_time)
        foot.position = add_scaled(foot.position, foot.velocity, dt)
        return
    if foot.swinging:
        _aim(state, leg, dt)
    foot.progress += dt / gait.swing_time
    if foot.progress > 1.0 - ROUNDING:
        foot.progress = 1.0
    if foot.swinging:
        flatness = clamp(style_of(state).flattening * (gait.haste - 0.3), 0.0, 1.0)
        foot.position, foot.velocity, foot.acceleration = running_motion(
            foot.start, foot.target, gait.step_height, foot.progress, gait.swing_time, flatness
        )


@kernel
def _aim(state: State, leg: Leg, dt: float) -> None:
    """Follow the foothold, less and less as the foot comes down, so that it lands at rest."""
    gait, foot = state.gait, leg.foot
    wanted = foothold(state, leg)
    if feels_ground(state, leg):
        wanted = add_scaled(wanted, UP, -PRESS * gait.step_height)
    follow = min(1.0, 8.0 * dt / gait.swing_time) * clamp((0.9 - foot.progress) / 0.3, 0.0, 1.0)
    foot.target = lerp(foot.target, wanted, 1.0 if foot.progress == 0.0 else follow)
