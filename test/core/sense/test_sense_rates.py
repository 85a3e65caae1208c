"""Joint velocities against the angles."""

import math

import numpy as np
import pytest

from feelbert_ros.core.maths.vectors import ONES
from feelbert_ros.core.sense.rates import RateCheck, check_rates

from support.blocks import DT


def doubted_after(check, scale, late=0.0):
    for time in np.arange(0.0, 2.0, DT):
        check_rates(
            check,
            scale * 5.0 * math.sin(17.0 * (time - late)) * ONES,
            5.0 * math.sin(17.0 * time) * ONES,
            DT,
        )
    return check.doubted


@pytest.mark.parametrize("scale", [0.0, -1.0, 57.3])
def test_wrong_ones_are_doubted_until_they_agree_again(scale):
    check = RateCheck()
    assert doubted_after(check, scale) and not doubted_after(check, 1.0)


def test_a_drivers_filter_is_no_fault():
    assert not doubted_after(RateCheck(), 0.9, late=0.015)
