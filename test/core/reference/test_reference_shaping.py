"""The reference's way to the command."""

import numpy as np
import pytest

from feelbert_ros.core.maths.vectors import Vec3, flat, norm
from feelbert_ros.core.reference.shaping import Shaping, move_on_leashed, smooth_posture

from support.blocks import DT, standing


def test_a_new_posture_is_reached_with_no_overshoot(go2):
    state = standing(go2)
    wanted, path = Vec3(0.3, -0.2, 0.25), []
    for _ in range(200):
        smooth_posture(state.reference, wanted, state.trunk, 1.0, DT)
        path.append(state.reference.posture)
    assert path[-1] == pytest.approx(wanted) and np.max(path, axis=0)[0] < 0.3 + 1e-6
    assert np.abs(np.diff(path, axis=0)).max() < 3.0 * DT


def test_the_reference_cannot_run_away_from_a_body_that_is_held(go2):
    state = standing(go2)
    reference = state.reference
    reference.speeds = Vec3(1.0, 0.0, 1.0)
    for _ in range(300):
        move_on_leashed(reference, state.body, state.ground, state.trunk.centre, 0.05, False, DT)
    assert norm(flat(reference.position - state.body.position)) == pytest.approx(0.05, abs=1e-3)
    assert reference.angles.yaw == pytest.approx(Shaping.yaw_leash, abs=1e-3)
