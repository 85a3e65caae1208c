"""Which pose the way up calls for."""

import pytest

from feelbert_ros.core.act.righting import (
    PUSH,
    SWEEP,
    TUCK,
    WIND,
    Righting,
    begin_step,
    choose_first_step,
    choose_step,
)
from feelbert_ros.core.maths.each import clamp_each
from feelbert_ros.core.maths.vectors import Vec3

from support.blocks import standing


def test_from_its_back_it_pushes_onto_a_side_and_tries_the_other_if_that_fails():
    righting, on_back, seen = Righting(), Vec3(0.0, 0.05, -1.0), []
    choose_first_step(righting, on_back)
    for _ in range(4):
        choose_step(righting, on_back)
        seen.append((righting.step, righting.low_side))
    assert seen == [(WIND, -1.0), (PUSH, -1.0), (TUCK, -1.0), (WIND, 1.0)]


@pytest.mark.parametrize("side", [-1.0, 1.0])
def test_from_its_side_it_sweeps_the_low_legs_within_their_ranges(go2, side):
    state = standing(go2)
    choose_first_step(state.righting, Vec3(0.0, -side, 0.0))
    assert (state.righting.step, state.righting.low_side) == (SWEEP, side)
    begin_step(state.righting, state.move, state.joints, state.shapes, 0.2)
    for goal, shape in zip(state.move.goals, state.shapes, strict=True):
        assert clamp_each(goal, shape.lower, shape.upper) == goal
