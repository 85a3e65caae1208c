"""Standing up and lying down."""

import numpy as np
import pytest

from feelbert_ros.core.act.moves import advance_move, begin_move, move_angles, rises_askew
from feelbert_ros.core.maths.vectors import Vec3

from support.blocks import DT, standing


def lying(robot, thigh=0.0):
    state = standing(robot)
    for joints, shape in zip(state.joints, state.shapes, strict=True):
        joints.angles = shape.rest_angles
    state.joints[0].angles += Vec3(0.0, thigh, 0.0)
    state.move.load = 0.0
    begin_move(state.move, True, state.joints, state.shapes, state.trunk)
    return state


def test_a_rise_is_gentle_begins_and_ends_at_rest_and_takes_up_the_weight(go2):
    state, path = lying(go2), []
    while state.move.progress < 1.0:
        advance_move(state.move, DT)
        path.append(move_angles(state.move, 0))
    speeds = np.abs(np.diff(path, axis=0)).max(axis=1) / DT
    assert path[-1] == pytest.approx(state.shapes[0].stand_angles) and state.move.load == 1.0
    assert speeds.max() < 3.0 and speeds[[0, -1]].max() < 0.02


def test_a_thigh_that_trails_is_gathered_in_first(go2):
    state = lying(go2, thigh=1.0)
    assert state.move.gathering and state.move.goals[0] == state.shapes[0].rest_angles


@pytest.mark.parametrize(
    ("tilt", "borne", "knee", "askew"),
    [
        (0.3, 1.0, 0.0, True),
        (0.05, 1.0, 0.0, False),
        (0.3, 0.2, 0.0, False),
        (0.3, 1.0, -2.0, False),
    ],
    ids=["on a slope", "level", "on its belly", "a knee out of its range"],
)
def test_balance_takes_over_a_rise_only_on_tilted_feet_that_bear_it(go2, tilt, borne, knee, askew):
    state = lying(go2)
    state.move.progress, readings = 0.5, state.encoders.legs
    readings[0].angles += Vec3(0.0, 0.0, knee)
    assert rises_askew(state.move, readings, state.shapes, Vec3(tilt, 0.0, 0.0), borne) == askew
