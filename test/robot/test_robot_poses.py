"""Which way the knees and the hips stand, where the limits leave a choice."""

import xml.etree.ElementTree as ET

import numpy as np
import pytest
from numpy.testing import assert_allclose

from feelbert_ros import Command, Config, Robot
from feelbert_ros.robot.anatomy import LEG_NAMES
from feelbert_ros.robot.robot import anatomy_of

from support.loops import ACTUATIONS, Loop
from support.robots import example_urdf
from support.urdf_edits import LEG_JOINTS, Urdf, words

# The front left and the rear right leg, and the height, of the first release.
RELEASED = {
    "go2": (0.0, 0.855, -1.6999, 0.0, 0.855, -1.6999, 0.3046),
    "go1": (0.0032, 0.8555, -1.6983, 0.0032, 0.8571, -1.7015, 0.3012),
    "a1": (0.0073, 0.8872, -1.6944, 0.0073, 0.8914, -1.7026, 0.284),
    "b1": (0.0023, 0.8818, -1.6979, 0.0023, 0.883, -1.7001, 0.502),
    "laikago": (-0.0001, 0.8762, -1.6994, -0.0001, 0.8761, -1.6993, 0.3565),
    "anymal_b": (-0.0019, 1.0368, -1.4247, -0.0019, -1.0295, 1.4223, 0.3966),
    "anymal_c": (-0.0002, 0.7034, -0.9711, -0.0002, -0.6642, 0.9706, 0.5285),
    "solo12": (0.0, 0.85, -1.7, 0.0, -0.85, 1.7, 0.2272),
    "hyq": (-0.0252, 0.528, -1.2101, 0.0252, -0.6741, 1.2101, 0.6725),
}


@pytest.mark.parametrize("name", RELEASED)
def test_the_manuals_robots_keep_their_standing_poses_and_raise_no_false_alarm(name):
    robot = Robot.from_urdf(example_urdf(name))
    found = [*robot.stand_angles[:3], *robot.stand_angles[9:], robot.stand_height]
    assert_allclose(found, RELEASED[name], atol=1e-4)
    for alarm in ("estimated", "root_rpy", "placeholder", "swapped", "zero pose"):
        assert alarm not in " ".join(anatomy_of(robot).notes)


def free():
    urdf = Urdf()
    for name in LEG_JOINTS:
        urdf.limit(name, lower=-3.14, upper=3.14)
    return urdf


def assert_knees(urdf, ahead, reason):
    anatomy = urdf.anatomy()
    assert [bool(leg.pivots[2, 0] > leg.foot[0]) for leg in anatomy.legs] == ahead
    assert reason in " ".join(anatomy.notes)


def test_with_nothing_to_go_by_knees_point_backward():
    assert_knees(free(), [False] * 4, "as on most robots")
    assert_allclose(free().robot().stand_angles, Robot.go2().stand_angles, atol=1e-6)


@pytest.mark.parametrize(
    ("part", "lower", "upper", "ahead"),
    [
        ("calf", -2.9, 2.2, False),
        ("calf", -2.2, 2.9, True),
        ("thigh", -1.3, 4.4, False),
        ("thigh", -4.4, 1.3, True),
    ],
)
def test_lopsided_limits_tell_the_way(part, lower, upper, ahead):
    urdf = free()
    for leg in LEG_NAMES:
        urdf.limit(f"{leg}_{part}_joint", lower=lower, upper=upper)
    assert_knees(urdf, [ahead] * 4, "more room")


def test_ros2_controls_initial_values_tell_the_way():
    urdf = free()
    joints = "".join(
        f'<joint name="{leg}_calf_joint"><state_interface name="position">'
        f'<param name="initial_value">{value}</param></state_interface></joint>'
        for leg, value in zip(LEG_NAMES, (1.5, 1.5, -1.5, "${oops}"), strict=True)
    )
    urdf.add(f'<ros2_control name="legs" type="system">{joints}</ros2_control>')
    assert_knees(urdf, [True, True, False, False], "ros2_control")


def test_rear_legs_that_mirror_the_front_ones_point_inward():
    urdf = free()
    for leg, front in zip(LEG_NAMES, (1, 1, -1, -1), strict=True):
        urdf.joint(f"{leg}_foot_joint").find("origin").set("xyz", words([0.05 * front, 0, -0.213]))
        for part in ("thigh", "calf"):
            urdf.link(f"{leg}_{part}").find("inertial/origin").set("xyz", "0 0 -0.05")
    assert_knees(urdf, [False, False, True, True], "mirror")


def pitch_then_roll():
    """A small robot that stands at zero, with its thighs slanting back along the roll axis."""
    urdf = Urdf()
    for link in urdf.root.findall("link"):
        urdf.strip(link.get("name"), "inertial", "collision", "visual")
    for leg, (x, y) in zip(LEG_NAMES, ((1, 1), (1, -1), (-1, 1), (-1, -1)), strict=True):
        urdf.remove(f"{leg}_calflower")
        for part, xyz, axis, lower, upper in (
            ("hip", (0.075 * x, 0.08 * y, 0), (0, 1, 0), -2.51, 1.22),
            ("thigh", (0, 0, 0), (-y, 0, 0), -3.14, 0.42),
            ("calf", (-0.068, 0, -0.05), (0, 1, 0), -0.71, 2.79),
        ):
            joint = urdf.joint(f"{leg}_{part}_joint")
            joint.find("origin").set("xyz", words(xyz))
            joint.find("axis").set("xyz", words(axis))
            urdf.limit(f"{leg}_{part}_joint", lower=lower, upper=upper, effort=3, velocity=30)
        urdf.joint(f"{leg}_foot_joint").find("origin").set("xyz", words((0.062, 0.018 * y, -0.062)))
        ball = '<collision><geometry><sphere radius="0.02"/></geometry></collision>'
        urdf.link(f"{leg}_foot").append(ET.fromstring(ball))
    return urdf.robot()


@pytest.mark.parametrize("actuation", ACTUATIONS)
def test_a_hip_that_pitches_and_then_rolls_stands_near_zero_and_walks(actuation):
    robot = pitch_then_roll()
    assert np.abs(robot.stand_angles).max() < 0.2
    assert anatomy_of(robot).leg_length == pytest.approx(0.0844 + 0.0877, abs=0.003)
    loop = Loop(robot, Config(actuation=actuation))
    loop.run(4.0, Command(vx=0.3))
    loop.assert_sound()
    assert_allclose(loop.speed(2.0), [0.3, 0.0], atol=0.05)


def test_a_pose_far_from_zero_is_noted():
    urdf = free()
    assert "zero pose" not in " ".join(urdf.anatomy().notes)
    urdf.recalibrate("FL_thigh_joint", 1.0, -1.5)
    assert "joint 'FL_thigh_joint' at 2.35 rad" in " ".join(urdf.anatomy().notes)


def test_narrow_hip_roll_does_not_change_how_it_stands():
    urdf = Urdf()
    for leg in LEG_NAMES:
        urdf.limit(f"{leg}_hip_joint", lower=-0.15, upper=0.15)
    assert_allclose(urdf.robot().stand_angles, Robot.go2().stand_angles, atol=1e-9)
