"""Contact sensors, believed only while they agree with the gait."""

from typing import Annotated

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record

REPORTED = 0.5  # seconds of the same, after which the user is told


class ContactTiming(Parameters):
    """When a foot counts as planted."""

    settling: float = tuned("s", 0.005, 0.06, "of stance, without a sensor")
    impact: float = tuned(
        "s", 0.0, 0.04, "with one, where an accelerometer bridges the gap", off=0.0
    )
    unfelt: float = tuned("swings", 0.2, 1.0, "of stance without contact, to doubt a sensor")
    least_load: float = tuned("weights", 0.02, 0.2, "on a foot that is felt to stand")
    firm: float = tuned("s", 0.0, 0.08, "of stance, for such a foot", off=0.0)


class Contact(Record):
    patience: float  # `ContactTiming.unfelt`, in seconds
    sensed: bool  # there is a sensor
    touching: bool
    has_lifted: bool  # the sensor let go during this swing
    stuck_swings: int  # begun since it last did
    unfelt: float  # seconds of stance since it last reported contact
    silent_stances: int  # whole ones, since then
    stance_time: float
    planted: bool  # firm enough to measure the body's motion from


Contacts = Annotated[list[Contact], 4]


@kernel
def read_contact(
    contact: Contact, sensed: bool, touching: bool, swinging: bool, has_imu: bool, dt: float
) -> None:
    """Track one sensor against the schedule, and decide whether its foot is planted."""
    was_touching = contact.touching
    contact.sensed, contact.touching = sensed, sensed and touching
    if contact.touching:
        contact.silent_stances = 0
    if swinging:
        if contact.stance_time > 0.0:
            contact.stuck_swings += 1
            contact.silent_stances += contact.unfelt >= contact.stance_time
            contact.has_lifted = False
        contact.stance_time = 0.0
        if not contact.touching:
            contact.has_lifted = True
            contact.stuck_swings = 0
    else:
        contact.stance_time += dt
        contact.unfelt = 0.0 if contact.touching else contact.unfelt + dt
    if is_trusted(contact) and contact.stuck_swings == 0:
        settled = contact.stance_time > (ContactTiming.impact if has_imu else 0.0)
        contact.planted = contact.touching and was_touching and settled
    else:
        contact.planted = contact.stance_time > ContactTiming.settling


@kernel
def discount_landing(contact: Contact, interval: float) -> None:
    """A foot that landed since the last reading brings its swing's error, and no news of G."""
    contact.planted = contact.planted and contact.stance_time > interval + ContactTiming.settling


@kernel
def require_load(contact: Contact, load: float) -> None:
    """A foot that bears no `load`, in weights, is not on the ground, whatever the schedule says."""
    contact.planted = (
        contact.planted
        and load > ContactTiming.least_load
        and contact.stance_time > ContactTiming.firm
    )


@kernel
def is_trusted(contact: Contact) -> bool:
    return contact.sensed and contact.unfelt < contact.patience


@kernel
def is_implausible(contact: Contact, none_touch: bool) -> bool:
    """A foot that stands may be too light to feel, for as long as the others bear the robot."""
    silent = contact.unfelt > max(REPORTED, 3.0 * contact.patience) and none_touch
    return contact.sensed and (silent or contact.silent_stances >= 3 or contact.stuck_swings > 3)


@kernel
def seat_contact(contact: Contact) -> None:
    contact.stance_time, contact.unfelt, contact.silent_stances = 0.0, 0.0, 0
