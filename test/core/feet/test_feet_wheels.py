"""The imaginary wheels, against finite differences."""

import math

import numpy as np
import pytest

from support.blocks import rolling


def test_wheel_velocities_are_the_rates_of_their_positions(go2):
    speeds, step = (0.4, -0.3, 1.1), 1e-6
    now, later = rolling(go2, speeds), rolling(go2, speeds, 0.7 + speeds[2] * step)
    travel = complex(*speeds[:2]) * complex(math.cos(0.7), math.sin(0.7))
    for foot, moved in zip(now.feet, later.feet, strict=True):
        turning = np.subtract(moved.wheel, foot.wheel) / step
        assert foot.wheel_velocity == pytest.approx(
            turning + (travel.real, travel.imag, 0), abs=1e-5
        )
