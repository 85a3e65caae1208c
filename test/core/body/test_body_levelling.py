"""A trunk on servos is kept level by the IMU."""

import pytest

from feelbert_ros import Config
from feelbert_ros.core.body.levelling import Levelling, tilt_with_estimate
from feelbert_ros.core.maths.vectors import Vec3

from support.blocks import DT, standing


def test_the_legs_on_the_low_side_get_longer_but_only_so_far(go2):
    state = standing(go2, Config(actuation="position"))
    state.estimate.angles = Vec3(0.0, 0.1, 0.0)  # nose down
    for _ in range(2000):
        tilt_with_estimate(
            state.ground, state.feet, state.body, state.estimate, state.trunk, False, DT
        )
    assert state.ground.slope == pytest.approx((-Levelling.steepest, 0.0, 0.0), abs=1e-6)
    assert state.feet[0].position.z < -0.05 and state.feet[2].position.z > 0.05
