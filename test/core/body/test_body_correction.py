"""How the estimate reaches the model."""

import numpy as np
import pytest

from feelbert_ros import Config
from feelbert_ros.core.body.correction import adopt_estimate, drift_with_estimate
from feelbert_ros.core.maths.vectors import UP, Vec3

from support.blocks import DT, standing


def test_a_balancing_model_is_the_estimate_on_its_measured_feet(go2):
    state = standing(go2)
    estimate, before = state.estimate, state.feet[0].position + 0.1 * UP
    estimate.position, estimate.velocity = estimate.position + 0.1 * UP, Vec3(1.0, 0.0, 0.0)
    adopt_estimate(state.body, state.feet, estimate, state.trunk.foot_radius)
    assert (state.body.position, state.body.velocity) == (estimate.position, estimate.velocity)
    assert state.feet[0].position == pytest.approx(before, abs=1e-3)


def test_a_blind_plan_slides_to_the_estimate_and_moves_no_joint(go2):
    state = standing(go2, Config())
    body, estimate = state.body, state.estimate

    def on_body():
        return np.array([body.rotation.T @ (foot.position - body.position) for foot in state.feet])

    before, estimate.angles = on_body(), 0.3 * UP
    estimate.position += Vec3(0.1, -0.05, 0.0)
    for _ in range(600):
        drift_with_estimate(body, state.feet, state.ground, estimate, state.gait, DT)
    assert (*body.position[:2], body.angles.yaw) == pytest.approx(
        (*estimate.position[:2], 0.3), abs=1e-3
    )
    assert on_body() == pytest.approx(before, abs=1e-6)
