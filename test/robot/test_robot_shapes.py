"""Quadrupeds that are built otherwise than the Go2."""

import itertools
import sys
import xml.etree.ElementTree as ET

import numpy as np
import pytest
from numpy.testing import assert_allclose

from feelbert_ros import Config, Robot
from feelbert_ros.robot.anatomy import LEG_NAMES
from feelbert_ros.robot.robot import anatomy_of, description_of

from support.urdf_edits import FEET, LEG_JOINTS, Urdf, words

GO2 = Robot.go2()
BOX = (
    '<collision><origin xyz="0 0 -0.1065"/>'
    '<geometry><box size=".02 .02 .213"/></geometry></collision>'
)
BALL = (
    '<collision><origin xyz="0 0 -0.213"/><geometry><sphere radius=".022"/></geometry></collision>'
)


@pytest.fixture
def urdf():
    return Urdf()


def assert_moves_like_the_go2(robot, shift=(0.0, 0.0, 0.0), atol=1e-9):
    angles = np.linspace(-1.0, 1.0, 12)
    assert robot.joint_names == LEG_JOINTS
    assert_allclose(robot.foot_positions(angles), GO2.foot_positions(angles) + shift, atol=atol)


def notes(robot):
    return " ".join(anatomy_of(robot).notes)


def knees_ahead(robot):
    return [bool(leg.pivots[2, 0] > leg.foot[0]) for leg in anatomy_of(robot).legs]


def make_continuous(urdf):
    for name in LEG_JOINTS:
        urdf.joint(name).set("type", "continuous")


def mesh(filename):
    return f'<collision><geometry><mesh filename="{filename}" scale=".001"/></geometry></collision>'


def write_box(path, low, high):
    trimesh = pytest.importorskip("trimesh")
    trimesh.creation.box(bounds=[low, high]).export(path)


def bare_shanks(urdf, shape):
    for leg in LEG_NAMES:
        urdf.remove(f"{leg}_foot")
        urdf.remove(f"{leg}_calflower")
        urdf.strip(f"{leg}_calf", "visual", "collision")
        urdf.link(f"{leg}_calf").append(ET.fromstring(shape))


def saved(urdf, folder):
    (folder / "robot.urdf").write_text(urdf.text())
    return Robot.from_urdf(folder / "robot.urdf")


def test_a_dummy_root_is_the_root_link(urdf):
    urdf.add(
        '<link name="footprint"/><joint name="up" type="fixed"><parent link="footprint"/>'
        '<child link="base"/><origin xyz="0.5 0 0.4"/></joint>'
    )
    robot = urdf.robot()
    assert anatomy_of(robot).root_link == "footprint"
    assert robot.stand_height == pytest.approx(GO2.stand_height - 0.4)
    assert_moves_like_the_go2(robot, shift=(0.5, 0.0, 0.4))


def test_a_world_that_the_robot_floats_in_is_not_its_root(urdf):
    urdf.add(
        '<link name="world"/><joint name="free" type="floating"><parent link="world"/>'
        '<child link="base"/><origin xyz="0 0 0.4"/></joint>'
    )
    assert anatomy_of(urdf.robot()).root_link == "base"
    assert_moves_like_the_go2(urdf.robot())


def test_a_missing_axis_is_x_and_a_missing_origin_is_none_and_fixed_joints_may_be_in_a_leg(urdf):
    for leg in LEG_NAMES:
        hip, knee = urdf.joint(f"{leg}_hip_joint"), urdf.joint(f"{leg}_calf_joint")
        hip.remove(hip.find("axis"))
        urdf.attach(f"{leg}_bracket", f"{leg}_thigh", xyz=(0, 0, -0.213))
        knee.find("parent").set("link", f"{leg}_bracket")
        knee.remove(knee.find("origin"))
        knee.find("axis").set("xyz", "0 2 0")
    assert_moves_like_the_go2(urdf.robot())


