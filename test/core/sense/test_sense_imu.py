"""The IMU's reading."""

import math

import pytest
from scipy.spatial.transform import Rotation

from feelbert_ros.core.maths.rotations import from_euler
from feelbert_ros.core.maths.scalars import GRAVITY
from feelbert_ros.core.maths.vectors import UP, ZERO
from feelbert_ros.core.model import ports
from feelbert_ros.core.model.ports import Inputs
from feelbert_ros.core.sense.imu import Attitude, has_fallen, read_imu

from support.blocks import DT


def read(angles, ticks, mount=(0.0, 0.0, 0.0), stepping=False):
    attitude, turn = (
        Attitude(),
        Rotation.from_euler("xyz", angles) * Rotation.from_euler("xyz", mount),
    )
    inputs = Inputs(
        has_imu=True, orientation=turn.as_quat(), linear_acceleration=turn.inv().apply(GRAVITY * UP)
    )
    return attitude, [
        read_imu(attitude, inputs, from_euler(mount), stepping, 1.0, DT) for _ in range(ticks)
    ][-1]


def test_it_is_put_into_the_bodys_frame():
    attitude, warning = read((0.2, -0.1, 0.5), 30, mount=(math.pi, 0.0, 1.0))
    assert attitude.valid and not warning and attitude.angles == pytest.approx((0.2, -0.1, 0.5))
    assert attitude.specific_force == pytest.approx(GRAVITY * attitude.up)


def test_one_that_never_changes_in_a_walk_is_ignored():
    attitude, warning = read(ZERO, 30, stepping=True)
    assert not attitude.valid and warning == ports.IMU_IGNORED


def test_one_wild_reading_is_no_fall():
    assert [has_fallen(read((1.5, 0.0, 0.0), ticks)[0]) for ticks in (1, 4)] == [False, True]
