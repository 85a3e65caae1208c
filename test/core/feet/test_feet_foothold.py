"""Raibert's heuristic."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from feelbert_ros.core.feet.foothold import foothold
from feelbert_ros.core.maths.each import clamp_each
from feelbert_ros.core.maths.vectors import ZERO, Vec3, flat
from feelbert_ros.core.model.style import EVEN

from support.blocks import standing


def hold_for(state, velocity, wanted):
    state.body.velocity, state.reference.velocity, state.reference.speeds = velocity, wanted, wanted
    state.gait.period = 2.0 * state.gait.swing_time
    parts = state.gait, state.body, state.reference, state.trunk, state.styles[EVEN]
    return foothold(state.shapes[0], 1.0, *parts) - flat(
        state.body.position + state.shapes[0].wheel
    )


def test_a_foot_lands_half_a_stance_ahead_and_further_for_a_body_that_is_too_fast(go2):
    state, walk = standing(go2), Vec3(1.0, 0.0, 0.0)
    assert hold_for(state, ZERO, ZERO) == pytest.approx(ZERO, abs=1e-3)
    steady = hold_for(state, walk, walk).x
    assert steady == pytest.approx(0.5 * state.gait.swing_time, rel=0.25)
    assert hold_for(state, walk, 0.5 * walk).x > steady + 0.01


@given(st.floats(-20, 20), st.floats(-20, 20))
def test_no_push_puts_it_outside_its_workspace(go2, x, y):
    state = standing(go2)
    shape = state.shapes[0]
    place = hold_for(state, Vec3(x, y, 0.0), ZERO) + flat(shape.wheel)
    assert clamp_each(place, shape.workspace_low, shape.workspace_high) == pytest.approx(
        place, abs=1e-3
    )
