"""The memory of the heights that feet have stood at."""

import pytest

from feelbert_ros.core.estimate.treads import Treads, note_foothold
from feelbert_ros.core.maths.vectors import ZERO, Vec3

LEG, STRIDE = 0.4, 0.1


def error_after(heights, slip, slope=ZERO):
    """The filter gains `slip` with each foothold."""
    treads = Treads()
    for index, height in enumerate(heights):
        note_foothold(treads, Vec3(STRIDE * index, 0.0, height + index * slip), slope, LEG)
    return index * slip - treads.found


@pytest.mark.parametrize("slip", [-0.002, 0.002])
def test_it_holds_a_floor_and_comes_back_down_to_the_height_that_it_left(slip):
    assert abs(error_after([0.0] * 1000, slip)) < 0.01
    heights = [0.12 * step for step in (*range(7), *range(5, -1, -1)) for _ in range(8)]
    assert abs(error_after(heights, slip)) < 0.02


@pytest.mark.parametrize("slope", [0.1, 0.18, -0.25, 0.45])
def test_a_ramp_is_not_taken_for_treads(slope):
    heights = [slope * STRIDE * step for step in range(100)]
    assert error_after(heights, 0.0, Vec3(slope, 0.0, 0.0)) == 0.0
