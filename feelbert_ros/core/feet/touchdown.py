"""When a swing ends: early on a step up, late on a step down. A stubbed toe tries again, higher."""

import math
from typing import NamedTuple

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.core.feet.gait import Feet, Foot, Gait
from feelbert_ros.core.feet.wariness import note_stub, note_surprise
from feelbert_ros.core.maths.scalars import TINY, clamp
from feelbert_ros.core.maths.vectors import Vec3, dot, flat, norm
from feelbert_ros.core.model.style import Style
from feelbert_ros.core.sense.contacts import Contact, Contacts, is_trusted


class Touchdown(Parameters):
    """Early and late contact, and the stumble reflex."""

    earliest: float = tuned("swings", 0.5, 0.95, "before which no touch is the ground")
    longest_search: float = tuned(
        "swings", 0.0, 4.0, "spent feeling for the ground, in a walk", off=0.0
    )
    lag: float = tuned("s", 0.01, 0.08, "by which a free foot may trail its plan")
    held: float = tuned("L", 0.02, 0.15, "above its plan, at which a foot has landed", off=math.inf)
    contact_force: float = tuned("weights", 0.04, 0.3, "at which a foot has landed")
    collision_force: float = tuned(
        "weights", 0.08, 0.5, "against the stride, for a stubbed toe", off=math.inf
    )
    running_force: float = tuned("weights", 0.0, 0.4, "more of both, in a run", off=0.0)
    bearing_force: float = tuned("weights", 0.1, 0.4, "over which a foot only seems to sink")
    first_retry: float = tuned("swings", 0.05, 0.5, "before which no toe is stubbed")
    last_retry: float = tuned("swings", 0.5, 0.95, "after which there is no second try")
    caught_force: float = tuned(
        "weights", 0.05, 0.4, "downwards, on a foot that is held", off=math.inf
    )
    caught_from: float = tuned("swings", 0.3, 0.6, "from which that counts")
    risen: float = tuned("1", 0.1, 0.7, "of its lift, under which that counts")
    running: float = tuned("1", 0.3, 1.0, "the haste at which there is no second try")
    behind: float = tuned("L", 0.01, 0.15, "by which a stubbed foot is held back")
    retreat: float = tuned("L", 0.0, 0.2, "before its second try", off=0.0)
    higher: float = tuned("L", 0.0, 0.15, "of that try", off=0.0)
    retry_time: float = tuned("swings", 0.4, 1.0, "that it takes at least", off=1.0)
    shin: float = tuned("1", 0.0, 0.6, "of a force along the stride, as from an edge", off=0.0)
    sinking_speed: float = tuned(
        "foot speeds", 0.1, 0.8, "at which a stance foot shows a drop", off=math.inf
    )
    dropping_speed: float = tuned(
        "foot speeds", 0.2, 1.2, "at which the others wait for it", off=math.inf
    )
    longest_wait: float = tuned("swings", 0.0, 1.0, "for it", off=0.0)
    caught_until: float = tuned("swings", 0.55, 0.8, "until which a foot can be held down")
    slowed: float = tuned("1", 0.0, 0.8, "of its planned speed, under which a foot is stopped")
    landed_lag: float = tuned("1", 0.0, 1.5, "of the lag, by which a landed foot is above its plan")
    least_descent: float = tuned("foot speeds", 0.0, 0.3, "of a plan that can land early")
    cautious_search: float = tuned(
        "1", 0.0, 1.0, "of a run's hurry, that caution takes back", off=0.0
    )


class Touch(NamedTuple):
    """What one foot feels, in world axes."""

    force: Vec3  # in weights
    sole: Vec3
    velocity: Vec3


@kernel
def count_peeling_feet(contacts: Contacts, feet: Feet, style: Style) -> None:
    """A foot that has yet to leave the ground is firmer than one that has only just landed."""
    for leg in range(4):
        foot, contact = feet[leg], contacts[leg]
        if foot.swinging and foot.progress < style.peeling and is_trusted(contact):
            contact.planted = contact.touching


@kernel
def land_on_time(foot: Foot, contact: Contact, style: Style) -> None:
    """For a foot that cannot feel. A balancing robot's ends its swing early if a sensor says so."""
    early = style.feels_ground and foot.progress >= Touchdown.earliest and _senses_touch(contact)
    foot.swinging, foot.dropping = foot.swinging and foot.progress < 1.0 and not early, False


@kernel
def _senses_touch(contact: Contact) -> bool:
    sound = is_trusted(contact) and contact.stuck_swings < 2 and contact.has_lifted
    return sound and contact.touching


