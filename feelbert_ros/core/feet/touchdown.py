"""When a swing ends: early on a step up, late on a step down, or on schedule."""

from feelbert_ros.core.contacts import sensor_trusted
from feelbert_ros.core.kernel import kernel
from feelbert_ros.core.maths.vectors import flat, norm
from feelbert_ros.core.state import Leg, State

EARLIEST = 0.6  # of a swing; a touch before that is a stubbed toe
LONGEST_SEARCH = 0.7  # swing times spent feeling for the ground
LONGEST_OVERRUN = 0.06  # leg lengths that the body may travel meanwhile
BLOCKED = 0.22  # step heights by which a searching foot is held above its plan


@kernel
def feels_ground(state: State, leg: Leg) -> bool:
    """Only when balancing: under a stiff servo every foot touches early, as the body sags."""
    return state.balancing and sensor_trusted(state, leg.sense) and leg.sense.stuck_swings < 2


@kernel
def has_landed(state: State, leg: Leg) -> bool:
    """Whether the swinging foot is to be given weight now."""
    foot, sense = leg.foot, leg.sense
    if not (feels_ground(state, leg) and sense.has_lifted):
        return foot.progress >= 1.0
    if sense.touching:
        return foot.progress >= EARLIEST
    return foot.progress >= 1.0 and not _worth_searching(state, leg)


@kernel
def _worth_searching(state: State, leg: Leg) -> bool:
    """Not if the sensors may have died: a foot driven into the ground would throw the body."""
    foot, gait, trunk = leg.foot, state.gait, state.trunk
    alive = False
    for other in state.legs:
        alive = alive or other.sense.touching
    measured = state.estimate.position[2] + leg.sense.arm[2] - trunk.foot_radius
    return (
        alive
        and measured - foot.position[2] < BLOCKED * gait.step_height
        and foot.overdue < LONGEST_SEARCH * gait.swing_time
        and foot.overdue * norm(flat(state.body.velocity)) < LONGEST_OVERRUN * trunk.leg_length
    )
