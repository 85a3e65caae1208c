"""The plane through the footholds."""

import numpy as np
import pytest

from feelbert_ros import Config
from feelbert_ros.core.estimate.ground import fit_ground, height_at
from feelbert_ros.core.feet.gait import last_holds
from feelbert_ros.core.maths.vectors import UP, Vec3

from support.blocks import standing
from support.bodies import posed


def test_the_ground_is_the_least_squares_plane_of_the_feet(go2):
    state = posed(go2, Config(), (True,) * 4)
    for _ in range(500):
        fit_ground(state.ground, last_holds(state.feet), state.body.heading, 0.0, 0.05)
    feet = np.array([foot.position for foot in state.feet])
    fit = np.linalg.lstsq(np.column_stack([feet[:, :2], np.ones(4)]), feet[:, 2], rcond=None)[0]
    assert height_at(state.ground, Vec3(0.7, -0.4, 0.0)) == pytest.approx(fit @ (0.7, -0.4, 1))


def test_one_foot_on_a_step_hardly_rolls_the_plane_of_rough_ground(go2):
    state = standing(go2)
    state.feet[0].position += 0.15 * UP
    fit_ground(state.ground, last_holds(state.feet), state.body.heading, 1.0, 0.1)
    assert 0.0 < state.ground.slope.y < 0.5 * state.ground.slope.x
