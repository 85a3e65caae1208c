"""The memory of the heights that feet have stood at."""

import pytest

from feelbert_ros.core.maths.vectors import ZERO, Vec3
from feelbert_ros.core.sense.levels import Levels, note_foothold, pay_out

LEG, STRIDE = 0.4, 0.1


def drift_after(heights, slip, roughness, slope=ZERO):
    """The odometry gains `slip` with each foothold."""
    levels, error = Levels(), 0.0
    for index, height in enumerate(heights):
        error += slip
        note_foothold(levels, Vec3(STRIDE * index, 0.0, height + error), slope, roughness, LEG)
        error += sum(pay_out(levels, 0.2, 0.01) for _ in range(10))
    return error + levels.owed


@pytest.mark.parametrize("slip", [-0.003, 0.003])
def test_it_comes_back_down_to_the_height_that_it_left(slip):
    heights = [0.12 * step for step in (*range(7), *range(5, -1, -1)) for _ in range(8)]
    assert abs(drift_after(heights, slip, 1.0)) < 0.02
    assert drift_after(heights, slip, 0.0) == pytest.approx(slip * len(heights))


def test_a_steady_loss_is_learnt_on_treads_and_made_good_beyond_them():
    treads = [0.12 * step for step in range(10) for _ in range(8)]
    unknown = [treads[-1] + 0.12 * step for step in range(1, 21)]
    gained = drift_after(treads + unknown, -0.002, 1.0) - drift_after(treads, -0.002, 1.0)
    assert abs(gained) < 0.5 * 0.002 * len(unknown)


@pytest.mark.parametrize("slope", [0.1, 0.18, -0.25, 0.45])
def test_a_ramp_is_not_taken_for_treads(slope):
    heights = [slope * STRIDE * step for step in range(100)]
    assert drift_after(heights, 0.0, 1.0, Vec3(slope, 0.0, 0.0)) == 0.0
