"""The search for a jammed joint, in a leg that balances."""

import pytest

from feelbert_ros import Config
from feelbert_ros.core.maths.vectors import Vec3
from feelbert_ros.core.watch.following import check_following

from support.loops import core_state


@pytest.mark.parametrize(("later", "failed"), [(0.85, -1), (0.2, 1)])
def test_a_thigh_that_rests_after_a_late_swing_is_jammed_only_if_it_is_sent_away(
    go2, later, failed
):
    state = core_state(go2, Config(actuation="impedance"))
    state.clock.dt = 0.01
    for plan, reading in zip(state.joints, state.encoders.legs, strict=True):
        plan.angles = reading.angles = Vec3(0.0, 0.85, -1.5)
    for thigh in [0.54] + [later] * 100:
        state.joints[0].angles = Vec3(0.0, thigh, -1.5)
        found = check_following(
            state.following, state.joints, state.encoders, state.shapes, 0.0, 0.0, True, state.clock
        )
    assert found == failed
