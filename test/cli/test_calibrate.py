"""`feelbert calibrate`, by a user who sees a joint to half a degree."""

import contextlib
import math
import os
import pty
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from feelbert_ros import Command, Config, Robot
from feelbert_ros.calibration.guide import Guide
from feelbert_ros.calibration.marks import marks_of
from feelbert_ros.cli.main import main
from feelbert_ros.common.share import share_path
from feelbert_ros.plants.create import create_plant
from feelbert_ros.plants.geared import drawn
from feelbert_ros.robot.robot import anatomy_of
from feelbert_ros.settings.transmission import Transmission

from support.loops import Loop
from support.robots import example_urdf

HOBBY = str(share_path("urdf/hobby.urdf"))
SERVOS = Config(actuation="position", joint_feedback=False, rate=50.0)


def keys_for(robot, true):
    """Those that the user presses, and what they have then found."""
    guide, keys = Guide(anatomy_of(robot), Transmission.of(SERVOS), centred=False), []

    def press(key):
        keys.append(key)
        guide.press(key)

    def error():
        seen = true.joint_angles(guide.transmission().motor_angles(guide.pose()))
        return math.degrees((guide.pose() - seen)[guide.index])

    while not guide.is_done:
        before = error()
        press("+")
        if "press r" in guide.instruction() and error() > before:
            press("r")
        while abs(off := error()) > 0.3:
            press("-+[]"[(off > 0.0) + 2 * (abs(off) > 5.0)])
            assert len(keys) < 2000
        press("\n")
    return "".join(keys), guide.transmission()


def walk(robot, config, seed):
    loop = Loop(robot, config)
    loop.plant = create_plant("mujoco", robot, config, servos=seed)
    loop.run(2.0)
    loop.run(6.0, Command(0.2))
    return loop.speed(4.0)[0], loop.truths[-1].pose[5]


@pytest.mark.parametrize("seed", [0, 1])
def test_servos_that_cannot_walk_do_once_they_are_calibrated(seed):
    robot = Robot.from_urdf(HOBBY)
    true = drawn(seed, robot, SERVOS)
    _, found = keys_for(robot, true)
    assert found.couplings == pytest.approx([seed] * 4, abs=0.03)
    settings = dict(motor_offsets=found.offsets, motor_scales=found.scales)  # noqa: C408
    speed, yaw = walk(robot, replace(SERVOS, **settings, knee_coupling=found.couplings), seed)
    assert speed == pytest.approx(0.2, rel=0.15) and abs(yaw) < 0.3
    assert walk(robot, SERVOS, seed)[0] < 0.1


@pytest.mark.parametrize("name", ["a1", "anymal_c", "solo12"])
def test_the_first_pose_looks_as_it_is_described(name):
    robot = Robot.from_urdf(example_urdf(name))
    legs = anatomy_of(robot).legs
    marks = [marks_of(leg) for leg in legs]
    pose = np.array([[each.first for each in three] for three in marks])
    for index, (leg, (hip, thigh, knee)) in enumerate(zip(legs, marks, strict=True)):
        for joint, each in enumerate((hip, thigh, knee)):
            assert leg.lower[joint] < min(each.first, each.second)
            assert max(each.first, each.second) < leg.upper[joint]
        assert hip.look(hip.first) == "the leg points straight down"
        assert knee.look(knee.first).endswith(" 90°")
        way = {"down": (0, 0, -1), "back": (-1, 0, 0), "forward": (1, 0, 0)}
        nudged = pose.copy()
        nudged[index, 2] += 1e-3  # a shank at a right angle then moves its foot along the thigh
        moved = (robot.foot_positions(nudged.ravel()) - robot.foot_positions(pose.ravel()))[index]
        along = moved @ way[thigh.look(thigh.first).split()[-1]] / np.linalg.norm(moved)
        assert along == pytest.approx(-1.0 if "bend" in knee.effect(knee.first) else 1.0, abs=1e-3)


def calibrate(folder, keys, *more):
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "feelbert_ros.cli.main", "calibrate", HOBBY, "--sim", "1"]
    command += ["--write-config", "new.yaml", *more]
    with subprocess.Popen(
        command, cwd=folder, stdin=theirs, stdout=subprocess.PIPE, text=True
    ) as child:
        for cue, typed in (("Enter goes on", "\n"), ("1 of 28", keys)):
            assert any(cue in line for line in child.stdout)
            os.write(ours, typed.encode())
        said = child.stdout.read()
    os.close(ours), os.close(theirs)
    return child.returncode, said


def test_the_command_writes_what_was_found_and_keeps_the_other_settings(tmp_path):
    robot = Robot.from_urdf(HOBBY)
    keys, found = keys_for(robot, drawn(1, robot, SERVOS))
    (tmp_path / "old.yaml").write_text(
        "/**:\n  ros__parameters:\n    actuation: position\n    rate: 60\n    command_timeout: 2.0"
    )
    status, said = calibrate(tmp_path, keys, "--config", "old.yaml")
    config = Config.from_yaml(tmp_path / "new.yaml")
    assert status == 0 and "Now " in said and config.rate == 60.0
    assert config.motor_offsets == pytest.approx(found.offsets, abs=1e-4)
    assert "command_timeout: 2.0" in (tmp_path / "new.yaml").read_text()


def test_an_early_end_keeps_what_was_trimmed_and_says_so(tmp_path):
    status, said = calibrate(tmp_path, "]\nq\n")
    assert status == 1 and "NOT FINISHED" in said
    assert Config.from_yaml(tmp_path / "new.yaml").motor_offsets[0] == round(math.radians(5), 4)


def test_a_file_that_exists_is_refused_before_anything_moves(tmp_path, capsys):
    (file := tmp_path / "new.yaml").write_text("mine")
    assert main(["calibrate", HOBBY, "--sim", "0", "--write-config", str(file)]) == 2
    assert "exists already" in capsys.readouterr().err and file.read_text() == "mine"


def test_it_reaches_a_ros_driver_but_not_beside_a_controller():
    pytest.importorskip("rclpy")
    from feelbert_ros.launching.sandbox import own_domain
    from feelbert_ros.launching.servo_link import RosServos

    from support.rig import Probe

    # isort: split
    from trajectory_msgs.msg import JointTrajectory

    legs, topic = Robot.from_urdf(HOBBY).joint_names, "servos/joint_trajectory"
    with own_domain(), Probe() as probe:
        heard = probe.record(JointTrajectory, topic)
        with contextlib.closing(RosServos(topic, legs[::-1], legs)) as servos:
            probe.until(lambda: heard, lambda: servos.send(np.arange(12.0)))
            assert (heard[0].joint_names[0], heard[0].points[0].positions[0]) == (legs[11], 11.0)
            probe.node.create_publisher(JointTrajectory, topic, 1)
            with pytest.raises(ValueError, match="another node commands"):
                probe.idle(20.0, lambda: servos.send(np.zeros(12)))
