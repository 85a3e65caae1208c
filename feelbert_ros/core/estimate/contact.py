"""Contact estimation: one probability for each foot (Bledt, Wensing, Ingersoll and Kim, 2018).

Each cue adds to the log-odds that the foot is down: the gait's schedule, the foot's force, its
descent, and its switch. Descent stands in for their height, which rough ground leaves unknown.
"""

import math
from typing import Annotated

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.scalars import clamp
from feelbert_ros.core.maths.vectors import Vec3

SURE = 4.0  # log-odds, or a probability of 98%: the most that one cue says for a contact


class ContactEstimator(Parameters):
    """What each cue is worth."""

    settling: float = tuned("s", 0.01, 0.08, "of stance, after which the schedule is sure")
    earliest: float = tuned("swings", 0.5, 0.95, "before which no touch is the ground")
    force: float = tuned("weights", 0.04, 0.3, "on a foot that is as likely down as not")
    descent: float = tuned("√(g·L)", 0.05, 1.0, "of a foot that is surely falling", off=math.inf)
    switch: float = tuned("log-odds", 0.5, 8.0, "that a switch gives, either way", off=0.0)


class Contact(Record):
    swinging: bool  # by the schedule
    since: float  # seconds since that changed
    odds: float  # the logarithm of the odds that the foot is down
    firm: float  # the probability that it has been down, and still, since its last reading


Contacts = Annotated[list[Contact], 4]


@kernel
def odds_of_schedule(contact: Contact, swinging: bool, progress: float, dt: float) -> float:
    """They are even where a swing is due to end."""
    contact.since = dt + (contact.since if swinging == contact.swinging else 0.0)
    contact.swinging = swinging
    if not swinging:
        return SURE * min(contact.since / ContactEstimator.settling, 1.5)
    return SURE * (progress - 1.0) / (1.0 - ContactEstimator.earliest)


@kernel
def odds_of_force(force: Vec3, velocity: Vec3) -> float:
    """In weights and Froude numbers."""
    pressed = clamp(2.0 * (force.z / ContactEstimator.force - 1.0), -2.0, 1.0)
    return SURE * (pressed + min(velocity.z, 0.0) / ContactEstimator.descent)


@kernel
def fuse(contact: Contact, odds: float, vote: float) -> None:
    """`vote` is the switch's: 1, −1, or 0 where there is none to believe."""
    before, contact.odds = contact.odds, clamp(odds + ContactEstimator.switch * vote, -20.0, 20.0)
    contact.firm = 1.0 / (1.0 + math.exp(2.0 * (SURE - min(contact.odds, before + SURE))))


@kernel
def is_down(contact: Contact) -> bool:
    return contact.odds > 0.0


@kernel
def is_planted(contact: Contact) -> bool:
    return contact.firm > 0.5
