"""Each kind of motor."""

import pytest

from feelbert_ros.core.act.joints import MOST_SLACK, Demand, Joints
from feelbert_ros.core.act.motors.registry import MOTOR_KINDS
from feelbert_ros.core.maths.vectors import ONES, UP, ZERO, Vec3
from feelbert_ros.core.model.clock import Clock
from feelbert_ros.core.sense.joints import Reading

from support.blocks import DT

CLOCK = Clock(period=DT, elapsed=DT, dt=DT)
FAST = 10.0 * ONES


def steered(name, joints, goal, reading):
    return MOTOR_KINDS[name].steer(joints, goal, FAST, reading, CLOCK, False)


@pytest.mark.parametrize("name", MOTOR_KINDS)
def test_it_heads_for_its_goal_within_its_top_speed(name):
    joints = Joints()
    assert steered(name, joints, Vec3(1.0, -0.05, 0.0), Reading()) == pytest.approx(
        (10.0, -5.0, 0.0)
    )
    assert joints.angles == pytest.approx((0.1, -0.05, 0.0))


def test_a_frozen_encoder_cannot_make_a_velocity_drive_run_away():
    joints = Joints(slack=MOST_SLACK * ONES)
    way = sum(DT * steered("velocity", joints, ZERO, Reading(angles=UP)).z for _ in range(300))
    assert way == pytest.approx(-MOST_SLACK) and joints.lagging


def test_a_servo_is_sent_ahead_of_its_plan():
    joints = Joints(lag=0.03)
    steered("position", joints, 0.01 * UP, Reading())
    assert 0.0 < joints.ahead.z <= 0.03


@pytest.mark.parametrize(("age", "torque"), [(0.0, 12.0), (0.02, 2.0), (0.05, 0.0)])
def test_a_torque_motor_gets_no_gains_on_an_old_reading_and_then_nothing(age, torque):
    demand = Demand(ZERO, UP, 2.0 * UP, 10.0 * ONES, ZERO)
    assert MOTOR_KINDS["effort"].deliver(demand, Reading(), age).effort.z == torque
