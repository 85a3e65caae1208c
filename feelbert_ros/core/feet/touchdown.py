"""When a swing ends: early on a step up, late on a step down, or on schedule."""

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.core.feet.gait import Feet, Foot, Gait
from feelbert_ros.core.maths.vectors import Vec3, flat, norm
from feelbert_ros.core.model.body import Body
from feelbert_ros.core.model.style import Style
from feelbert_ros.core.model.trunk import Trunk
from feelbert_ros.core.sense.contacts import Contact, Contacts, is_trusted
from feelbert_ros.core.sense.estimator import Estimate

EARLIEST = 0.6  # of a swing; a touch before that is a stubbed toe
LONGEST_SEARCH = 0.7  # swing times spent feeling for the ground
LONGEST_OVERRUN = 0.06  # leg lengths that the body may travel meanwhile
BLOCKED = 0.22  # step heights by which a searching foot is held above its plan


@kernel
def feels_ground(contact: Contact, style: Style) -> bool:
    return style.feels_ground and is_trusted(contact) and contact.stuck_swings < 2


@kernel
def count_peeling_feet(contacts: Contacts, feet: Feet, style: Style) -> None:
    """A foot that has yet to leave the ground is firmer than one that has only just landed."""
    for leg in range(4):
        foot, contact = feet[leg], contacts[leg]
        if foot.swinging and foot.progress < style.peeling and is_trusted(contact):
            contact.planted = contact.touching


@kernel
def land_feet(
    feet: Feet,
    gait: Gait,
    contacts: Contacts,
    estimate: Estimate,
    body: Body,
    trunk: Trunk,
    style: Style,
) -> None:
    """End the swing of each foot that is to be given weight now.

    None searches if the sensors may have died: driven into the ground, it would throw the body.
    """
    alive = False
    for contact in contacts:
        alive = alive or contact.touching
    for leg in range(4):
        foot, contact = feet[leg], contacts[leg]
        if not foot.swinging:
            continue
        if not (feels_ground(contact, style) and contact.has_lifted):
            foot.swinging = foot.progress < 1.0
        elif contact.touching:
            foot.swinging = foot.progress < EARLIEST
        elif foot.progress >= 1.0:
            sole = estimate.position.z + estimate.arms[leg].z - trunk.foot_radius
            foot.swinging = alive and _may_search(foot, gait, sole, body.velocity, trunk.leg_length)


@kernel
def _may_search(foot: Foot, gait: Gait, sole: float, velocity: Vec3, leg_length: float) -> bool:
    return (
        sole - foot.position.z < BLOCKED * gait.step_height
        and foot.overdue < LONGEST_SEARCH * gait.swing_time
        and foot.overdue * norm(flat(velocity)) < LONGEST_OVERRUN * leg_length
    )
