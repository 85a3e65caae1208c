"""The default gait: the paper's wave gait, run by events so that a new period moves no foot.

Each half of the cycle belongs to one diagonal. Its leader lifts when the other diagonal has
landed, and the leader's partner lifts T/2 − Tsw later. That is a crawl when T ≥ 4·Tsw, and a trot
when T = 2·Tsw, with every gait between.
"""

from feelbert_ros.core.algebra import (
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
from feelbert_ros.core.contacts import sensor_trusted
from feelbert_ros.core.feet.foothold import foothold
from feelbert_ros.core.feet.period import gait_speed, size_steps, stride_period
from feelbert_ros.core.feet.schedule import next_leader, partner_of, predominant_motion
from feelbert_ros.core.feet.swing import running_motion
from feelbert_ros.core.kernel import kernel
from feelbert_ros.core.state import Foot, Leg, State

SQUARE = 0.04  # leg lengths from its wheel within which a foot may rest
UNSQUARE = 0.15  # and beyond which a standing robot steps
EARLIEST_LANDING = 0.6  # of a swing; a touch before that is a stubbed toe
LONGEST_SEARCH = 0.7  # swing times spent feeling for the ground
ROUNDING = 1e-9


@kernel
def move_phased_feet(state: State, dt: float) -> None:
    """Lift the feet that are due, and move those that are up."""
    gait = state.gait
    speed = gait_speed(state)
    for leg in state.legs:
        if leg.foot.swinging:
            _try_landing(state, leg)
    half_over = not gait.partner_waiting and _all_landed(state)
    if half_over:
        size_steps(state, speed)
    # The period shortens at once, and lengthens gradually.
    wanted = stride_period(state, speed)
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
            gait.lag += dt / (0.5 * gait.period - state.gait.swing_time)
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
def _needs_step(state: State) -> bool:
    if largest(state.command.speeds) > 0.0 or largest(state.reference.speeds) > 0.0:
        return True
    allowed = (SQUARE if state.gait.stepping else UNSQUARE) * state.trunk.leg_length
    needed = False
    for leg in state.legs:
        bound_for = add_scaled(leg.foot.wheel, state.body.velocity, state.tuning.foothold_gain)
        needed = needed or norm(flat(sub(leg.foot.position, bound_for))) > allowed
    return needed


@kernel
def _lift(foot: Foot) -> None:
    foot.swinging = True
    foot.progress = 0.0
    foot.overdue = 0.0
    foot.start = foot.position


@kernel
def _try_landing(state: State, leg: Leg) -> None:
    """On schedule; or, when balancing with a sound contact sensor, when the ground is felt."""
    foot, sense = leg.foot, leg.sense
    landed = foot.progress >= 1.0
    if state.balancing and sensor_trusted(state, sense) and sense.has_lifted:
        felt = sense.touching and foot.progress >= EARLIEST_LANDING
        overrun = foot.overdue * norm(flat(state.body.velocity)) / state.trunk.leg_length
        given_up = foot.overdue >= LONGEST_SEARCH * state.gait.swing_time or overrun > state.tuning.x[33]
        landed = felt or given_up
    foot.swinging = not landed


@kernel
def _advance(state: State, leg: Leg, dt: float) -> None:
    tuning, foot = state.tuning, leg.foot
    foot.grounded = not foot.swinging
    foot.velocity = ZERO
    foot.acceleration = ZERO
    if foot.swinging and foot.progress >= 1.0:
        foot.overdue += dt
        foot.velocity = scale(UP, -tuning.x[3] * state.gait.step_height / state.gait.swing_time)
        foot.position = add_scaled(foot.position, foot.velocity, dt)
        return
    if foot.swinging:
        _aim(state, leg, dt)
    foot.progress += dt / state.gait.swing_time
    if foot.progress > 1.0 - ROUNDING:
        foot.progress = 1.0
    if foot.swinging:
        foot.position, foot.velocity, foot.acceleration = running_motion(
            foot.start, foot.target, state.gait.step_height, foot.progress, state.gait.swing_time, clamp(tuning.x[34] * (state.gait.haste - 0.3), 0.0, 1.0)
        )


@kernel
def _aim(state: State, leg: Leg, dt: float) -> None:
    """Follow the foothold, less and less as the foot comes down, so that it lands at rest."""
    foot = leg.foot
    wanted = foothold(state, leg)
    if state.balancing:
        wanted = add_scaled(wanted, UP, -state.tuning.x[4] * state.gait.step_height)
    follow = clamp((0.9 - foot.progress) / 0.3, 0.0, 1.0) * min(1.0, 8.0 * dt / state.gait.swing_time)
    foot.target = lerp(foot.target, wanted, 1.0 if foot.progress == 0.0 else follow)
