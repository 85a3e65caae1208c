"""The Go2 that we ship is the manufacturer's, in all but its looks."""

import pytest
from numpy.testing import assert_allclose

from feelbert_ros import Robot
from feelbert_ros.robot.robot import anatomy_of, description_of

from support.robots import shared_file


@pytest.fixture(scope="module")
def ours():
    return Robot.go2()


@pytest.fixture(scope="module")
def theirs():
    return Robot.from_urdf(shared_file("unitree/go2_description.urdf"))


def test_the_joints_are_the_manufacturers(ours, theirs):
    joints, expected = description_of(ours).joints, description_of(theirs).joints
    assert set(joints) == set(expected)
    for name, joint in joints.items():
        for field in ("type", "parent", "child", "lower", "upper", "effort", "velocity"):
            assert getattr(joint, field) == getattr(expected[name], field), (name, field)
        assert_allclose(joint.pose(0.3), expected[name].pose(0.3), atol=1e-12, err_msg=name)


def test_the_masses_are_the_manufacturers(ours, theirs):
    for name, link in description_of(theirs).links.items():
        found, expected = description_of(ours).links[name].inertial, link.inertial
        if expected is None or expected.mass == 0.0:
            assert found is None, name
            continue
        assert found.mass == expected.mass, name
        assert_allclose(found.centre, expected.centre, atol=1e-12, err_msg=name)
        assert_allclose(found.inertia, expected.inertia, atol=1e-12, err_msg=name)


def test_it_stands_as_the_manufacturers_does(ours, theirs):
    assert (ours.joint_names, ours.foot_links) == (theirs.joint_names, theirs.foot_links)
    assert_allclose(ours.stand_angles, theirs.stand_angles, atol=1e-9)
    assert ours.foot_radius == theirs.foot_radius == 0.022
    assert anatomy_of(ours).imu_link == anatomy_of(theirs).imu_link == "imu"


def test_it_stands_under_its_thigh_joints_with_nothing_assumed(ours):
    feet = ours.foot_positions(ours.stand_angles)
    assert_allclose(abs(feet - feet.mean(axis=0)), [[0.1934, 0.142, 0.0]] * 4, atol=1e-9)
    assert ours.stand_height == pytest.approx(0.30, abs=0.005)
    assert anatomy_of(ours).notes == ()


def test_it_needs_no_mesh(ours):
    links = description_of(ours).links.values()
    kinds = {shape.kind for link in links for shape in link.visuals + link.collisions}
    assert kinds == {"box", "cylinder", "sphere"}
