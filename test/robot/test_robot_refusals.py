"""A robot that cannot be used gets one sentence, which names the cause."""

import xml.etree.ElementTree as ET

import numpy as np
import pytest

from feelbert_ros import Robot

from support.robots import example_file
from support.urdf_edits import FEET, Urdf


def refusal(urdf, **settings):
    with pytest.raises(ValueError) as caught:
        urdf.robot(**settings)
    message = str(caught.value)
    assert "\n" not in message and ". " not in message
    return message


def two_legs(urdf):
    """only 2 limbs, at joints 'FL_hip_joint', 'FR_hip_joint'"""
    urdf.remove("RL_hip")
    urdf.remove("RR_hip")


def three_legs_and_an_arm(urdf):
    """are not at the four corners"""
    urdf.remove("RR_hip")
    urdf.copy_leg("FL", "arm", (0.1, 0.0, 0.06))


def six_legs(urdf):
    """has 6 legs or limbs like them, ending in 'FL_foot'"""
    urdf.copy_leg("FL", "ML", (0.0, 0.08, 0.0))
    urdf.copy_leg("FR", "MR", (0.0, -0.08, 0.0))


def four_joints_in_a_leg(urdf):
    """'RL_hip_joint' has 4 moving joints, up to 'toe_joint', and needs exactly 3: make each"""
    urdf.attach("neck", "base", "revolute", xyz=(0.3, 0, 0))
    urdf.attach("head", "neck", "revolute")
    urdf.attach("toe", "RL_foot", "revolute")


def two_joints_in_a_leg(urdf):
    """'FR_hip_joint' has 2 moving joints"""
    urdf.joint("FR_calf_joint").set("type", "fixed")


def wheels_for_feet(urdf):
    """joint 'FL_foot_joint' turns without end, like a wheel"""
    for foot in FEET:
        urdf.joint(f"{foot}_joint").set("type", "continuous")


def wheels_with_a_placeholder_range(urdf):
    """like a wheel, and a leg must end in a foot: make each wheel's joint fixed"""
    for foot in FEET:
        urdf.attach(f"{foot}_wheel", foot, "revolute")
        urdf.limit(f"{foot}_wheel_joint", lower=-999999, upper=999999)


def closed_linkages(urdf):
    """the two halves of a closed linkage"""
    for leg, x, y in (
        ("FL", 0.2, 0.05),
        ("FR", 0.2, -0.05),
        ("RL", -0.2, 0.05),
        ("RR", -0.2, -0.05),
    ):
        urdf.joint(f"{leg}_hip_joint").set("type", "fixed")
        urdf.attach(f"{leg}_crank", "base", "revolute", xyz=(x, y, 0))
        urdf.attach(f"{leg}_rod", f"{leg}_crank", "revolute", xyz=(0.1, 0, -0.1))


def a_wheel_for_a_shank(urdf):
    """link 'FL_calf' has no foot away from the axis of joint 'FL_calf_joint'"""
    urdf.remove("FL_foot")
    urdf.remove("FL_calflower")
    urdf.link("FL_calf")[:] = ET.fromstring(
        '<link><collision><origin rpy="1.5708 0 0"/>'
        '<geometry><cylinder radius="0.1" length="0.03"/></geometry></collision></link>'
    )


def a_sliding_knee(urdf):
    """joint 'RR_calf_joint' is prismatic"""
    urdf.joint("RR_calf_joint").set("type", "prismatic")


def a_knee_with_no_motor(urdf):
    """joint 'RR_calf_joint' mimics 'RR_thigh_joint'"""
    ET.SubElement(urdf.joint("RR_calf_joint"), "mimic", joint="RR_thigh_joint")


def a_spine(urdf):
    """joint 'waist_joint' moves between the root link 'base' and several legs"""
    urdf.attach("waist", "base", "revolute")
    for leg in ("RL", "RR"):
        urdf.joint(f"{leg}_hip_joint").find("parent").set("link", "waist")


def parallel_axes(urdf):
    """'FL_calf_joint' cannot move their foot in all three directions"""
    urdf.joint("FL_hip_joint").find("axis").set("xyz", "0 1 0")


def y_up(urdf):
    """'cad' has x forward and y up: set `root_rpy: [1.5708, 0.0, 0.0]`"""
    urdf.add(
        '<link name="cad"/><joint name="turn" type="fixed"><parent link="cad"/>'
        '<child link="base"/><origin rpy="-1.5708 0 0"/></joint>'
    )


def a_negative_mass(urdf):
    """link 'FL_hip': its mass is negative"""
    urdf.link("FL_hip").find("inertial/mass").set("value", "-1")


def millimetres(urdf):
    """'FL_foot' is 426 m long: a URDF's lengths must be in metres, not millimetres"""
    urdf.scale(1000.0)


def grams(urdf):
    """link 'base' weighs 6921 kg"""
    for mass in urdf.root.iter("mass"):
        mass.set("value", str(1000.0 * float(mass.get("value"))))


def degrees(urdf):
    """joint 'FL_calf_joint' has the limits -156 to -48: a URDF's angles must be in radians"""
    urdf.limit("FL_calf_joint", lower=-156, upper=-48)


