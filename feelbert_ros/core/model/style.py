"""All that differs between a body that is imagined, one that walks blind, and one that balances.

A block is given the style in force, and never asks which it is. `gains.py` has the figures.
"""

import copy
import math

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.vectors import Vec3, dot
from feelbert_ros.core.model.gains import (
    BlindGains,
    EvenGains,
    LabouredGains,
    RecoveryGains,
    RoughGains,
    ServoGains,
    SprintGains,
)

# `BALANCING` is a blend of those that follow it.
IMAGINED, BLIND, BALANCING, EVEN, ROUGH, SPRINT, RECOVERY = range(7)


class Style(Record):
    # The estimate
    surely_loaded: bool  # the legs are known to carry the body's weight
    loses_sag: bool  # a long stance trims it away, so that a misfit either way shows a load
    peeling: float  # the share of a swing in which a stiff leg that sags still holds its foot down
    reports_estimated_pose: bool  # odometry is the estimate's, as the model only drifts with it
    reports_estimated_twist: bool

    # The reference
    rise: float  # the share of the legs' spare length by which a stepping robot may stand taller
    taller: float  # leg lengths by which it stands taller than asked
    unfollowed: float  # the share of a descent that the trunk does not tilt with
    agility: float  # the pace at which a stepping robot takes up a new posture or yaw rate

    # The feet
    lead: float  # half stances by which a foot lands ahead of its wheel
    catch: float  # the share of the foothold gain on the error of velocity
    lean: float  # the share of an acceleration that the footholds provide
    spread: float  # leg lengths by which each foot moves outwards in a trot
    sparing: float  # the share of that kept for a brisk run or spin: splayed stiff legs slip
    quickening: float  # the share of the swing time that a run gives up
    flatness: float  # how far a swing's forward speed is evened out
    snap: float  # how much sooner than on a cycloid a foot lifts, and later it lands
    hurries: bool  # a swing that is under way can be cut short, which catches a push in time
    feels_ground: bool  # not under a stiff servo: every foot touches early, as the body sags

    # The law
    glides: bool  # the model goes where the law asks, whichever feet are down
    softness: float  # the share of the law's pace that it gives up
    slack_grip: float  # and of the friction
    level_gain: float  # of the body's gains, on x and y
    turn_gain: float  # and on roll, pitch and yaw
    hardest_correction: float  # of x and y, in g
    offsets_recoil: bool  # contact forces make up for the wrench that swinging the legs takes
    contact_passes: int  # each after the first leaves out a foot that would have to pull

    # The motors
    tracks_feet: bool  # joint velocities come from the feet's, over the measured body
    stance_stiffness: float  # shares of the configured gains
    swing_stiffness: float
    swing_damping: float
    braking: float  # the share of a stance leg's damping that works on the body's error of speed


def styles(sensed: bool, servos: bool, creeping: bool, laboured: bool) -> list[Style]:
    """In the order of their names. Only `sensed` joints show a load."""
    stiff = {"catch": 1.0, "stance_stiffness": 1.0, "swing_stiffness": 1.0, "swing_damping": 1.0}
    paper = Style(
        level_gain=1.0, turn_gain=1.0, hardest_correction=math.inf, contact_passes=1, **stiff
    )
    blind = Style(
        surely_loaded=not sensed,
        reports_estimated_pose=True,
        reports_estimated_twist=True,
        contact_passes=1,
        **stiff,
    )
    _take(blind, BlindGains)
    if servos:
        # Their swings outlast a small body's fall, which the swinging feet cut short. A model
        # that fell as far would throw the legs about, so this one glides.
        _take(blind, ServoGains)
        blind.glides, blind.quickening, blind.peeling, blind.sparing = True, 0.0, 0.0, 0.0
    if creeping:  # always supported, it has no fall to model
        blind.glides = blind.loses_sag = True
    elif laboured:  # it has no speed to spare for a model's fall
        _take(blind, LabouredGains)
        blind.glides, blind.spread = True, 0.0
    balancing = Style(
        surely_loaded=True,
        reports_estimated_twist=True,
        rise=1.0,
        agility=1.0,
        hurries=True,
        feels_ground=True,
        offsets_recoil=True,
        contact_passes=3,
        tracks_feet=True,
    )
    _take(balancing, EvenGains)
    rough, sprint, recovery = (copy.copy(balancing) for _ in range(3))
    _take(rough, RoughGains)
    _take(sprint, SprintGains)
    _take(recovery, RecoveryGains)
    rough.swing_stiffness = sprint.swing_stiffness = recovery.swing_stiffness = 1.0
    return [paper, blind, balancing, copy.copy(balancing), rough, sprint, recovery]


def _take(style: Style, gains: type[Parameters]) -> None:
    """Those that are not graded."""
    for name in gains.declared:
        if isinstance(value := getattr(gains, name), float):
            setattr(style, name, value)


@kernel
def grade_style(rough: Style, grade: Vec3) -> None:
    rough.taller = dot(RoughGains.taller, grade)
    rough.unfollowed = dot(RoughGains.unfollowed, grade)
    rough.softness = dot(RoughGains.softness, grade)
    rough.slack_grip = dot(RoughGains.slack_grip, grade)
    rough.braking = dot(RoughGains.braking, grade)
    rough.level_gain = dot(RoughGains.level_gain, grade)
    rough.turn_gain = dot(RoughGains.turn_gain, grade)
    rough.stance_stiffness = dot(RoughGains.stance_stiffness, grade)


@kernel
def blend_styles(style: Style, even: Style, other: Style, share: float, urgency: float) -> None:
    """Swings are soft, to save energy, unless there is `urgency`."""
    style.taller = _mix(even.taller, other.taller, share)
    style.unfollowed = _mix(even.unfollowed, other.unfollowed, share)
    style.softness = _mix(even.softness, other.softness, share)
    style.slack_grip = _mix(even.slack_grip, other.slack_grip, share)
    style.braking = _mix(even.braking, other.braking, share)
    style.swing_damping = _mix(even.swing_damping, other.swing_damping, share)
    style.catch = _mix(even.catch, other.catch, share)
    style.lead = _mix(even.lead, other.lead, share)
    style.spread = _mix(even.spread, other.spread, share)
    style.quickening = _mix(even.quickening, other.quickening, share)
    style.level_gain = _mix(even.level_gain, other.level_gain, share)
    style.turn_gain = _mix(even.turn_gain, other.turn_gain, share)
    style.hardest_correction = _mix(even.hardest_correction, other.hardest_correction, share)
    style.stance_stiffness = _mix(even.stance_stiffness, other.stance_stiffness, share)
    style.swing_stiffness = _mix(even.swing_stiffness, other.swing_stiffness, max(share, urgency))


@kernel
def _mix(even: float, rough: float, share: float) -> float:
    return even + share * (rough - even)
