"""When a swing ends: early on a step up, late on a step down. A stubbed toe tries again, higher."""

from typing import NamedTuple

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.core.feet.gait import Feet, Foot, Gait
from feelbert_ros.core.feet.wariness import note_stub, note_surprise
from feelbert_ros.core.maths.scalars import TINY, clamp
from feelbert_ros.core.maths.vectors import Vec3, dot, flat, norm
from feelbert_ros.core.model.style import Style
from feelbert_ros.core.sense.contacts import Contact, Contacts, is_trusted

EARLIEST = 0.78  # of a swing, before which no touch is the ground
LONGEST_SEARCH = 2.33  # swing times spent feeling for it, in a walk
LAG = 0.038  # seconds by which a free foot may trail its plan
HELD = 0.062  # L by which a searching foot is held above its plan

# Forces, in weights of the robot
TOUCH, STUB = 0.13, 0.21
NOISE = 0.15  # more, in a run
BORNE = 0.22  # a foot that bears more only seems to sink, by a fault of the estimate

STUBS_FROM, STUBS_UNTIL = 0.2, 0.8  # of a swing
CAUGHT, CAUGHT_FROM, RISEN = 0.15, 0.47, 0.4  # a force, a share of a swing, and of its lift
RUNNING = 0.7  # the haste at which there is no time for a second try
BEHIND = 0.05  # L by which a stubbed foot is held back
RETREAT, HIGHER = 0.1, 0.04  # L
RETRY = 0.7  # swing times that a second try takes at least
SHIN = 0.18  # of a force along the stride, which may be an edge under the shank and no foothold

# A foot that should stand, and goes on down. Speeds are in `GaitTuning.foot_speed`
SINKING, DROPS = 0.3, 0.57  # at which it shows a drop, and at which the other feet wait for it
WAIT = 0.4  # swing times, at most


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
    early = style.feels_ground and foot.progress >= EARLIEST and _senses_touch(contact)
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
        if foot.progress < STUBS_UNTIL:
            _try_again(foot, gait, touch.sole - RETREAT * length * way, length)
            return
    if foot.progress < EARLIEST:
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
    sinks = -touch.velocity.z > SINKING * gait.tuning.foot_speed
    if gait.stepping and sinks and touch.force.z < BORNE:
        note_surprise(gait.wary, min(_surprise(foot, gait, touch, slope), 0.0) / length)


@kernel
def _is_dropping(gait: Gait, touch: Touch, stood: float) -> bool:
    """A high swing trails its plan, so its stance often begins in the air."""
    patience = WAIT * gait.caution * gait.tuning.swing_time
    return stood < patience and -touch.velocity.z > DROPS * gait.tuning.foot_speed


@kernel
def _surprise(foot: Foot, gait: Gait, touch: Touch, slope: Vec3) -> float:
    """Its height over the ground that it aimed for, as far as no push or run explains that."""
    height = touch.sole.z - foot.target.z - dot(slope, touch.sole - foot.target)
    return gait.wary.calm * (1.0 - gait.haste) * height


@kernel
def _is_stubbed(foot: Foot, gait: Gait, touch: Touch, way: Vec3, length: float) -> bool:
    """It is pushed back, and so falls behind. A model's error in the force does not do both."""
    against, planned = -dot(touch.force, way), dot(foot.velocity, way)
    hurried = gait.wary.calm == 0.0 or gait.haste > RUNNING
    if foot.stubbed or hurried or not STUBS_FROM < foot.progress < 1.0:
        return False
    risen = (touch.sole.z - foot.start.z) / max(foot.position.z - foot.start.z, TINY)
    lifting = foot.caution < 0.5 and CAUGHT_FROM < foot.progress < 0.65
    if lifting and touch.force.z < -CAUGHT and risen < RISEN:
        return True  # held down: by a lip, or by a jammed joint, which a high step will show up
    behind = dot(foot.position - touch.sole, way) > BEHIND * length + LAG * planned
    pushed = against > max(STUB + NOISE * gait.haste, 0.5 * touch.force.z)
    return pushed and (behind or dot(touch.velocity, way) < 0.4 * planned)


@kernel
def _try_again(foot: Foot, gait: Gait, start: Vec3, length: float) -> None:
    high = gait.tuning.high_step
    foot.start = foot.position = start
    foot.apex = max(max(foot.apex, start.z) + HIGHER * length, foot.floor + high)
    share = RETRY + (1.0 - RETRY) * clamp((foot.apex - start.z) / high, 0.0, 1.0)
    foot.pace = 1.0 / share
    foot.progress, foot.caution, foot.stubbed = TINY, 1.0, True


@kernel
def _has_landed(foot: Foot, gait: Gait, touch: Touch, way: Vec3, length: float) -> bool:
    """On its arc, a force must be borne out by a foot that has stopped coming down."""
    doubt = NOISE * gait.haste + SHIN * foot.caution * max(dot(touch.force, way), 0.0)
    pressed, sinking = touch.force.z > TOUCH + doubt, -foot.velocity.z
    above = touch.sole.z - foot.position.z
    if foot.progress < 1.0:
        stopped = -touch.velocity.z < 0.5 * sinking and above > 0.7 * LAG * sinking
        return pressed and stopped and sinking > 0.1 * gait.tuning.foot_speed
    hurry = 2.0 * gait.haste * (1.0 - 0.3 * gait.caution)
    patience = LONGEST_SEARCH * gait.tuning.swing_time * max(0.0, 1.0 - hurry)
    held = above > HELD * length + LAG * sinking
    return pressed or held or foot.overdue > patience
