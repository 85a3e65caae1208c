"""How the default gait differs between a robot that balances and one that walks blind.

The figures have no unit. They were tuned in MuJoCo, on several robots at once.
"""

from typing import NamedTuple

from feelbert_ros.core.kernel import kernel
from feelbert_ros.core.state import State


class Style(NamedTuple):
    lead: float  # half stances by which a foot lands ahead of its wheel
    lean: float  # the share of an acceleration that the footholds provide
    spread: float  # leg lengths by which each foot moves outwards in a trot
    quickening: float  # the share of the swing time that a run gives up
    flattening: float  # how soon a run evens out a swing's forward speed
    rise: float  # the share of the legs' spare length by which a stepping robot may stand taller
    agility: float  # the pace at which a stepping robot takes up a new posture or yaw rate
    level_gain: float  # of the body's gains, on x and y
    turn_gain: float  # and on roll, pitch and yaw


# A blind robot cannot step to catch a push, and its footholds must do all the steering.
BLIND = Style(
    lead=1.0,
    lean=1.0,
    spread=0.075,
    quickening=0.17,
    flattening=0.0,
    rise=0.6,
    agility=0.6,
    level_gain=0.7,
    turn_gain=1.2,
)
# Friction is scarce, so a balancing robot spends it on attitude and leaves position to its steps.
BALANCED = Style(
    lead=1.1,
    lean=0.5,
    spread=0.06,
    quickening=0.26,
    flattening=1.5,
    rise=1.0,
    agility=1.0,
    level_gain=0.33,
    turn_gain=1.5,
)


@kernel
def style_of(state: State) -> Style:
    return BALANCED if state.balancing else BLIND
