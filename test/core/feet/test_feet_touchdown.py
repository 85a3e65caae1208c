"""Early and late contact, and the stumble reflex."""

import pytest

from feelbert_ros.core.estimate.contact import Contact
from feelbert_ros.core.estimate.state_estimator import FootState
from feelbert_ros.core.feet.touchdown import avoid_stumble, end_swing, note_ground
from feelbert_ros.core.maths.vectors import UP, ZERO, Vec3

from support.blocks import standing


def in_mid_swing(robot, progress):
    state = standing(robot)
    foot = state.feet[0]
    foot.swinging, foot.progress, foot.velocity = True, progress, Vec3(1.0, 0.0, 0.0)
    foot.start, foot.target = foot.position, foot.position + Vec3(0.2, 0.0, 0.0)
    return state.gait, foot


@pytest.mark.parametrize(
    ("progress", "odds", "early", "lands"),
    [
        (0.8, 2.0, True, True),
        (0.8, 2.0, False, False),
        (0.8, -2.0, True, False),
        (0.2, 2.0, True, False),
        (1.0, -2.0, False, True),
    ],
)
def test_a_swing_ends_on_time_or_on_the_ground(go2, progress, odds, early, lands):
    _, foot = in_mid_swing(go2, progress)
    end_swing(foot, Contact(odds=odds), early)
    assert foot.swinging != lands


@pytest.mark.parametrize(
    ("force", "speed", "stubbed"), [(-0.6, 0.0, True), (-0.6, 1.0, False), (0.0, 0.0, False)]
)
def test_a_toe_tries_again_only_if_it_is_both_pushed_back_and_stopped(go2, force, speed, stubbed):
    gait, foot = in_mid_swing(go2, 0.55)
    felt = FootState(force=(force, 0.0, 0.0), velocity=(speed, 0.0, 0.0))
    avoid_stumble(foot, gait, felt, foot.position, 0.426, 0.0)
    assert (
        foot.stubbed,
        foot.progress < 0.1,
        foot.apex > 0.15,
        gait.reflexes.roughness == 1.0,
    ) == (stubbed,) * 4


@pytest.mark.parametrize(
    ("guided", "coarse", "stubbed"), [(False, 0.0, True), (True, 0.0, False), (False, 0.5, False)]
)
def test_a_light_stub_counts_only_where_the_force_is_clear(go2, guided, coarse, stubbed):
    gait, foot = in_mid_swing(go2, 0.55)
    foot.guided = guided
    avoid_stumble(foot, gait, FootState(force=(-0.25, 0.0, 0.0)), foot.position, 0.426, coarse)
    assert foot.stubbed == stubbed


def test_a_foot_that_finds_no_ground_tells_of_a_drop(go2):
    gait, foot = in_mid_swing(go2, 1.0)
    gait.stepping = foot.dropping = True
    for depth, roughness in ((0.005, 0.0), (0.15, 1.0)):
        note_ground(foot, gait, Contact(odds=-2.0), foot.target - depth * UP, ZERO, 0.426)
        assert foot.dropping and gait.reflexes.roughness == roughness
