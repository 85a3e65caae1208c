"""What the nodes decide, without ROS."""

import math
import os
import subprocess
import sys

import numpy as np
import pytest
import yaml

from feelbert_ros import Command, Config, Robot
from feelbert_ros.common import frames
from feelbert_ros.common.share import share_path
from feelbert_ros.core.maths.rotations import from_euler, from_quaternion
from feelbert_ros.launching.plan import PADS, make_plan
from feelbert_ros.launching.sandbox import own_domain
from feelbert_ros.nodes.controller.readings import Orders
from feelbert_ros.nodes.course.pairing import Pairing
from feelbert_ros.nodes.shared import wire
from feelbert_ros.nodes.simulator.lockstep import PATIENCE, Lockstep
from feelbert_ros.nodes.teleop.pad import Sticks, read_pad
from feelbert_ros.plants.create import create_plant
from feelbert_ros.robot.robot import description_of
from feelbert_ros.settings.files import read_settings
from feelbert_ros.settings.nodes import TeleopSettings

TICK = wire.period_of(100.0)


def test_quaternions_and_the_footprint_agree_with_rotation_matrices():
    for angles in np.random.default_rng(0).uniform(-1.2, 1.2, (20, 3)).tolist():
        rotation = np.array(from_euler(angles))
        quaternion = frames.quaternion_of(*angles)
        assert np.array(from_quaternion(quaternion)) == pytest.approx(rotation)
        for size in (1e-200, -3.0, 1e200):
            assert wire.angles_of([size * part for part in quaternion]) == pytest.approx(angles)
        shift, turn = frames.footprint_in_root([1.0, 2.0, 0.5, *angles], 0.2)
        assert rotation @ shift == pytest.approx([0.0, 0.0, -0.3])
        assert rotation @ from_quaternion(turn) == pytest.approx(
            np.array(from_euler((0, 0, angles[2])))
        )


def test_the_truth_survives_the_wire():
    truth = create_plant("ideal", Robot.go2(), Config()).truth()
    head = (1_800_000_000_123_456_789, 7, 200.0)
    *rest, copy, ahead = wire.TrueState.unpack(wire.TrueState(*head, truth, True).pack())
    assert tuple(rest) == head and ahead
    for name, value in vars(truth).items():
        assert np.array_equal(getattr(copy, name), value)


def test_a_speed_that_is_not_finite_does_not_keep_the_last_one_alive():
    orders = Orders(0.3)
    orders.put_speeds(0.5, 0.0, 0.0, now=0.0)
    with pytest.raises(ValueError, match="finite"):
        orders.put_speeds(math.nan, 0.0, 0.0, now=0.4)
    assert orders.get(0.45, timeout=0.5) == Command(vx=0.5, height=0.3)
    assert orders.get(0.55, timeout=0.5) == orders.get(0.6, timeout=0.0) == Command(height=0.3)


@pytest.mark.parametrize("pad", PADS)
def test_each_pad_gives_all_six_commands_only_under_the_dead_man_button(pad):
    mapping = read_settings(share_path(f"config/pad_{pad}.yaml"), TeleopSettings, Config)
    # Left stick half left and fully up, right stick the reverse; joy_node's triggers rest at 1.
    standard = pad == "game_controller"
    axes = [0.5, 1.0, 1.0, 0.5, 0.0, 0.0] if standard else [0.5, 1.0, 1.0, 1.0, 0.5, 1.0, 0.0, 0.0]
    left, right = (9, 10) if standard else (4, 5)

    def holding(*held):
        return read_pad(axes, [int(index in held) for index in range(11)], mapping)

    assert holding() is None and holding(right) is None
    assert holding(left) == Sticks(0.5, 0.15, yaw_rate=1.0, pitch=0.1)
    assert holding(left, right) == Sticks(0.5, 0.15, rise=0.025, roll=-0.25)


def test_a_pad_that_does_not_fit_its_mapping_is_named():
    with pytest.raises(ValueError, match="yaw_axis is 2, and the pad has 2 axes"):
        read_pad([0.0, 0.0], [1] * 11, TeleopSettings())
    with pytest.raises(ValueError, match="not finite"):
        read_pad([math.nan] * 4, [1] * 11, TeleopSettings())


class Stage:
    """A plant that notes which command each of its steps had, under a hand-turned wall clock."""

    def __init__(self, speed=1.0):
        self.wall = self.alarm = 0.0
        self.sensed, self.steps, self.command = [], [], None
        self.lockstep = Lockstep(self, TICK, lambda: speed, lambda: self.wall)
        self.wait()

    def sense(self, now):
        self.sensed.append(now)

    def advance(self, now):
        self.steps.append(self.command)
        return len(self.steps)

    def wake_at(self, wall):
        self.alarm = wall

    def wait(self):
        self.wall = self.alarm
        self.lockstep.wake()

    def answer(self, stamp, command):
        self.lockstep.answer(stamp, lambda: setattr(self, "command", command))


