"""Joint readings."""

import math

import pytest

from feelbert_ros.core.maths.kinematics import leg_pose
from feelbert_ros.core.maths.vectors import UP, Vec3
from feelbert_ros.core.sense.joints import first_bad_joint, is_late, presume_leg, read_leg

from support.blocks import DT, standing


def test_missing_velocities_are_differenced_and_a_late_leg_moves_as_told(go2):
    state = standing(go2)
    reading, shape = state.encoders.legs[0], state.shapes[0]
    state.inputs.angles[0] += 0.02 * UP
    read_leg(reading, shape, state.inputs, 0, True, DT)
    assert reading.rates == pytest.approx(2.0 * UP)
    assert is_late(reading, state.inputs, 0, True) and not is_late(reading, state.inputs, 0, False)
    presume_leg(reading, shape, UP, False, DT)
    assert reading.angles - reading.measured == pytest.approx(DT * UP)
    assert reading.centre == leg_pose(shape, reading.angles).centre


@pytest.mark.parametrize(("angle", "bad"), [(0.5, -1), (math.nan, 7), (math.inf, 7), (90.0, 7)])
def test_an_angle_that_cannot_be_is_named(go2, angle, bad):
    state = standing(go2)
    state.inputs.angles[2] = Vec3(0.0, angle, -1.5)
    assert first_bad_joint(state.shapes, state.inputs.angles) == bad
