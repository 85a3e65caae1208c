"""The paper's cycloid, against finite differences."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from feelbert_ros.core.feet import swing
from feelbert_ros.core.maths.vectors import ZERO, Vec3

START, END, HEIGHT, DURATION = Vec3(0.1, -0.2, 0.0), Vec3(0.4, 0.1, 0.02), 0.05, 0.2


def paper_swing(progress):
    return swing.arc_motion(START, END, HEIGHT, swing.eased(progress, DURATION))


@given(st.floats(0.01, 0.99))
def test_its_rates_match_finite_differences(progress):
    step = 1e-6
    change = np.subtract(paper_swing(progress + step), paper_swing(progress - step)) / (
        2 * step * DURATION
    )
    assert np.array(paper_swing(progress)[1:]) == pytest.approx(change[:2], abs=1e-4)


def test_it_joins_its_footholds_at_rest():
    for progress, place in ((0.0, START), (1.0, END)):
        assert np.array(paper_swing(progress)[:2]) == pytest.approx(
            np.array([place, ZERO]), abs=1e-12
        )
    assert paper_swing(0.5)[0][2] == pytest.approx(HEIGHT + 0.01)


def test_the_papers_swing_starts_and_ends_without_acceleration():
    for progress in (1e-6, 1 - 1e-6):
        assert paper_swing(progress)[2] == pytest.approx((0, 0, 0), abs=1e-5)
