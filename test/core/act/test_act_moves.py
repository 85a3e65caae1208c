"""Standing up and lying down."""

import numpy as np
import pytest

from feelbert_ros.core.act.moves import advance_move, begin_move, move_angles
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
