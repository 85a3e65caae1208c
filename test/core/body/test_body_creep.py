"""The sway of a creep."""

import pytest

from feelbert_ros import Config
from feelbert_ros.core.body.creep import shift_weight
from feelbert_ros.core.maths.vectors import dot, flat

from support.blocks import DT, standing


@pytest.mark.parametrize("leader", range(4))
def test_the_weight_goes_away_from_the_foot_that_lifts(go2, leader):
    state = standing(go2, Config())
    gait, foot = state.gait, state.feet[leader]
    gait.stepping, gait.leader, gait.period, gait.swing_time, foot.progress = (
        True,
        leader,
        6.0,
        0.9,
        0.0,
    )
    for _ in range(500):
        shift_weight(state.zmp, state.reference, gait, state.feet, DT)
    assert dot(state.reference.sway, flat(foot.position)) < -0.005