@kernel
def feel_ground(
    foot: Foot, gait: Gait, touch: Touch, contact: Contact, slope: Vec3, length: float
) -> None:
    """End or restart the swing of a foot. `length` is the leg's."""
    stride = flat(foot.target - foot.start)
    way = stride / max(norm(stride), TINY)
    if _is_stubbed(foot, gait, touch, way, length):
        note_stub(gait.wary)
        if foot.progress < Touchdown.last_retry:
            _try_again(foot, gait, touch.sole - Touchdown.retreat * length * way, length)
            return
    if foot.progress < Touchdown.earliest:
        return
    foot.swinging = not (_senses_touch(contact) or _has_landed(foot, gait, touch, way, length))
    miss = _surprise(foot, gait, touch, slope) / length
    if not foot.swinging:
        foot.stood, foot.dropping = 0.0, _is_dropping(gait, touch, 0.0)
    if not foot.swinging or (foot.progress >= 1.0 and miss < 0.0):
        note_surprise(gait.wary, miss)


@kernel
def feel_footing(
    foot: Foot, gait: Gait, touch: Touch, slope: Vec3, length: float, dt: float
) -> None:
    """A foot that is pressed down and gives way is over a drop, whatever it felt on landing."""
    foot.stood += dt
    foot.dropping = _is_dropping(gait, touch, foot.stood)
    sinks = -touch.velocity.z > Touchdown.sinking_speed * gait.tuning.foot_speed
    if gait.stepping and sinks and touch.force.z < Touchdown.bearing_force:
        note_surprise(gait.wary, min(_surprise(foot, gait, touch, slope), 0.0) / length)


@kernel
def _is_dropping(gait: Gait, touch: Touch, stood: float) -> bool:
    """A high swing trails its plan, so its stance often begins in the air."""
    patience = Touchdown.longest_wait * gait.caution * gait.tuning.swing_time
    return (
        stood < patience and -touch.velocity.z > Touchdown.dropping_speed * gait.tuning.foot_speed
    )


@kernel
def _surprise(foot: Foot, gait: Gait, touch: Touch, slope: Vec3) -> float:
    """Its height over the ground that it aimed for, as far as no push or run explains that."""
    height = touch.sole.z - foot.target.z - dot(slope, touch.sole - foot.target)
    return gait.wary.calm * (1.0 - gait.haste) * height


@kernel
def _is_stubbed(foot: Foot, gait: Gait, touch: Touch, way: Vec3, length: float) -> bool:
    """It is pushed back, and so falls behind. A model's error in the force does not do both."""
    against, planned = -dot(touch.force, way), dot(foot.velocity, way)
    hurried = gait.wary.calm == 0.0 or gait.haste > Touchdown.running
    if foot.stubbed or hurried or not Touchdown.first_retry < foot.progress < 1.0:
        return False
    risen = (touch.sole.z - foot.start.z) / max(foot.position.z - foot.start.z, TINY)
    lifting = foot.caution < 0.5 and Touchdown.caught_from < foot.progress < Touchdown.caught_until
    if lifting and touch.force.z < -Touchdown.caught_force and risen < Touchdown.risen:
        return True  # held down: by a lip, or by a jammed joint, which a high step will show up
    behind = (
        dot(foot.position - touch.sole, way) > Touchdown.behind * length + Touchdown.lag * planned
    )
    pushed = against > max(
        Touchdown.collision_force + Touchdown.running_force * gait.haste, 0.5 * touch.force.z
    )
    return pushed and (behind or dot(touch.velocity, way) < Touchdown.slowed * planned)


@kernel
def _try_again(foot: Foot, gait: Gait, start: Vec3, length: float) -> None:
    high = gait.tuning.high_step
    foot.start = foot.position = start
    foot.apex = max(max(foot.apex, start.z) + Touchdown.higher * length, foot.floor + high)
    share = Touchdown.retry_time + (1.0 - Touchdown.retry_time) * clamp(
        (foot.apex - start.z) / high, 0.0, 1.0
    )
    foot.pace = 1.0 / share
    foot.progress, foot.caution, foot.stubbed = TINY, 1.0, True


@kernel
def _has_landed(foot: Foot, gait: Gait, touch: Touch, way: Vec3, length: float) -> bool:
    """On its arc, a force must be borne out by a foot that has stopped coming down."""
    doubt = Touchdown.running_force * gait.haste + Touchdown.shin * foot.caution * max(
        dot(touch.force, way), 0.0
    )
    pressed, sinking = touch.force.z > Touchdown.contact_force + doubt, -foot.velocity.z
    above = touch.sole.z - foot.position.z
    if foot.progress < 1.0:
        stopped = (
            -touch.velocity.z < 0.5 * sinking
            and above > Touchdown.landed_lag * Touchdown.lag * sinking
        )
        return pressed and stopped and sinking > Touchdown.least_descent * gait.tuning.foot_speed
    hurry = 2.0 * gait.haste * (1.0 - Touchdown.cautious_search * gait.caution)
    patience = Touchdown.longest_search * gait.tuning.swing_time * max(0.0, 1.0 - hurry)
    held = above > Touchdown.held * length + Touchdown.lag * sinking
    return pressed or held or foot.overdue > patience
