"""What the reflexes answer to."""

import pytest

from feelbert_ros.core.feet.reflexes import (
    Reflexes,
    careful_speeds,
    note_miss,
    note_stub,
    update_reflexes,
)
from feelbert_ros.core.maths.vectors import ZERO, Vec3

from support.blocks import DT, standing

WALK = Vec3(0.5, 0.0, 0.0)


def test_roughness_fades_with_the_way_walked_and_not_with_time(go2):
    trunk, reflexes = standing(go2).trunk, Reflexes()
    note_stub(reflexes)
    for speeds, left in ((ZERO, 1.0), (WALK, 0.0)):
        for _ in range(600):
            update_reflexes(reflexes, speeds, speeds, trunk, DT)
        assert reflexes.roughness == left


@pytest.mark.parametrize(("miss", "roughness"), [(0.01, 0.0), (0.4, 1.0), (-0.4, 1.0)])
def test_a_foothold_off_the_plane_is_rough_ground(miss, roughness):
    reflexes = Reflexes()
    note_miss(reflexes, miss)
    assert reflexes.roughness == roughness


def test_a_coarse_clock_slows_it_more_on_rough_ground_and_not_on_even(go2):
    trunk, run = standing(go2).trunk, 4.0 * WALK
    brisk, coarse = (careful_speeds(Reflexes(roughness=1.0), run, trunk, c).x for c in (0.0, 0.5))
    assert coarse == pytest.approx(0.5 * brisk) and brisk < 0.7
    assert careful_speeds(Reflexes(), run, trunk, 0.5) == run


def test_a_push_is_an_error_of_the_capture_point_and_its_gains_outlast_it(go2):
    trunk, reflexes = standing(go2).trunk, Reflexes()
    update_reflexes(reflexes, WALK, 1.5 * WALK, trunk, DT)
    assert reflexes.push == 0.0
    update_reflexes(reflexes, WALK, WALK + Vec3(0.0, 2.5, 0.0), trunk, DT)
    assert reflexes.push == 1.0
    update_reflexes(reflexes, WALK, WALK, trunk, DT)
    assert reflexes.push == 0.0 and reflexes.recovery > 0.8
