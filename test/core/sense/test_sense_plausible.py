"""What no sensor can read."""

import math

import pytest

from feelbert_ros.core.maths.vectors import Vec3
from feelbert_ros.core.sense.plausible import is_sane


@pytest.mark.parametrize(
    ("value", "sane"), [(-160.0, True), (1e4, False), (math.nan, False), (-math.inf, False)]
)
def test_only_a_number_of_a_likely_size_is_sane(value, sane):
    assert is_sane(Vec3(0.0, value, 0.0)) == sane
