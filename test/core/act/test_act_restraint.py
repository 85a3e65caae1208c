"""The limits that a torque must mind."""

from feelbert_ros.core.act.restraint import footing_of, speed_band
from feelbert_ros.core.maths.vectors import ONES

from support.blocks import standing


def test_a_joint_slows_down_towards_the_end_of_its_range_and_is_sent_back_from_beyond(go2):
    shape = standing(go2).shapes[0]
    fastest = [
        speed_band(shape, shape.working_upper + gap * ONES, 0.04)[1].z
        for gap in (-9.0, -0.1, 0.0, 0.1)
    ]
    assert shape.max_speed.z == fastest[0] > fastest[1] > fastest[2] == 0.0 > fastest[3]


def test_a_stance_foot_that_plunges_gets_no_force():
    assert [footing_of(descent, 2.0) for descent in (0.0, 3.0)] == [1.0, 0.0]
