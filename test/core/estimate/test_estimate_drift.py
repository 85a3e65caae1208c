"""An IMU's drift, under a robot that stands."""

import pytest

from feelbert_ros.core.estimate.drift import Drift, follow_tilt, yaw_correction
from feelbert_ros.core.maths.rotations import from_euler
from feelbert_ros.core.maths.scalars import GRAVITY
from feelbert_ros.core.maths.vectors import UP

from support.blocks import DT


@pytest.mark.parametrize(("felt_too", "drifted"), [(False, 0.02), (True, 0.0)])
def test_a_tilt_is_drift_unless_the_accelerometer_shows_it(felt_too, drifted):
    drift, tilted = Drift(), from_euler((0.02, 0.0, 0.0)).z
    for up in [UP] * 500 + [tilted] * 2000:
        follow_tilt(drift, up, GRAVITY * (up if felt_too else UP), True, DT)
    assert drift.tilt == pytest.approx((drifted, 0.0, 0.0), abs=1e-3)


@pytest.mark.parametrize(("rate", "taken"), [(0.005, 0.005), (1.0, 0.03)])
def test_the_feet_take_out_a_slow_turn_and_not_a_slip(rate, taken):
    drift = Drift()
    steps = [yaw_correction(drift, rate * DT, DT) for _ in range(1000)]
    assert steps[-1] / DT == pytest.approx(taken, rel=0.01)