def test_the_simulator_keeps_its_pace_alone_and_waits_for_a_slow_controller():
    stage = Stage(speed=0.1)
    for _ in range(10):
        stage.wait()
    assert (stage.wall, stage.sensed[-1]) == (pytest.approx(1.0), 10 * TICK)
    stage.answer(9 * TICK, "late")
    for command in "abc":
        assert stage.alarm == pytest.approx(stage.wall + PATIENCE)
        stage.wall += 0.5 * PATIENCE
        stage.answer(stage.sensed[-1], command)
    assert stage.steps[-4:] == [None, "a", "b", "c"]
    stage.wait()  # the controller is gone, and the motors keep its last command
    stage.wait()
    assert stage.steps[-2:] == ["c", "c"] and stage.alarm == pytest.approx(stage.wall + 0.1)


def test_the_simulator_waits_for_a_course_until_it_falls_silent():
    stage = Stage()
    assert stage.lockstep.runs_ahead
    stage.lockstep.course_answered(0)
    assert not stage.lockstep.runs_ahead
    stage.answer(0, "a")
    stage.wait()
    assert stage.sensed == [0]
    stage.lockstep.course_answered(1)
    assert stage.sensed == [0, TICK]
    stage.answer(TICK, "b")
    stage.wait()
    stage.wait()
    assert stage.sensed == [0, TICK, 2 * TICK] and not stage.lockstep.all_present
    assert stage.lockstep.runs_ahead


def test_a_controller_on_the_wall_clock_has_each_command_held_until_its_next():
    stage, start = Stage(), 1_800_000_000 * wire.SECOND + 12345
    for command, ticks in zip("abcde", (0.0, 1.1, 1.9, 5.2, 6.0), strict=True):
        stage.answer(start + round(ticks * TICK), command)
    assert stage.steps == list("abcccde")


def test_a_launch_argument_overrides_the_file_and_reaches_every_node(tmp_path):
    file = tmp_path / "robot.yaml"
    text = "/**/feelbert_controller:\n  ros__parameters:\n    rate: 200\n    max_tilt: 0.1\n"
    file.write_text(text + "    enable_stamped_cmd_vel: true\n", encoding="utf-16")
    arguments = {"params_file": str(file), "max_tilt": "2e-1", "namespace": "dog", "pad": "xbox"}
    plan = make_plan(["controller", "simulator", "teleop"], arguments | {"rate": ""})
    for role in ("controller", "simulator"):
        values = plan.parameters[role]
        assert (values["rate"], values["max_tilt"], values["frame_prefix"]) == (200.0, 0.2, "dog/")
        assert values["robot_description"] == description_of(Robot.go2()).text
    teleop = plan.parameters["teleop"]
    assert teleop["enable_stamped_cmd_vel"] and teleop["deadman_button"] == 4
    assert make_plan(["controller"], {}).description is None


@pytest.mark.parametrize(
    ("name", "text"), [("rate", "fast"), ("use_sim_time", "ture"), ("joints", "[a, b]")]
)
def test_a_bad_launch_argument_is_named(name, text):
    with pytest.raises(ValueError, match=name):
        make_plan(["controller"], {name: text})


def test_the_ros2_control_example_lists_the_joints_in_one_order():
    file = share_path("config/ros2_control.yaml")
    theirs = yaml.safe_load(file.read_text())["/**/legs"]["ros__parameters"]["joints"]
    ours = make_plan(["controller"], {"params_file": str(file)}).parameters["controller"]["joints"]
    assert tuple(theirs) == ours == Robot.go2().joint_names


def test_a_sandbox_has_a_local_domain_of_its_own_and_restores_the_environment(monkeypatch):
    monkeypatch.setenv("ROS_STATIC_PEERS", "localhost")
    monkeypatch.setenv("ROS_DISTRO", "humble")
    before = dict(os.environ)
    with own_domain() as first, own_domain() as second:
        assert 0 != first != second == int(os.environ["ROS_DOMAIN_ID"])
        assert os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] == "LOCALHOST"
        assert os.environ["ROS_LOCALHOST_ONLY"] == "1" and "ROS_STATIC_PEERS" not in os.environ
    assert dict(os.environ) == before


def test_a_node_says_how_to_get_ros_where_there_is_none():
    script = (
        "import sys; sys.modules['rclpy'] = None\n"
        "from feelbert_ros.nodes.main import controller; sys.exit(controller())"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 2 and ".[ros]" in done.stderr and "Traceback" not in done.stderr


def test_each_true_state_gets_the_odometry_of_its_tick_whichever_comes_first():
    taken = []
    pairing = Pairing(lambda state, pose: taken.append((state.tick, pose)))

    def state(tick):
        pairing.put_state(wire.TrueState(tick * TICK, tick, 100.0, None))

    state(1)
    pairing.put_odometry(TICK, "b")
    state(2)
    state(3)
    assert taken == [(1, None), (2, "b")]
    pairing.put_odometry(2 * TICK, "c")
    assert taken[-1] == (3, "c")
    for tick in range(4, 104):  # only the first of a silence is held back
        state(tick)
    assert taken[3:] == [*((tick, "c") for tick in range(4, 103)), (103, None)]