def test_the_limits_decide_where_the_knees_point(urdf):
    for leg in ("FL", "FR"):
        urdf.limit(f"{leg}_calf_joint", lower=0.8, upper=2.7)
    assert knees_ahead(urdf.robot()) == [True, True, False, False]
    insisting = urdf.robot(knees="backward")
    assert knees_ahead(insisting) == [True, True, False, False]
    assert "do not let every knee point backward" in notes(insisting)


@pytest.mark.parametrize(
    ("knees", "front", "rear"),
    [(None, 0, 0), ("inward", 0, 1), ("outward", 1, 0), ("forward", 1, 1), ("backward", 0, 0)],
)
def test_free_knees_point_backward_or_as_asked(urdf, knees, front, rear):
    make_continuous(urdf)
    robot = urdf.robot(knees=knees)
    assert knees_ahead(robot) == [front, front, rear, rear]
    assert ("point backward" in notes(robot)) == (knees is None)
    assert np.abs(robot.stand_angles).max() < 2.0


def test_free_knees_keep_a_clear_bend_of_the_zero_pose(urdf):
    for leg in LEG_NAMES:
        urdf.recalibrate(f"{leg}_calf_joint", 1.0, 1.2)
    make_continuous(urdf)
    assert knees_ahead(urdf.robot()) == [True] * 4


def test_free_hips_do_not_stand_upside_down(urdf):
    for leg in LEG_NAMES:
        urdf.recalibrate(f"{leg}_hip_joint", 1.0, 2.0)
    make_continuous(urdf)
    assert_allclose(abs(urdf.anatomy().legs[1].foot[1]), 0.142, atol=1e-4)


def test_a_free_knee_works_short_of_straight_and_of_shut(urdf):
    make_continuous(urdf)
    leg = urdf.anatomy(knees="backward").legs[0]
    assert_allclose([leg.working_lower[2], leg.working_upper[2]], [0.3 - np.pi, -0.3])
    assert np.isinf([leg.lower, leg.upper]).all()


def test_missing_ratings_come_from_size_and_mass(urdf):
    urdf.joint("FL_hip_joint").remove(urdf.joint("FL_hip_joint").find("limit"))
    urdf.limit("FL_calf_joint", effort=0, velocity=-1)
    anatomy = urdf.anatomy()
    assert (anatomy.legs[0].max_torque > 20.0).all() and (anatomy.legs[0].max_torque < 50.0).all()
    assert (anatomy.legs[0].max_speed > 10.0).all() and (anatomy.legs[0].max_speed < 35.0).all()
    assert "assumed from size and mass, for 'FL_hip_joint', 'FL_calf_joint';" in anatomy.notes[0]


@pytest.mark.parametrize(
    ("effort", "low", "high"), [(45, 0.65, 0.67), (20, 0.7, 0.8), (5, 0.81, 0.83)]
)
def test_weak_knees_stand_straighter(urdf, effort, low, high):
    for leg in LEG_NAMES:
        urdf.limit(f"{leg}_calf_joint", effort=effort)
    robot = urdf.robot()
    assert low < (robot.stand_height - 0.022) / 0.426 < high
    assert ("too weak" in notes(robot)) == (effort == 5)


@pytest.mark.parametrize(("lower", "upper"), [(-1.57, 0.0), (-2.9, -1.8)])
def test_it_stands_well_inside_narrow_limits(urdf, lower, upper):
    for leg in LEG_NAMES:
        urdf.limit(f"{leg}_calf_joint", lower=lower, upper=upper)
    assert lower + 0.25 <= urdf.robot().stand_angles[2] <= upper - 0.25


def test_a_hip_may_pitch_before_it_rolls(urdf):
    for leg in LEG_NAMES:
        urdf.joint(f"{leg}_hip_joint").find("axis").set("xyz", "0 1 0")
        urdf.joint(f"{leg}_thigh_joint").find("axis").set("xyz", "1 0 0")
        urdf.limit(f"{leg}_hip_joint", lower=-2, upper=2)
        urdf.limit(f"{leg}_thigh_joint", lower=-1, upper=1)
    assert_allclose(urdf.robot().stand_angles[:3], [0.855, 0.0, -1.7], atol=0.01)


