"""The wanted and the safe Zero Moment Point, and the sway of G that takes one to the other."""

import math

from feelbert_ros.compiler.kernel import formula, kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.estimate.ground import Ground, height_at
from feelbert_ros.core.feet.gait import Feet, Foot, Gait
from feelbert_ros.core.feet.phased import partner_wait
from feelbert_ros.core.feet.schedule import next_leader, partner_of
from feelbert_ros.core.maths.each import largest
from feelbert_ros.core.maths.polygon import nearest_in_hull
from feelbert_ros.core.maths.scalars import GRAVITY, TINY, clamp
from feelbert_ros.core.maths.vectors import UP, ZERO, Spatial, Vec3, cross, flat, lerp, shorten
from feelbert_ros.core.model.body import Body, gyroscopic_moment
from feelbert_ros.core.model.trunk import Trunk
from feelbert_ros.core.reference.pose import Reference

NONE_LIFTED = 4  # the index of no foot
STANDING_MARGIN = 0.7  # of the polygon, which a robot keeps clear of as it stands on rough ground


class ZmpPreview(Parameters):
    """The sway towards the next support polygon."""

    frequency: float = tuned("√(g/z)", 1.0, 4.0, "of its filter")
    look_ahead: float = tuned("time constants", 0.5, 3.0, "about the filter's own lag")
    margin: float = tuned("1", 0.0, 0.5, "by which the polygon is shrunk", off=0.0)
    inertia_help: float = tuned("1", 0.0, 0.6, "of the way, that a sway saves", off=0.0)
    unleaned: float = tuned("L", 0.0, 0.15, "of the ZMP's shift, ignored", off=math.inf)


class Zmp(Record):
    wanted: Vec3  # Z★
    safe: Vec3  # Z▲
    lean: Vec3  # of G from over the middle of the feet, against an outside wrench


@formula
def zero_moment_point(centre: Vec3, height: float, force: Vec3, moment: Vec3) -> Vec3:
    """OZ = OG − (z·F − k × M)/(k·F), for the inertial force less the weight, and the moment."""
    return flat(centre - (height * force - cross(UP, moment)) / force.z)


@kernel
def wanted_zmp(reference: Reference, ground: Ground, trunk: Trunk) -> Vec3:
    height = reference.position.z - height_at(ground, reference.position)
    force = trunk.mass * (reference.acceleration + GRAVITY * UP)
    moment = gyroscopic_moment(trunk.inertia, reference.rotation, reference.rates.yaw * UP)
    return zero_moment_point(reference.position, height, force, moment)


@kernel
def lean_against(outside: Spatial, reference: Reference, ground: Ground, trunk: Trunk) -> Vec3:
    """An outside wrench moves the ZMP from under G, so G goes nearly as far the other way."""
    height = reference.position.z - height_at(ground, reference.position)
    force = trunk.mass * GRAVITY * UP - outside.linear
    shift = zero_moment_point(ZERO, height, force, -outside.angular)
    return shorten(shift, ZmpPreview.unleaned * trunk.leg_length) - shift


@kernel
def keep_supported(zmp: Zmp, reference: Reference, feet: Feet) -> None:
    """Z▲ is the supported point nearest to Z★. Inverting the ZMP gives G▲ − G★ = Z▲ − Z★."""
    zmp.safe = nearest_without(-1, zmp.wanted, feet, 0.0)
    reference.sway = zmp.safe - zmp.wanted


@kernel
def lean_ahead(
    zmp: Zmp, reference: Reference, gait: Gait, feet: Feet, hip_height: float, dt: float
) -> None:
    """Sway towards the polygon to come, through a critically damped filter.

    It fades out as the crawl becomes a trot, where chasing a line only rocks the body.
    """
    crawl = clamp(gait.period / gait.swing_time - 3.0, 0.0, 1.0)
    frequency = ZmpPreview.frequency * math.sqrt(GRAVITY / hip_height)
    wanted = ZERO
    if gait.stepping and crawl > 0.0:
        ahead = ZmpPreview.look_ahead / frequency
        future_zmp = flat(reference.position) + ahead * reference.travel
        lifted = _lifted_in(gait, feet, ahead)
        supported = nearest_without(lifted, future_zmp, feet, ZmpPreview.margin)
        brisk = min(1.0, 2.0 / (frequency * gait.swing_time))
        wanted = (1.0 - ZmpPreview.inertia_help * brisk) * crawl * (supported - future_zmp)
    elif not gait.stepping and gait.reflexes.roughness > 0.0:
        place = flat(reference.position)
        supported = nearest_without(-1, place, feet, STANDING_MARGIN)
        wanted = gait.reflexes.roughness * (supported - place)
    sway_towards(zmp, reference, wanted, frequency, dt)


@kernel
def sway_towards(zmp: Zmp, reference: Reference, wanted: Vec3, frequency: float, dt: float) -> None:
    zmp.safe = zmp.wanted + wanted
    wanted += zmp.lean
    pull = frequency * (wanted - reference.sway) - 2.0 * reference.sway_velocity
    reference.sway_acceleration = frequency * pull
    reference.sway_velocity += dt * reference.sway_acceleration
    reference.sway += dt * reference.sway_velocity
    reference.velocity += reference.sway_velocity


@kernel
def is_captured(body: Body, feet: Feet, fall_time: float) -> bool:
    """Whether the capture point lies well among the four footholds, so that it needs no step."""
    point = flat(body.position + fall_time * body.velocity)
    return largest(nearest_without(NONE_LIFTED, point, feet, STANDING_MARGIN) - point) < TINY


@kernel
def nearest_without(lifted: int, point: Vec3, feet: Feet, margin: float) -> Vec3:
    """In the polygon that is left once the foot `lifted` is up; if that is −1, in today's."""
    count, middle = 0, ZERO
    for leg in range(4):
        if _supports(feet, leg, lifted):
            count, middle = count + 1, middle + _place(feet[leg], lifted)
    if count == 0:
        return point
    middle /= count
    fl, fr = _corner(feet, 0, lifted, middle, margin), _corner(feet, 1, lifted, middle, margin)
    rl, rr = _corner(feet, 2, lifted, middle, margin), _corner(feet, 3, lifted, middle, margin)
    return nearest_in_hull(point, (fl, fr, rl, rr))


@kernel
def _corner(feet: Feet, leg: int, lifted: int, middle: Vec3, margin: float) -> Vec3:
    """A lifted foot is put at the middle of the others, where it adds nothing to their hull."""
    if not _supports(feet, leg, lifted):
        return middle
    return lerp(_place(feet[leg], lifted), middle, margin)


@kernel
def _place(foot: Foot, lifted: int) -> Vec3:
    return flat(foot.target if lifted >= 0 and foot.swinging else foot.position)


@kernel
def _supports(feet: Feet, leg: int, lifted: int) -> bool:
    """All feet but `lifted` do. If that is −1, those that are grounded now."""
    return feet[leg].grounded if lifted < 0 else leg != lifted


@kernel
def _lifted_in(gait: Gait, feet: Feet, ahead: float) -> int:
    """The one foot of a crawl that will be up `ahead` seconds from now."""
    partner = partner_of(gait.leader)
    if gait.partner_waiting:
        to_partner = partner_wait(gait)
    else:
        to_partner = -feet[partner].progress * gait.swing_time
    if ahead < to_partner - 0.25 * gait.period + gait.swing_time:
        return gait.leader
    if ahead < to_partner + gait.swing_time:
        return partner
    leader = next_leader(gait.motion, gait.leader)
    return leader if ahead < to_partner + 0.5 * gait.period else partner_of(leader)