def swapped_limits(urdf):
    """joint 'FL_hip_joint': its lower limit, 1, is above"""
    urdf.limit("FL_hip_joint", lower=1, upper=-1)


def limits_that_forbid_standing(urdf):
    """cannot stand: joint 'RR_hip_joint' would be at"""
    urdf.limit("RR_hip_joint", lower=1.0, upper=1.5)


def a_zero_axis(urdf):
    """joint 'FL_hip_joint': its axis is zero"""
    urdf.joint("FL_hip_joint").find("axis").set("xyz", "0 0 0")


def decimal_commas(urdf):
    """joint 'FL_calf_joint': <origin> has xyz='0 0 -0,213', but needs 3 finite numbers with"""
    urdf.joint("FL_calf_joint").find("origin").set("xyz", "0 0 -0,213")


def not_a_number(urdf):
    """link 'base': <mass> has value='nan'"""
    urdf.link("base").find("inertial/mass").set("value", "nan")


def a_misspelt_type(urdf):
    """cannot be 'revolut'; did you mean 'revolute'?"""
    urdf.joint("FL_hip_joint").set("type", "revolut")


def a_misspelt_link(urdf):
    """joint 'FL_foot_joint' names the missing link 'FL_calff'; did you mean 'FL_calf'?"""
    urdf.joint("FL_foot_joint").find("parent").set("link", "FL_calff")


def a_name_used_twice(urdf):
    """two links are named 'imu'"""
    urdf.add('<link name="imu"/>')


def two_roots(urdf):
    """no joint connects the links 'base', 'stray'"""
    urdf.add('<link name="stray"/>')


def a_closed_chain(urdf):
    """link 'FL_calf' is the child of two joints"""
    urdf.add('<joint name="rod" type="fixed"><parent link="base"/><child link="FL_calf"/></joint>')


def a_loop(urdf):
    """is in or beyond a loop"""
    urdf.joint("FL_hip_joint").find("parent").set("link", "FL_foot")


FAULTS = [
    *(two_legs, three_legs_and_an_arm, six_legs, four_joints_in_a_leg, two_joints_in_a_leg),
    *(wheels_for_feet, a_wheel_for_a_shank, a_sliding_knee, a_knee_with_no_motor, a_spine),
    *(wheels_with_a_placeholder_range, closed_linkages),
    *(parallel_axes, y_up, a_negative_mass, millimetres, grams),
    *(degrees, swapped_limits, limits_that_forbid_standing, a_zero_axis, decimal_commas),
    *(not_a_number, a_misspelt_type, a_misspelt_link, a_name_used_twice, two_roots),
    *(a_closed_chain, a_loop),
]


@pytest.mark.parametrize("fault", FAULTS)
def test_the_message_has_the_words_in_the_faults_docstring(fault):
    urdf = Urdf()
    fault(urdf)
    assert fault.__doc__ in refusal(urdf)


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"feet": ("FL_fot", *FEET[1:])}, "'FL_fot', which is not a link; did you mean 'FL_foot'?"),
        ({"feet": ("imu", *FEET[1:])}, "'imu', which is part of the trunk"),
        ({"feet": ("FL_thigh", *FEET[1:])}, "'FL_thigh', but the leg that starts at joint"),
        ({"feet": ("FR_calf", *FEET[1:])}, "which both hang from joint 'FR_hip_joint'"),
        ({"imu_link": "imuu"}, "did you mean 'imu'?"),
        ({"imu_link": "FL_foot"}, "which joint 'FL_hip_joint' moves"),
        ({"stand_height": 0.6}, "do not reach the ground at a 'stand_height' of 0.6 m"),
        ({"stand_height": -0.3}, "do not reach the ground at a 'stand_height' of -0.3 m"),
        ({"stand_height": 0.43}, "joint 'FL_calf_joint' would be at"),
        ({"stance_width": 2.0}, "'stance_width' of 2 m"),
    ],
)
def test_a_setting_that_does_not_fit_the_robot_is_named(settings, expected):
    assert expected in refusal(Urdf(), **settings)


@pytest.mark.parametrize(
    ("file", "expected"),
    [
        ("bolt_description/robots/bolt.urdf", "only 2 limbs, at joints 'FL_HAA', 'FR_HAA'"),
        ("solo_description/robots/solo.urdf", "'FL_HFE' has 2 moving joints"),
        ("centauro_description/urdf/centauro.urdf", "'hip_yaw_1' has 6 moving joints"),
        ("ur_description/urdf/ur5_robot.urdf", "only 1 limb"),
    ],
)
def test_real_robots_of_other_kinds_are_refused(file, expected):
    with pytest.raises(ValueError, match=expected):
        Robot.from_urdf(example_file(file))


@pytest.mark.parametrize(
    "q", [np.zeros(11), np.zeros((4, 3)), 0.0, None, ["a"] * 12, [np.nan] * 12]
)
def test_foot_positions_takes_twelve_finite_angles(q):
    with pytest.raises(ValueError, match="angle"):
        Robot.go2().foot_positions(q)
