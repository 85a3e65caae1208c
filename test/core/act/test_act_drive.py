"""From a planned foot to the motors."""

import pytest

from feelbert_ros.core.act.drive import foot_velocity_on_body, holding_torques, righted
from feelbert_ros.core.feet.gait import Foot
from feelbert_ros.core.maths.kinematics import leg_pose
from feelbert_ros.core.maths.rotations import from_euler
from feelbert_ros.core.maths.vectors import UP, ZERO, Vec3, dot
from feelbert_ros.core.model.body import Body, orient
from feelbert_ros.core.reference.pose import Reference

from support.blocks import standing


def test_the_holding_torque_does_the_work_of_the_contact_force(go2):
    shape, force, nudge = standing(go2).shapes[0], Vec3(10.0, -5.0, 60.0), Vec3(1e-6, -2e-6, 3e-6)
    pose, level = leg_pose(shape, shape.stand_angles), from_euler(ZERO)
    torque = holding_torques(shape, pose, level, force) - holding_torques(shape, pose, level, ZERO)
    moved = leg_pose(shape, shape.stand_angles + nudge).centre - pose.centre
    assert dot(torque, nudge) == pytest.approx(-dot(force, moved), rel=1e-4)


@pytest.mark.parametrize(
    ("grounded", "braking", "expected"), [(False, 1.0, -1.0), (True, 0.0, -1.0), (True, 1.0, -0.4)]
)
def test_only_a_stance_leg_brakes_the_body_to_its_reference(grounded, braking, expected):
    body, reference = (
        Body(velocity=(1.0, 0.0, 0.0), rotation=from_euler(ZERO)),
        Reference(travel=(0.4, 0.0, 0.0)),
    )
    assert foot_velocity_on_body(
        Foot(grounded=grounded), -UP, body, reference, braking
    ).x == pytest.approx(expected)


def test_the_legs_on_the_low_side_are_let_out_to_right_the_trunk():
    body, left = Body(), Vec3(0.0, 0.2, -0.3)
    orient(body, Vec3(-0.1, 0.0, 0.0))
    level = Reference()
    assert righted(left, body, level, 0.5).z == pytest.approx(left.z - 0.5 * 0.1 * left.y)
    assert righted(left, body, Reference(angles=body.angles), 0.5) == left