def test_legs_whose_hips_yaw_sprawl_with_their_knees_up(urdf):
    for leg, (x, y) in zip(LEG_NAMES, itertools.product((1, -1), repeat=2), strict=True):
        hip = urdf.joint(f"{leg}_hip_joint")
        hip.find("origin").set("rpy", words([0, 0, np.arctan2(y, x)]))
        hip.find("axis").set("xyz", "0 0 1")
        urdf.joint(f"{leg}_thigh_joint").find("origin").set("xyz", "0.05 0 0")
        urdf.limit(f"{leg}_thigh_joint", lower=-3, upper=3)
        urdf.limit(f"{leg}_calf_joint", lower=-3, upper=3)
    for leg in urdf.anatomy().legs:
        assert (abs(leg.foot[:2]) > abs(leg.pivots[1, :2]) + 0.1).all()
        assert leg.pivots[2, 2] > -0.1 and leg.foot[2] < -0.2


def test_a_foot_with_no_link_is_the_sphere_on_its_shank(urdf):
    for leg in LEG_NAMES:
        urdf.remove(f"{leg}_foot")  # two links part-way down the shank remain
        urdf.link(f"{leg}_calf").append(ET.fromstring(BALL))
    robot = urdf.robot()
    assert (robot.foot_links[0], robot.foot_radius) == ("FL_calf", 0.022)
    assert_allclose(anatomy_of(robot).legs[0].foot_in_link, [0.0, 0.0, -0.213], atol=1e-12)
    assert_moves_like_the_go2(robot)


def test_a_foot_with_no_link_or_sphere_is_the_end_of_its_shank(urdf):
    bare_shanks(urdf, BOX)
    urdf.attach("sensor", "FL_calf", xyz=(0, 0, -0.12))
    assert_moves_like_the_go2(urdf.robot())
    assert_moves_like_the_go2(urdf.robot(feet=[f"{leg}_calf" for leg in LEG_NAMES]))


def test_a_shank_that_is_a_mesh_is_measured(urdf, tmp_path):
    write_box(tmp_path / "shank.stl", (-10, -10, -213), (10, 10, 0))
    bare_shanks(urdf, mesh("shank.stl"))
    assert_moves_like_the_go2(saved(urdf, tmp_path))


def test_a_shank_whose_mesh_is_missing_is_guessed_and_the_note_says_so(urdf):
    bare_shanks(urdf, mesh("package://nowhere/shank.stl"))
    assert_moves_like_the_go2(urdf.robot(), atol=0.02)
    assert "GUESSED" in notes(urdf.robot())


@pytest.mark.parametrize("fault", [None, "missing", "corrupt", "no trimesh"])
def test_a_foot_that_is_a_mesh_is_measured_if_it_can_be(urdf, tmp_path, monkeypatch, fault):
    if fault != "missing":
        write_box(tmp_path / "foot.stl", (-20, -20, -20), (20, 20, 20))
    if fault == "corrupt":
        (tmp_path / "foot.stl").write_bytes(b"\xff" * 200)
    if fault == "no trimesh":
        monkeypatch.setitem(sys.modules, "trimesh", None)
    for leg in LEG_NAMES:
        urdf.remove(f"{leg}_calflower")
        urdf.strip(f"{leg}_foot", "collision")
        urdf.link(f"{leg}_foot").append(ET.fromstring(mesh("foot.stl")))
    robot = saved(urdf, tmp_path)
    assert robot.foot_radius == pytest.approx(0.04 * 0.426 if fault else 0.028, abs=5e-4)
    assert ("radius is assumed" in notes(robot)) == bool(fault)


def test_a_frame_on_the_sole_is_not_the_foot(urdf):
    urdf.attach("FL_sole", "FL_foot", xyz=(0, 0, -0.022))
    urdf.attach("FR_switch", "FR_foot")
    assert urdf.robot().foot_links == FEET


