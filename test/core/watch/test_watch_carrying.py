"""Whether the legs carry the robot."""

import pytest

from feelbert_ros.core.maths.vectors import UP
from feelbert_ros.core.watch.carrying import Carrying, all_give_way, check_aloft, has_sunk

from support.blocks import DT, standing


def aloft_after(carrying, trunk, borne, held_up, seconds):
    for _ in range(round(seconds / DT)):
        check_aloft(carrying, borne, held_up, trunk, DT)
    return carrying.aloft


def test_a_leap_is_not_a_lift_and_a_touch_is_not_the_floor(go2):
    trunk, carrying = standing(go2).trunk, Carrying()
    assert not aloft_after(Carrying(), trunk, 0.0, False, 0.15)
    assert aloft_after(carrying, trunk, 0.0, True, 0.15)
    assert aloft_after(carrying, trunk, 0.4, True, 1.0)
    assert not aloft_after(carrying, trunk, 1.0, True, 0.3)


@pytest.mark.parametrize(("legs", "weak"), [(1, False), (4, True)])
def test_a_trunk_is_too_weak_only_if_it_is_low_on_all_corners(go2, legs, weak):
    state = standing(go2)
    for reading in state.encoders.legs[:legs]:
        reading.centre += 0.15 * UP
    parts = state.encoders.legs, state.feet, state.trunk.stand_height, state.trunk
    assert all_give_way(*parts) == weak
    assert not has_sunk(state.carrying, *parts, DT)
    assert has_sunk(state.carrying, *parts, 2.0) == weak
