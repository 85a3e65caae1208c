"""A root link that does not have x forward and z up."""

import json
import re

import numpy as np
import pytest
from numpy.testing import assert_allclose

from feelbert_ros import Command, Config, Controller, Robot
from feelbert_ros.common.geometry import rotation_from_rpy
from feelbert_ros.robot.robot import anatomy_of, description_of

from support.loops import ACTUATIONS, Loop
from support.urdf_edits import FEET, Urdf, words

GO2 = Robot.go2()
TURNS = [
    (0, 0, np.pi),
    (0, 0, np.pi / 2),
    (-np.pi / 2, 0, 0),
    (np.pi, 0, 0),
    (0, np.pi / 2, 0),
    (np.pi / 2, 0, -np.pi / 2),
    (0, 0, 0.7),
]


def under_a_root(rpy):
    urdf = Urdf()
    urdf.add(
        '<link name="cad"/><joint name="turn" type="fixed"><parent link="cad"/>'
        f'<child link="base"/><origin rpy="{words(rpy)}"/></joint>'
    )
    return urdf


def renamed(urdf, names):
    return re.sub("|".join(names), lambda match: names[match[0]], urdf.text())


def advice(text, **settings):
    """The `root_rpy` that a note or a refusal gives, if one does."""
    try:
        said = " ".join(anatomy_of(Robot.from_description(text, Config(**settings))).notes)
    except ValueError as error:
        said = str(error)
    found = re.search(r"`root_rpy: (.*?)`", said)
    return found and json.loads(found[1])


@pytest.mark.parametrize("rpy", TURNS)
def test_the_root_rpy_that_is_advised_makes_it_the_go2_again(rpy):
    urdf = under_a_root(rpy)
    root_rpy = advice(urdf.text())
    robot = urdf.robot(root_rpy=root_rpy)
    assert (robot.foot_links, anatomy_of(robot).notes) == (FEET, ())
    assert_allclose(robot.stand_angles, GO2.stand_angles, atol=1e-3)
    assert_allclose(robot.foot_positions(np.ones(12)), GO2.foot_positions(np.ones(12)), atol=1e-4)
    assert_allclose(anatomy_of(robot).imu_rotation, np.eye(3), atol=1e-3)


def test_a_wrong_root_rpy_is_put_right():
    text = under_a_root((0, 0, np.pi / 2)).text()
    assert advice(text, root_rpy=(0, 0, np.pi / 2)) == [0, 0, -1.5708]


@pytest.mark.parametrize(
    "names",
    [
        ("lf", "rf", "lh", "rh"),
        ("leftFront", "rightFront", "leftRear", "rightRear"),
        ("leg_front_l", "leg_front_r", "leg_back_l", "leg_back_r"),
        ("FL", "FR", "BL", "BR"),
    ],
)
def test_the_usual_ways_to_name_legs_are_understood(names):
    names = dict(zip(("FL", "FR", "RL", "RR"), names, strict=True))
    assert advice(renamed(Urdf(), names)) is None
    assert advice(renamed(under_a_root((0, 0, np.pi)), names)) == [0, 0, 3.1416]


@pytest.mark.parametrize("rpy", TURNS[1:3])
def test_legs_with_only_numbers_for_names_are_judged_by_their_shape(rpy):
    text = renamed(under_a_root(rpy), {"FL": "one", "FR": "two", "RL": "three", "RR": "four"})
    robot = Robot.from_description(text, Config(root_rpy=advice(text)))
    assert robot.foot_links[0] == "one_foot"


def test_names_with_their_sides_swapped_are_noted_and_not_turned_over():
    text = renamed(Urdf(), {"FL": "FR", "FR": "FL", "RL": "RR", "RR": "RL"})
    assert advice(text) is None
    assert "left and right swapped" in anatomy_of(Robot.from_description(text)).notes[0]


@pytest.mark.parametrize("actuation", ACTUATIONS)
def test_it_walks_head_first_with_an_imu_that_reports_in_the_turned_root(actuation):
    urdf = under_a_root((-np.pi / 2, 0, 1.0))
    urdf.remove("imu")
    root_rpy = advice(urdf.text())
    loop = Loop(urdf.robot(root_rpy=root_rpy), Config(actuation=actuation))
    assert anatomy_of(loop.robot).imu_link == "cad"
    assert description_of(loop.robot).text == description_of(urdf.robot(root_rpy=root_rpy)).text
    if imu := loop.plant.sense().imu:
        up = rotation_from_rpy(np.array(root_rpy))[2]
        assert_allclose(imu.linear_acceleration, 9.81 * up, atol=0.5)
    results = loop.run(3.0, Command(vx=0.5))
    assert_allclose(loop.speed(), [0.5, 0.0], atol=0.06)
    assert_allclose(results[-1].pose, loop.truths[-1].pose, atol=0.1)


def test_a_robot_loaded_without_the_setting_keeps_its_order_of_joints():
    robot = under_a_root((0, 0, np.pi)).robot()
    order = [GO2.joint_names.index(name) for name in robot.joint_names]
    assert order[0] == 9
    ours, plain = Controller(robot, Config(root_rpy=(0, 0, np.pi))), Controller(GO2)
    angles, command = GO2.stand_angles, Command(vx=0.4, yaw_rate=0.3)
    for tick in range(80):
        contacts = np.array([True, tick < 30, True, True])
        expected = plain.step(command, angles, contacts)
        found = ours.step(command, angles[order], contacts[::-1])
        assert_allclose(found.velocity, expected.velocity[order], atol=1e-6)
        angles = expected.position
    assert_allclose(found.pose, expected.pose, atol=1e-6)
