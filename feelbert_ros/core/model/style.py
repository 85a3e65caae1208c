"""All that differs between a body that is imagined, one that walks blind, and one that balances.

A block is given the style in force, and never asks which it is. `gains.py` has the figures.
"""

import copy
import math
from typing import Annotated

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.scalars import mix
from feelbert_ros.core.model import gains

# Gain scheduling: `BALANCING` is a blend of those that follow it.
IMAGINED, BLIND, BALANCING, EVEN, ROUGH, RECOVERY, SEEN = range(7)


class Style(Record):
    balances: bool  # contact forces steer the measured body, and the feet feel for the ground
    glides: bool  # the model goes where the law asks, whichever feet are down

    # The reference
    agility: float  # the share of the usual pace and reach that a stepping robot's posture has

    # The feet
    lead: float  # half stances by which a foot lands ahead of its wheel
    catch: float  # the share of the capture point's error by which it lands further on
    lean: float  # the share of an acceleration that the footholds provide
    spread: float  # leg lengths by which each foot moves outwards in a trot
    sparing: float  # the share of that kept for a brisk run or spin: splayed stiff legs slip
    quickening: float  # the share of the swing time that a run gives up
    late_start: float  # the share of a swing before the foot sets off along the ground
    arrival: float  # and after which it is over its place
    snap: float  # its speed as it lifts and lands, over its mean speed upwards

    # The law
    softness: float  # the share of the law's pace that it gives up
    slack_grip: float  # and of the friction
    level_gain: float  # of the body's gains, on x and y
    turn_gain: float  # and on roll, pitch and yaw
    hardest_correction: float  # of x and y, in g

    # The motors
    stance_stiffness: float  # shares of the configured gains
    swing_damping: float
    righting: float  # the share of the error of tilt that the stance legs' springs work on
    braking: float  # the share of a stance leg's damping that works on the body's error of speed


Styles = Annotated[list[Style], 7]


def styles(servos: bool, creeping: bool, laboured: bool) -> list[Style]:
    """In the order of their names."""
    paper = Style(level_gain=1.0, turn_gain=1.0, hardest_correction=math.inf, arrival=1.0)
    paper.stance_stiffness = paper.swing_damping = 1.0
    blind = _with(paper, gains.BlindGains)
    blind.arrival = 1.0 - blind.late_start
    if servos:
        blind = _with(blind, gains.ServoGains)
        blind.quickening = blind.sparing = blind.late_start = 0.0
    elif laboured and not creeping:
        blind = _with(blind, gains.LabouredGains)
        blind.spread = 0.0
    # A creep has no fall to model. A slow swing outlasts one, which would throw the legs about.
    blind.glides = servos or creeping or laboured
    even = _with(paper, gains.EvenGains)
    even.balances, even.agility, even.lean = True, 1.0, gains.BlindGains.lean
    rough, recovery = _with(even, gains.RoughGains), _with(even, gains.PushGains)
    return [paper, blind, copy.copy(even), even, rough, recovery, _with(even, gains.SeenGains)]


def _with(style: Style, figures: type[Parameters]) -> Style:
    style = copy.copy(style)
    for name in figures.declared:
        setattr(style, name, getattr(figures, name))
    return style


@kernel
def schedule_gains(styles: Styles, rough: float, seen: float, recovery: float, numb: bool) -> None:
    style = styles[BALANCING]
    _blend(style, styles[ROUGH], styles[SEEN], seen)
    _blend(style, styles[EVEN], style, rough)
    _blend(style, style, styles[RECOVERY], recovery)
    if numb:  # so that it steps high, and would tip onto a raised foot at a `stop`
        style.spread = max(style.spread, styles[BLIND].spread)


@kernel
def _blend(style: Style, one: Style, other: Style, share: float) -> None:
    style.lead = mix(one.lead, other.lead, share)
    style.catch = mix(one.catch, other.catch, share)
    style.spread = mix(one.spread, other.spread, share)
    style.quickening = mix(one.quickening, other.quickening, share)
    style.snap = mix(one.snap, other.snap, share)
    style.softness = mix(one.softness, other.softness, share)
    style.slack_grip = mix(one.slack_grip, other.slack_grip, share)
    style.level_gain = mix(one.level_gain, other.level_gain, share)
    style.turn_gain = mix(one.turn_gain, other.turn_gain, share)
    style.stance_stiffness = mix(one.stance_stiffness, other.stance_stiffness, share)
    style.swing_damping = mix(one.swing_damping, other.swing_damping, share)
    style.braking = mix(one.braking, other.braking, share)
    style.righting = mix(one.righting, other.righting, share)
