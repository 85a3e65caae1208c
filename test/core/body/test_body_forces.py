"""The contact forces behind a wrench."""

import numpy as np
import pytest

from feelbert_ros import Config
from feelbert_ros.core.body import forces
from feelbert_ros.core.maths.scalars import GRAVITY

from support.bodies import PATTERNS, attainable, constraint_matrix, posed


@pytest.mark.parametrize("pattern", PATTERNS)
def test_forces_are_the_least_norm_ones_inside_their_cones(go2, pattern):
    state = posed(go2, Config(actuation="impedance"), pattern)
    weight = state.trunk.mass * GRAVITY
    wrench = attainable(state, (20.0, -10.0, weight), (1.0, 2.0, -1.0))
    matrix = constraint_matrix(state)
    expected = (np.linalg.pinv(matrix.T, 1e-10) @ np.ravel(wrench)).reshape(4, 3)
    assert matrix.T @ expected.ravel() == pytest.approx(np.ravel(wrench), abs=1e-6)
    supports, friction = state.manager.supports, state.manager.law.friction
    puller = forces.share_wrench(supports, state.manager.factors, friction)
    assert puller == (expected[:, 2].argmin() if expected[:, 2].min() < -1e-9 else -1)
    for support, force in zip(supports, expected, strict=True):
        found = support.force
        assert np.hypot(*found[:2]) <= friction * found[2] + 1e-9
        if np.hypot(*force[:2]) <= friction * force[2]:
            assert found == pytest.approx(force, abs=1e-6)
