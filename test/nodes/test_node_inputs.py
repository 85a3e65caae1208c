"""What the controller node makes of the IMU's frame and of a slow `cmd_vel`, without ROS."""

import math
from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from feelbert_ros import Command, Config, Controller, Imu
from feelbert_ros.common.frames import quaternion_of_matrix
from feelbert_ros.common.geometry import rotation_from_rpy
from feelbert_ros.control.controller import move_imu
from feelbert_ros.core.maths.rotations import from_quaternion
from feelbert_ros.nodes.controller.imu import NUMBERS, ImuFrame, imu_of
from feelbert_ros.nodes.controller.readings import Orders
from feelbert_ros.plants.create import create_plant
from feelbert_ros.robot.robot import description_of

from support.urdf_edits import Urdf

TURNS = [(0.0, 0.0, math.pi / 2), (0.0, 0.0, math.pi), (math.pi, 0.0, 0.0), (0.4, -1.1, 2.0)]


def with_chip(rpy):
    urdf = Urdf()
    urdf.attach("chip", "imu", rpy=rpy)
    return urdf.robot(imu_link="imu")


def turned(imu, rpy):
    """The same reading, from a sensor that is turned by `rpy`."""
    turn = rotation_from_rpy(np.array(rpy))
    attitude = np.array(from_quaternion(tuple(imu.orientation))) @ turn
    orientation = quaternion_of_matrix(attitude)
    return Imu(orientation, imu.angular_velocity @ turn, imu.linear_acceleration @ turn)


@pytest.mark.parametrize("rpy", TURNS)
def test_an_imu_in_another_frame_of_the_trunk_walks_the_robot_just_the_same(rpy):
    pytest.importorskip("mujoco")
    robot, config = with_chip(rpy), Config(actuation="impedance", imu_link="imu")
    usual, other = Controller(robot, config), Controller(robot, config)
    mount = partial(move_imu, other)
    ImuFrame(description_of(robot), "imu", "", insisted=False, mount=mount).follow(b"chip")
    plant = create_plant("mujoco", robot, config)

    def step(controller, read):
        angles, rates = read.joint_positions, read.joint_velocities
        walk = Command(0.5, 0.0, 0.4)
        return controller.step(walk, angles, read.contacts, joint_velocities=rates, imu=read.imu)

    for _ in range(150):
        read = plant.sense()
        expected, got = step(usual, read), step(other, replace(read, imu=turned(read.imu, rpy)))
        assert got.effort == pytest.approx(expected.effort, abs=1e-6)
        plant.advance(got)
    assert got.state == "walking" and plant.truth().pose[0] > 0.3


@pytest.mark.parametrize(
    ("frame", "insisted", "follows", "doubt"),
    [
        ("", False, False, None),
        ("imu", False, False, None),
        ("dog/chip", False, True, None),
        ("/chip", False, True, None),
        ("go2/base/chip", False, True, None),
        ("bno055", False, False, "set imu_link"),
        ("bno055", True, False, None),
        ("base", True, False, None),
        ("chip", True, False, "as imu_link says"),
    ],
)
def test_a_frame_is_followed_or_doubted(frame, insisted, follows, doubt):
    poses = [np.eye(4)]
    description = description_of(with_chip(TURNS[0]))
    frames = ImuFrame(description, "imu", "dog/", insisted=insisted, mount=poses.append)
    frames.follow(frame.encode())
    assert poses[-1][1, 0] == pytest.approx(float(follows))
    assert frames.doubt is None if doubt is None else doubt in frames.doubt


def test_an_imu_on_a_leg_is_refused_each_time(go2):
    frames = ImuFrame(description_of(go2), "imu", "", insisted=False, mount=pytest.fail)
    for _ in range(2):
        with pytest.raises(ValueError, match="'FL_calf' is not rigid with the trunk"):
            frames.follow(b"FL_calf")


@pytest.mark.parametrize(
    ("index", "part"), [(4, "orientation"), (16, "angular velocity"), (28, "linear acceleration")]
)
def test_each_part_of_an_imu_can_be_marked_absent(index, part):
    numbers = [float(each) for each in range(NUMBERS)]
    assert list(imu_of(numbers).linear_acceleration) == [25.0, 26.0, 27.0]
    numbers[index] = -1.0
    with pytest.raises(ValueError, match=f"no {part}"):
        imu_of(numbers)


def play(orders, sent, seconds, timeout=0.5):
    """`sent` has the speed that arrives in each hundredth of a second."""
    for tick in range(round(100 * seconds)):
        if tick in sent:
            orders.put_speeds(sent[tick], 0.0, 0.0, tick / 100)
        command = orders.get(tick / 100, timeout)
    return command


@pytest.mark.parametrize(
    ("ticks", "speed", "timeout", "stutters"),
    [
        (range(0, 500, 100), 0.5, 0.5, True),
        (range(0, 500, 60), 0.5, 0.5, True),
        (range(0, 500, 40), 0.5, 0.5, False),
        (range(0, 500, 100), 0.5, 1.5, False),
        (range(0, 500, 100), 0.5, 0.0, False),
        (range(0, 500, 100), 0.0, 0.5, False),
        ([0], 0.5, 0.5, False),
        ([*range(0, 100, 5), *range(300, 400, 5)], 0.5, 0.5, False),  # two goals of a planner
    ],
)
def test_only_a_stream_that_is_slower_than_the_timeout_stutters(ticks, speed, timeout, stutters):
    orders = Orders(0.3)
    play(orders, dict.fromkeys(ticks, speed), 5.0, timeout)
    assert orders.stutters == stutters
