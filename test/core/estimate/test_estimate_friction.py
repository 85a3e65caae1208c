"""The friction that may be used."""

import pytest

from feelbert_ros.core.estimate.friction import Grip, note_slide, regain_grip, share_of_grip
from feelbert_ros.core.estimate.state_estimator import FootState

from support.blocks import DT, standing


@pytest.mark.parametrize(("speed", "low", "high"), [(-1.0, 0.1, 0.3), (0.0, 1.0, 1.0)])
def test_only_a_slide_lowers_it_and_it_comes_back(go2, speed, low, high):
    trunk, grip = standing(go2).trunk, Grip()
    for _ in range(200):
        note_slide(grip, 0, FootState(force=(0.1, 0, 0.5), velocity=(speed, 0, 0)), 0.0, trunk, DT)
    assert low <= share_of_grip(grip) <= high
    regain_grip(grip, trunk, 100.0)
    assert share_of_grip(grip) == 1.0
