"""The public Python API."""

import subprocess
import sys

import numpy as np
import pytest

from feelbert_ros import Command, Config, Controller, Imu
from feelbert_ros.control.controller import retune, telemetry_of
from feelbert_ros.control.telemetry import Telemetry

from support.loops import ACTUATIONS, OUTPUTS, Loop

DOWN = [True] * 4
LEVEL = Imu((0, 0, 0, 1), (0, 0, 0), (0, 0, 9.81))


def test_importing_needs_no_ros_and_no_simulator():
    heavy = "{'rclpy', 'mujoco', 'matplotlib'}"
    code = f"import sys, feelbert_ros; print(sorted({heavy} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


@pytest.mark.parametrize("actuation", ACTUATIONS)
def test_a_standing_robot_is_told_to_stay(go2, actuation):
    result = Controller(go2, Config(actuation=actuation)).step(Command(), go2.stand_angles, DOWN)
    assert result.state == "standing"
    assert result.velocity == pytest.approx(np.zeros(12), abs=1e-9)
    assert result.position == pytest.approx(go2.stand_angles)
    assert result.pose == pytest.approx([0, 0, go2.stand_height, 0, 0, 0], abs=1e-9)
    assert (result.stiffness > 0).all() == (actuation == "impedance")


def test_the_feed_forward_torque_alone_holds_the_robot_up(go2):
    loop = Loop(go2, Config(actuation="impedance", joint_stiffness=0.01))
    loop.run(3.0)
    assert loop.true("pose")[:, 2] == pytest.approx(go2.stand_height, abs=0.01)


def test_a_result_is_changed_by_nothing(go2):
    loop = Loop(go2, Config(actuation="impedance"))
    result = loop.run(0.3, Command(vx=0.5))[-1]
    before = {name: getattr(result, name).copy() for name in OUTPUTS}
    result.velocity[:] = 0.0
    loop.run(0.3, Command(vy=0.3))
    for name, value in before.items():
        assert (getattr(result, name) == value).all()
    assert before["velocity"].any()


def test_lists_tuples_integers_and_strided_arrays_all_serve(go2):
    angles = go2.stand_angles
    forms = [
        (angles, np.ones(4, dtype=bool)),
        (angles.tolist(), [1, 1, 1, 1]),
        (np.repeat(angles, 2)[::2], (1.0, 1.0, 1.0, 1.0)),
        (angles.astype(">f8"), np.ones(4, dtype=np.uint8)),
    ]
    results = [Controller(go2).step(Command(vx=1), *form).velocity for form in forms]
    assert results[0].any()
    assert all((result == results[0]).all() for result in results)


@pytest.mark.parametrize(
    ("wrong", "named"),
    [
        ({"joint_positions": np.zeros(11)}, "joint_positions must be 12 numbers"),
        ({"joint_positions": np.zeros((4, 3))}, r"joint_positions .* shape \(4, 3\)"),
        ({"joint_positions": np.zeros((12, 1))}, r"joint_positions .* shape \(12, 1\)"),
        ({"joint_positions": [0.0]}, "joint_positions"),
        ({"joint_positions": 0.0}, "joint_positions"),
        ({"joint_positions": None}, "joint_positions"),
        ({"joint_positions": ["a"] * 12}, "joint_positions"),
        ({"contacts": [True] * 3}, "contacts must be 4"),
        ({"contacts": True}, "contacts must be 4"),
        ({"joint_velocities": np.zeros(6)}, "joint_velocities"),
        ({"imu": Imu((0, 0, 1), (0, 0, 0), (0, 0, 9.8))}, "imu.orientation"),
        ({"imu": (0, 0, 0, 1)}, "imu must be an Imu"),
        ({"command": Command(vx="fast")}, "command.vx"),
        ({"command": (0.5, 0, 0)}, "command must be a Command"),
        ({"elapsed": -0.01}, "elapsed"),
        ({"elapsed": float("nan")}, "elapsed"),
    ],
)
def test_a_wrong_argument_is_named_and_changes_nothing(go2, wrong, named):
    good = {"command": Command(vx=0.5), "joint_positions": go2.stand_angles, "contacts": DOWN}
    controller, untouched = Controller(go2), Controller(go2)
    with pytest.raises(ValueError, match=named):
        controller.step(**good | wrong)
    assert (controller.step(**good).velocity == untouched.step(**good).velocity).all()


def test_the_arguments_of_a_controller_are_checked(go2):
    with pytest.raises(ValueError, match="Robot and a Config"):
        Controller(Config(), go2)


def test_two_controllers_share_nothing(go2):
    alone, first, second = (Loop(go2, ideal=True) for _ in range(3))
    alone.run(0.5, Command(vx=0.5))
    for _ in range(50):
        first.run(0.01, Command(vx=0.5))
        second.run(0.01, Command(yaw_rate=1.0))
    assert (first.results[-1].velocity == alone.results[-1].velocity).all()


def test_a_speed_limit_can_change_while_walking_but_the_gait_cannot(go2):
    loop = Loop(go2, ideal=True)
    loop.run(1.0, Command(vx=0.8))
    retune(loop.controller, Config(max_forward_speed=0.4))
    with pytest.raises(ValueError, match="swing_time cannot change"):
        retune(loop.controller, Config(swing_time=0.3))
    loop.run(2.0, Command(vx=0.8))
    assert loop.speed() == pytest.approx([0.4, 0.0], abs=0.02)


@pytest.mark.parametrize("interpreted", ["0", "1"])
def test_telemetry_shows_the_feet_where_they_are(go2, interpreted, monkeypatch):
    monkeypatch.setenv("FEELBERT_INTERPRET", interpreted)
    loop = Loop(go2, ideal=True)
    loop.run(1.23, Command(vx=0.4, yaw_rate=0.5))
    seen = Telemetry.unflatten(telemetry_of(loop.controller).flatten())
    assert seen.feet == pytest.approx(loop.truths[-1].feet - (0, 0, go2.foot_radius), abs=5e-3)
    assert (seen.workspaces[:, :, :2].min(axis=1) < seen.wheels[:, :2]).all()
    assert (seen.workspaces[:, :, :2].max(axis=1) > seen.wheels[:, :2]).all()
