"""The IMU's consistency."""

import pytest

from feelbert_ros.core.maths.rotations import from_euler
from feelbert_ros.core.maths.scalars import GRAVITY
from feelbert_ros.core.maths.vectors import UP, Vec3
from feelbert_ros.core.model import ports
from feelbert_ros.core.sense.imu_checks import (
    Doubts,
    check_gravity,
    check_gyro,
    forget_doubts,
    is_doubted,
    likely_mistake,
)

from support.blocks import DT


@pytest.mark.parametrize(
    ("scale", "mistake"),
    [(1.0, ports.NO_DOUBT), (-1.0, ports.ACCELEROMETER_SIGN), (0.1, ports.ACCELEROMETER_UNITS)],
)
def test_the_accelerometer_must_feel_gravity(scale, mistake):
    doubts = Doubts()
    for _ in range(100):
        check_gravity(doubts, UP, scale * GRAVITY * UP, 1.0, DT)
    assert likely_mistake(doubts) == mistake


@pytest.mark.parametrize(
    ("scale", "mistake"), [(1.0, ports.NO_DOUBT), (-1.0, ports.GYRO_AXES), (57.3, ports.GYRO_UNITS)]
)
def test_the_gyro_must_add_up_to_the_orientation(scale, mistake):
    doubts = Doubts()
    for index in range(50):
        check_gyro(doubts, from_euler((DT * index, 0.0, 0.0)), Vec3(scale, 0.0, 0.0), index > 0, DT)
    assert likely_mistake(doubts) == mistake and is_doubted(doubts) == bool(mistake)
    forget_doubts(doubts)
    assert not is_doubted(doubts)
