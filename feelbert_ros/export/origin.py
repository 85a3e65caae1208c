"""A floating origin: single precision is fine enough only while the world's numbers stay small.

It moves by whole metres and whole turns, which add up without rounding.
"""

import math

from feelbert_ros.compiler.kernel import kernel, stage
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.estimate.kalman import POSITION
from feelbert_ros.core.feet.gait import Foot
from feelbert_ros.core.maths.vectors import UP, ZERO, Spatial, Vec3, flat
from feelbert_ros.core.state import State


class Origin(Record):
    """Of the tick's world, in `odom`."""

    place: Vec3
    turns: float


@stage
def recentre(state: State, origin: Origin) -> None:
    """Between two ticks. Every place and yaw that the state has in the world frame is here."""
    (x, y, _), angles = state.outputs.pose
    height = _whole(state.outputs.ground_height)
    shift, turns = Vec3(_whole(x), _whole(y), height), _whole(angles.yaw / math.tau)
    if shift == ZERO and turns == 0.0:
        return
    origin.place += shift
    origin.turns += turns
    turn, reference, estimate = turns * math.tau * UP, state.reference, state.estimate
    state.outputs.pose -= Spatial(shift, turn)
    state.outputs.ground_height -= height
    state.body.position -= shift
    state.body.angles -= turn
    estimate.position -= shift
    estimate.kalman.mean[POSITION] -= shift
    estimate.angles -= turn
    reference.root -= shift
    reference.position -= shift
    reference.angles -= turn
    state.righting.heading -= turn.yaw
    state.ground.point -= shift
    state.zmp.wanted -= flat(shift)
    state.zmp.safe -= flat(shift)
    for foot in state.feet:
        _shift_foot(foot, shift)
    for level in state.treads.levels:
        level.place -= shift


@kernel
def _whole(number: float) -> float:
    """Rounded, once it is beyond 1, so that a robot which rocks does not move it to and fro."""
    return math.floor(number + 0.5) if 1.0 < abs(number) < math.inf else 0.0


@kernel
def _shift_foot(foot: Foot, shift: Vec3) -> None:
    foot.position -= shift
    foot.wheel -= flat(shift)
    foot.start -= shift
    foot.target -= shift
    foot.floor -= shift.z
    foot.apex -= shift.z
