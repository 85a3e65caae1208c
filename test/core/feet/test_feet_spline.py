"""The default's swing trajectory."""

import numpy as np
import pytest

from feelbert_ros.core.feet.spline import advance_foot, aim_swing
from feelbert_ros.core.maths.vectors import ZERO, Vec3
from feelbert_ros.core.model.style import BLIND, EVEN

from support.blocks import DT, standing

HOLD = Vec3(0.4, 0.2, 0.02)


def swung(robot, style, caution):
    state, step = standing(robot), 1e-4
    gait, foot = state.gait, state.feet[0]
    gait.caution, foot.swinging, foot.progress, foot.start = caution, True, 0.0, foot.position
    aim_swing(foot, HOLD, gait, step)
    path = []
    while foot.progress < 1.0:
        advance_foot(foot, state.outlook.feet[0], gait, state.styles[style], step)
        path.append((foot.position, foot.velocity))
    return gait, foot, *np.transpose(path, (1, 0, 2))


@pytest.mark.parametrize("caution", [0.0, 1.0])
@pytest.mark.parametrize("style", [BLIND, EVEN])
def test_it_joins_its_footholds_at_the_velocity_that_it_gives(go2, style, caution):
    gait, foot, places, velocities = swung(go2, style, caution)
    assert places[[0, -1]] == pytest.approx(np.array([foot.start, HOLD]), abs=1e-3)
    assert np.gradient(places, 1e-4, axis=0)[1:-2] == pytest.approx(velocities[1:-2], abs=0.02)
    apex = gait.tuning.high_step if caution else HOLD.z + gait.step_height
    assert places[:, 2].max() == pytest.approx(apex, abs=1e-3)


def test_a_foot_that_is_landing_keeps_its_foothold(go2):
    gait, foot, _, _ = swung(go2, EVEN, 0.0)
    for foot.progress, follows in ((0.95, False), (0.3, True)):
        aim_swing(foot, ZERO, gait, DT)
        assert (foot.target != HOLD) == follows
