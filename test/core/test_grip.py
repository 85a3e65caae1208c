"""The friction that may be used."""

import pytest

from feelbert_ros import Config
from feelbert_ros.core.maths.vectors import ZERO, Vec3
from feelbert_ros.core.sense.grip import Grip, note_slide, share_of_grip

from support.loops import core_state

SLIDING = Vec3(-1.0, 0.0, 0.0)


@pytest.mark.parametrize(
    ("force", "velocity", "low", "high"),
    [
        (Vec3(0.1, 0.0, 0.5), SLIDING, 0.1, 0.3),
        (Vec3(0.01, 0.0, 0.05), SLIDING, 0.5, 0.5),
        (Vec3(0.35, 0.0, 0.5), ZERO, 0.9, 1.0),
        (Vec3(0.05, 0.0, 0.5), ZERO, 0.5, 0.5),
    ],
    ids=["a slide", "of a light foot", "a foot that holds much", "or little"],
)
def test_a_slide_lowers_it_and_only_a_foot_that_holds_much_raises_it(
    go2, force, velocity, low, high
):
    trunk, grip = core_state(go2, Config()).trunk, Grip(lost=0.35)
    for _ in range(200):
        note_slide(grip, force, velocity, 0.0, trunk, 0.01)
    assert low <= share_of_grip(grip) <= high