def test_rotors_that_spin_on_the_legs_are_not_leg_joints(urdf):
    for name in LEG_JOINTS:
        rotor = urdf.joint(name.replace("_joint", "_rotor_joint"))
        rotor.set("type", "continuous")
        ET.SubElement(rotor, "mimic", joint=name, multiplier="6.33")
    urdf.attach("pulley", "FL_thigh", "continuous", xyz=(0, 0, -0.1))
    assert_moves_like_the_go2(urdf.robot())


def test_a_head_and_arms_are_not_legs(urdf):
    urdf.attach("neck", "base", "revolute", xyz=(0.3, 0, 0.05), mass=0.2)
    urdf.attach("head", "neck", "revolute", xyz=(0.05, 0, 0), mass=0.2)
    urdf.copy_leg("FL", "arm", (0.1, 0, 0.06))
    assert_moves_like_the_go2(urdf.robot())
    urdf.copy_leg("FL", "left", (0.19, 0.05, 0.25))
    urdf.copy_leg("FR", "right", (0.19, -0.05, 0.25))
    assert_moves_like_the_go2(urdf.robot())
    assert "'neck_joint'" in notes(urdf.robot())


def test_idle_joints_stay_within_their_limits_and_mimics_follow(urdf):
    urdf.attach("mast", "base", "prismatic", axis=(0, 0, 1))
    urdf.limit("mast_joint", lower=0.1, upper=0.3)
    urdf.attach("flag", "mast", "prismatic", axis=(0, 0, 1))
    ET.SubElement(urdf.joint("flag_joint"), "mimic", joint="mast_joint", multiplier="2", offset="1")
    assert description_of(urdf.robot()).link_poses()["flag"][2, 3] == pytest.approx(1.3)


def test_feet_settles_an_ambiguous_robot_in_any_order(urdf):
    urdf.copy_leg("FL", "ML", (0, 0.0465, 0))
    urdf.copy_leg("FR", "MR", (0, -0.0465, 0))
    assert_moves_like_the_go2(urdf.robot(feet=FEET[::-1]))


def test_the_imu_is_found_by_sensor_then_by_name_and_only_on_the_trunk(urdf):
    urdf.remove("imu")
    urdf.attach("shin_imu", "FL_calf")
    urdf.attach("simulated_lidar", "base")
    assert urdf.anatomy().imu_link is None
    urdf.attach("bodyImu", "base")
    assert urdf.anatomy().imu_link == "bodyImu"
    urdf.attach("box", "base", xyz=(0.1, 0, 0), rpy=(0, 0, np.pi / 2))
    urdf.add('<gazebo reference="box"><sensor name="s" type="imu"/></gazebo>')
    anatomy = urdf.anatomy()
    assert anatomy.imu_link == "box"
    assert_allclose(
        [anatomy.imu_position, anatomy.imu_rotation[:, 0]], [[0.1, 0, 0], [0, 1, 0]], atol=1e-12
    )
    assert urdf.anatomy(imu_link="radar").imu_link == "radar"


def test_settings_override_the_stance():
    anatomy = anatomy_of(GO2, Config(stand_height=0.25, stance_width=0.35, foot_radius=0.03))
    assert (anatomy.stand_height, anatomy.foot_radius) == pytest.approx((0.25, 0.03))
    assert_allclose([abs(leg.foot[1:]) for leg in anatomy.legs], [[0.175, 0.22]] * 4, atol=1e-5)
    assert anatomy_of(GO2, Config(rate=200)) is anatomy_of(GO2)


def test_a_robot_keeps_the_settings_that_it_was_loaded_with(urdf):
    anatomy = anatomy_of(urdf.robot(stand_height=0.25), Config(foot_radius=0.03))
    assert (anatomy.stand_height, anatomy.foot_radius) == pytest.approx((0.25, 0.03))


def test_a_robot_cannot_be_changed_through_its_arrays():
    GO2.stand_angles[:] = 0.0
    assert GO2.stand_angles.any()
    with pytest.raises(ValueError, match="read-only"):
        anatomy_of(GO2).legs[0].foot[0] = 0.0
