"""The wanted and the safe Zero Moment Point, and the sway of G that takes one to the other."""

import math

from feelbert_ros.core.body.dynamics import gyroscopic_moment
from feelbert_ros.core.body.ground import height_at
from feelbert_ros.core.body.polygon import nearest_in_hull
from feelbert_ros.core.feet.phased import partner_wait
from feelbert_ros.core.feet.schedule import next_leader, partner_of
from feelbert_ros.core.kernel import kernel
from feelbert_ros.core.maths.vectors import (
    GRAVITY,
    UP,
    ZERO,
    Vec3,
    add,
    add_scaled,
    clamp,
    cross,
    flat,
    lerp,
    scale,
    sub,
)
from feelbert_ros.core.state import Leg, State

SWAY_FREQUENCY = 2.0  # of the filter, in those of the body as an inverted pendulum
LOOK_AHEAD = 1.8  # of the filter's time constants: about its own lag
MARGIN = 0.23  # the share by which the polygon is shrunk
INERTIA_HELP = 0.25  # the share of the way that a brisk sway's own acceleration takes the ZMP


@kernel
def zero_moment_point(centre: Vec3, height: float, force: Vec3, moment: Vec3) -> Vec3:
    """OZ = OG − (z·F − k × M)/(k·F), for the inertial force less the weight, and the moment."""
    return flat(add_scaled(centre, sub(scale(force, height), cross(UP, moment)), -1.0 / force[2]))


@kernel
def keep_zmp_supported(state: State, dt: float) -> None:
    """Z▲ is the supported point nearest to Z★. Inverting the ZMP gives G▲ − G★ = Z▲ − Z★."""
    reference, trunk = state.reference, state.trunk
    height = reference.position[2] - height_at(state.ground, reference.position)
    force = scale(add_scaled(reference.acceleration, UP, GRAVITY), trunk.mass)
    moment = gyroscopic_moment(trunk, reference.rotation, scale(UP, reference.rates[2]))
    reference.wanted_zmp = zero_moment_point(reference.position, height, force, moment)
    if state.policies.support_preview:
        _lean_ahead(state, dt)
    else:
        reference.safe_zmp = _nearest_supported(state, reference.wanted_zmp, 0.0, 0.0)
        reference.sway = sub(reference.safe_zmp, reference.wanted_zmp)


@kernel
def _lean_ahead(state: State, dt: float) -> None:
    """Sway towards the polygon to come, through a critically damped filter.

    It fades out as the crawl becomes a trot, where chasing a line only rocks the body.
    """
    reference, tuning = state.reference, state.tuning
    crawl = clamp(state.gait.period / state.gait.swing_time - 3.0, 0.0, 1.0)
    frequency = SWAY_FREQUENCY * math.sqrt(GRAVITY / tuning.hip_height)
    wanted = ZERO
    if state.gait.stepping and crawl > 0.0:
        ahead = LOOK_AHEAD / frequency
        future_zmp = add_scaled(flat(reference.position), reference.travel, ahead)
        supported = _nearest_supported(state, future_zmp, ahead, MARGIN)
        brisk = min(1.0, 2.0 / (frequency * state.gait.swing_time))
        wanted = scale(sub(supported, future_zmp), (1.0 - INERTIA_HELP * brisk) * crawl)
    reference.safe_zmp = add(reference.wanted_zmp, wanted)
    pull = add_scaled(
        scale(sub(wanted, reference.sway), frequency**2), reference.sway_velocity, -2.0 * frequency
    )
    reference.sway_velocity = add_scaled(reference.sway_velocity, pull, dt)
    reference.sway = add_scaled(reference.sway, reference.sway_velocity, dt)
    reference.sway_acceleration = pull
    reference.velocity = add(reference.velocity, reference.sway_velocity)


@kernel
def _nearest_supported(state: State, point: Vec3, ahead: float, margin: float) -> Vec3:
    """In the polygon of `ahead` seconds from now, shrunk by the share `margin`."""
    count, middle = 0, ZERO
    for leg in state.legs:
        if _supports(state, leg, ahead):
            count += 1
            middle = add(middle, _place(leg, ahead))
    if count == 0:
        return point
    middle = scale(middle, 1.0 / count)
    legs = state.legs
    corners = (
        _corner(state, legs[0], ahead, middle, margin),
        _corner(state, legs[1], ahead, middle, margin),
        _corner(state, legs[2], ahead, middle, margin),
        _corner(state, legs[3], ahead, middle, margin),
    )
    return nearest_in_hull(point, corners)


@kernel
def _corner(state: State, leg: Leg, ahead: float, middle: Vec3, margin: float) -> Vec3:
    """A lifted foot is put at the middle of the others, where it adds nothing to their hull."""
    return lerp(_place(leg, ahead), middle, margin) if _supports(state, leg, ahead) else middle


@kernel
def _place(leg: Leg, ahead: float) -> Vec3:
    return flat(leg.foot.target if ahead > 0.0 and leg.foot.swinging else leg.foot.position)


@kernel
def _supports(state: State, leg: Leg, ahead: float) -> bool:
    """Whether the foot will be down `ahead` seconds from now. In a crawl, one at most is not."""
    if ahead == 0.0:
        return leg.foot.grounded
    gait, swing_time = state.gait, state.gait.swing_time
    partner = partner_of(gait.leader)
    if gait.partner_waiting:
        to_partner = partner_wait(state)
    else:
        to_partner = -state.legs[partner].foot.progress * swing_time
    leader = next_leader(gait.motion, gait.leader)
    if ahead < to_partner - 0.25 * gait.period + swing_time:
        return leg.index != gait.leader
    if ahead < to_partner + swing_time:
        return leg.index != partner
    if ahead < to_partner + 0.5 * gait.period:
        return leg.index != leader
    return leg.index != partner_of(leader)
