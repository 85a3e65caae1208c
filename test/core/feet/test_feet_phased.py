"""The gait that runs by events."""

import pytest

from feelbert_ros.core.feet.phased import lift_feet
from feelbert_ros.core.maths.vectors import ZERO, Vec3
from feelbert_ros.core.model.style import EVEN

from support.blocks import DT, standing


def lifted(state, commanded):
    state.clock.dt = DT
    parts = state.gait, state.feet, state.shapes, state.body, state.reference
    lift_feet(*parts, commanded, state.trunk, state.styles[EVEN], state.clock)
    return [leg for leg in range(4) if state.feet[leg].swinging]


@pytest.mark.parametrize(("speed", "count"), [(0.0, 0), (0.1, 1), (1.0, 2)])
def test_it_stands_crawls_or_trots(go2, speed, count):
    legs = lifted(standing(go2), Vec3(speed, 0.0, 0.0))
    assert len(legs) == count and (count < 2 or sum(legs) == 3)


def test_a_standing_robot_steps_when_its_capture_point_leaves_its_feet(go2):
    for speed, steps in ((0.1, False), (1.5, True)):
        state = standing(go2)
        state.body.velocity = Vec3(0.0, speed, 0.0)
        assert bool(lifted(state, ZERO)) == steps


def test_no_foot_lifts_while_another_still_swings(go2):
    state = standing(go2)
    state.feet[0].swinging, state.feet[0].progress = True, 0.5
    assert lifted(state, Vec3(0.5, 0.0, 0.0)) == [0]


@pytest.mark.parametrize(
    ("roughness", "seen", "waits"), [(0.0, 0.0, False), (1.0, 0.0, True), (1.0, 1.0, False)]
)
def test_on_unseen_rough_ground_it_waits_a_while_for_a_late_contact(go2, roughness, seen, waits):
    state = standing(go2)
    state.gait.reflexes.roughness, state.gait.reflexes.seen = roughness, seen
    state.feet[0].dropping = True
    ticks = [bool(lifted(state, Vec3(0.5, 0.0, 0.0))) for _ in range(18)]
    assert ticks[5] != waits and ticks[-1]


def test_a_gait_that_is_held_lifts_no_foot(go2):
    state = standing(go2)
    state.gait.held = state.gait.partner_waiting = True
    assert lifted(state, Vec3(0.5, 0.0, 0.0)) == [] and not state.gait.stepping
