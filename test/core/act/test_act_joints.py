"""What a leg's joints are told."""

from feelbert_ros.core.act.joints import Joints, demand_for, seat_joints, torque_of
from feelbert_ros.core.maths.vectors import ONES, UP, ZERO
from feelbert_ros.core.sense.joints import Reading


def test_a_leg_that_is_seated_at_its_reading_asks_for_no_torque():
    joints, reading = Joints(angles=UP, ahead=ONES, rates=ONES), Reading(angles=(0.1, 0.9, -1.6))
    assert torque_of(demand_for(joints, joints.rates, ZERO, 30.0, 1.0), reading) != ZERO
    seat_joints(joints, reading.angles)
    assert torque_of(demand_for(joints, joints.rates, ZERO, 30.0, 1.0), reading) == ZERO
