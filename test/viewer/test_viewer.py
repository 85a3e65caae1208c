"""The viewer's logic, without a browser."""

import argparse
import socket
import urllib.request
from dataclasses import replace

import numpy as np
import pytest

pytest.importorskip("viser", reason="needs the extra `tools`")

from scipy.spatial.transform import Rotation  # noqa: E402

from feelbert_ros import Command, Config, Robot  # noqa: E402
from feelbert_ros.cli import drive  # noqa: E402
from feelbert_ros.cli.main import main  # noqa: E402
from feelbert_ros.cli.options import load_robot  # noqa: E402
from feelbert_ros.common.frames import quaternion_of_matrix  # noqa: E402
from feelbert_ros.course.follower import course_for  # noqa: E402
from feelbert_ros.trials.ground import along_x  # noqa: E402
from feelbert_ros.viewer import server as serving  # noqa: E402
from feelbert_ros.viewer.driver import Driver  # noqa: E402
from feelbert_ros.viewer.history import SPAN, History, stances  # noqa: E402
from feelbert_ros.viewer.runs import Run  # noqa: E402
from feelbert_ros.viewer.scene.marks import carried  # noqa: E402
from feelbert_ros.viewer.simulation import Simulation  # noqa: E402
from feelbert_ros.viewer.view import View  # noqa: E402

from support.robots import example_urdf  # noqa: E402

ROBOT = Robot.go2()
CONFIGS = {"default": Config(actuation="impedance"), "paper": Config.paper()}


@pytest.fixture
def server():
    with serving.serve(port=0) as server:
        yield server


@pytest.fixture
def driver(server, monkeypatch):
    """As if a page were open."""
    monkeypatch.setattr(View, "watched", True)
    return Driver(server, ROBOT, CONFIGS, "default")


def ask(driver, request, amount=0.0, *, then=0.02):
    driver.controls.requests.put((request, amount))
    driver.advance(then)


def go(simulation, duration):
    for _ in range(round(duration * simulation.config.rate)):
        simulation.step()


def stays_put(driver):
    driver.advance(1.0)
    before = driver.simulation.truth.pose[:2]
    driver.advance(1.0)
    travel = np.linalg.norm(driver.simulation.truth.pose[:2] - before)
    return driver.simulation.command == Command() and not driver.simulation.fallen and travel < 0.05


def test_keys_set_all_six_commands_and_the_robot_follows(driver):
    amounts = {"vx": 0.3, "vy": 0.1, "yaw_rate": 0.3, "height": -0.03, "roll": 0.1, "pitch": -0.1}
    for name, amount in amounts.items():
        ask(driver, name, amount)
    driver.advance(3.0)
    simulation = driver.simulation
    assert simulation.command == Command(**amounts | {"height": ROBOT.stand_height - 0.03})
    assert simulation.time == pytest.approx(3.12)
    traces = simulation.history.traces()
    assert traces.actual[-100:].mean(axis=0) == pytest.approx([0.3, 0.1, 0.3], abs=0.08)
    assert simulation.truth.pose[3:5] == pytest.approx([0.1, -0.1], abs=0.05)
    assert simulation.truth.pose[2] == pytest.approx(ROBOT.stand_height - 0.03, abs=0.015)
    assert (traces.tick_times > 0.0).all()
    ask(driver, "stop")
    assert stays_put(driver)


def test_a_key_stops_at_zero_and_at_the_limit(driver):
    ask(driver, "vx", 0.1)
    ask(driver, "vx", -0.2)
    assert driver.simulation.command.vx == 0.0
    ask(driver, "vx", 100.0)
    assert 0.5 < driver.simulation.command.vx < 3.0
    assert driver.simulation.status().warnings == []


@pytest.mark.parametrize(("request_", "amount"), [("vx", 0.4), ("course", 0.0)])
def test_the_robot_stops_when_no_page_is_open(driver, monkeypatch, request_, amount):
    ask(driver, request_, amount, then=1.0)
    assert driver.simulation.command != Command()
    monkeypatch.setattr(View, "watched", False)
    assert stays_put(driver)
    assert driver.controls.command() == Command(height=ROBOT.stand_height)


def test_a_key_takes_over_from_the_course(driver):
    ask(driver, "course", then=1.0)
    assert driver.simulation.status().headline == "Course: up and down"
    ask(driver, "vx", 0.2)
    assert not driver.simulation.on_course
    assert [run.verdict for run in driver.runs] == ["stopped"]


def test_the_course_is_scored_from_where_the_robot_comes_to_a_stand(driver):
    ask(driver, "vx", 1.0)
    ask(driver, "yaw_rate", 1.0, then=2.0)
    ask(driver, "course", then=49.0)
    (run,) = driver.runs
    assert run.verdict == "followed" and 0.01 < run.error < 0.2
    assert np.linalg.norm(run.origin[:2]) > 1.0
    assert stays_put(driver)


def test_the_camera_takes_in_a_run_that_strays(driver):
    ask(driver, "course", then=1.0)
    (run,) = driver.runs
    assert driver.view._overview(run)[1] < 2.5
    run.path.append(np.array([0.0, 5.0]))
    assert 5.0 < driver.view._overview(run)[1] < 7.5


def test_a_run_that_strays_or_falls_says_so():
    simulation = Simulation(ROBOT, CONFIGS["default"])
    course = course_for("fast", simulation.anatomy, simulation.config)
    strayed, fell = Run(course, simulation.anatomy), Run(course, simulation.anatomy)
    for time in (15.0, course.duration):
        strayed.add(time, Command(), simulation.truth, fallen=False)
    assert strayed.verdict == "lost the path"
    assert strayed.error == pytest.approx(np.linalg.norm(course.reference(15.0)[:2]))
    simulation.start_course(fell)
    simulation.push(125.0)
    go(simulation, 2.0)
    assert fell.verdict == "fell" and fell.time < 2.0


def test_a_push_moves_the_robot_and_reset_puts_it_back(driver):
    ask(driver, "push", then=0.1)
    assert driver.simulation.truth.twist[1] > 0.2
    ask(driver, "reset", then=0.0)
    assert driver.simulation.truth.pose == pytest.approx([0, 0, ROBOT.stand_height, 0, 0, 0])


def test_the_ground_is_drawn_as_the_plant_has_it(server, driver):
    driver.controls._ground.value = "steps"
    ask(driver, "reset")
    centres, halves, _ = map(np.array, zip(*driver.simulation.terrain.boxes(), strict=True))
    tops = server.scene.get_handle_by_name("/world/terrain/tops")
    assert tops.batched_positions == pytest.approx(centres, abs=1e-6)
    assert tops.batched_scales == pytest.approx(halves, abs=1e-6)
    assert len(np.unique(tops.batched_colors, axis=0)) == 3  # one for each height
    driver.controls._ground.value = "flat"
    ask(driver, "reset")
    assert server.scene.get_handle_by_name("/world/terrain/tops") is None


def test_the_playground_ends_with_a_high_step_a_gap_and_a_ledge():
    profile = Simulation(ROBOT, CONFIGS["default"], "playground").terrain.terrain.profile
    foot, step, _, _, near, bottom, _, far, ledge, floor = np.array(profile[-10:])
    sizes = step - foot, far - near, ledge - floor
    assert np.array(sizes) == pytest.approx(np.array([(0, 0.25), (0.2, 0), (0, 0.6)]), abs=0.002)
    assert bottom[1] == 0.0


def test_a_touch_of_the_nose_is_told_and_does_not_stop_the_robot():
    simulation = Simulation(ROBOT, CONFIGS["default"], "playground")
    simulation.drive(Command(vx=1.8))
    while not simulation.truth.fallen:
        simulation.step()
        assert simulation.time < 3.0
    go(simulation, 0.3)
    status = simulation.status()
    assert status.headline == "Walking" and "trunk touched" in status.remarks[0]
    assert simulation.command.vx == 1.8 and not simulation.can_get_up


def test_a_fallen_robot_says_why_and_takes_no_command_until_it_is_up(driver):
    driver.controls._impulse.value = 100.0
    ask(driver, "vx", 0.3)
    ask(driver, "push", then=5.0)
    ask(driver, "vx", 0.3)
    status = driver.simulation.status()
    assert "The IMU says" in status.warnings[0] and "100 N·s" in status.remarks[0]
    assert driver.simulation.telemetry() is None
    ask(driver, "recover", then=14.0)
    assert driver.simulation.status().headline == "Standing" and stays_put(driver)
    assert driver.simulation.truth.pose[2] == pytest.approx(ROBOT.stand_height, abs=0.03)


@pytest.mark.parametrize(
    ("name", "actuation", "why"),
    [("go2", "velocity", "without an IMU"), ("solo12", "impedance", "legs cannot roll it over")],
)
def test_a_robot_that_cannot_get_up_says_why(name, actuation, why):
    robot = ROBOT if name == "go2" else Robot.from_urdf(example_urdf(name))
    simulation = Simulation(robot, Config(actuation=actuation))
    simulation.push(5.0 * simulation.anatomy.whole.mass)
    go(simulation, 3.0)
    simulation.get_up()
    go(simulation, 0.1)
    status = simulation.status()
    assert status.headline.startswith("Fallen on its") and why in status.warnings[1]
    assert not simulation.can_get_up


def test_the_map_is_drawn_on_the_true_ground_with_the_footholds(server, driver):
    driver.controls._ground.value, driver.controls._sight.value = "ledge", True
    ask(driver, "reset")
    ask(driver, "vx", 0.5, then=1.5)
    node = server.scene.get_handle_by_name
    while not len(driver.simulation.seen().footholds):
        driver.advance(0.02)
        assert driver.simulation.time < 4.0
    driver.view._charted = -np.inf
    driver.advance(0.0)
    frame = node("/world/map")
    turn = Rotation.from_quat(np.roll(frame.wxyz, -1))
    cells = frame.position + turn.apply(node("/world/map/cells").points)
    foothold = frame.position + turn.apply(node("/world/map/foothold/0").position)
    platform = cells[cells[:, 0] < 1.5]
    assert len(platform) > 300 and np.median(platform[:, 2]) == pytest.approx(0.6, abs=0.04)
    assert np.linalg.norm(driver.simulation.truth.feet - foothold, axis=1).min() < 0.3


def test_the_robot_crosses_the_playground():
    simulation = Simulation(ROBOT, CONFIGS["default"], "playground")
    heights = []
    while simulation.truth.pose[0] < simulation.terrain.rubble_area[1] + 0.5:
        simulation.drive(along_x(simulation.truth, 0.5))
        simulation.step()
        heights.append(simulation.truth.pose[2] - ROBOT.stand_height)
        assert not simulation.fallen and simulation.time < 60.0
    assert max(heights) > 0.35


@pytest.mark.parametrize("ground", ["ramp", "steps"])
def test_the_robot_climbs_the_chosen_ground(ground):
    simulation = Simulation(ROBOT, CONFIGS["default"], ground)
    simulation.drive(Command(vx=0.4))
    for _ in range(650):
        simulation.step()
    assert not simulation.fallen
    assert simulation.truth.pose[2] > ROBOT.stand_height + 0.05


def test_the_scene_has_the_robot_at_its_true_pose_and_the_overlays_on_it(server, driver):
    ask(driver, "vx", 0.4)
    ask(driver, "yaw_rate", 0.6, then=2.0)
    truth, telemetry = driver.simulation.truth, driver.simulation.telemetry()
    node = server.scene.get_handle_by_name
    assert node("/world/robot/0").position == pytest.approx(truth.pose[:3])
    for leg in range(4):
        shank = node(f"/world/robot/{3 * leg + 3}")
        foot = shank.position + Rotation.from_quat(np.roll(shank.wxyz, -1)).apply([0, 0, -0.213])
        assert foot == pytest.approx(truth.feet[leg], abs=0.005)
    for index, foot in enumerate(truth.feet[telemetry.contacts > 0.5]):
        assert node(f"/world/overlays/contacts/{index}").position == pytest.approx(foot, abs=0.04)


def test_overlays_are_carried_however_far_odom_has_drifted():
    simulation = Simulation(ROBOT, CONFIGS["default"])
    simulation.step()
    telemetry, pose = simulation.telemetry(), np.array([5.0, -3.0, 1.0, 0.1, -0.2, 2.0])
    moved = carried(telemetry, pose)

    def in_root(points, pose):
        return Rotation.from_euler("xyz", pose[3:]).inv().apply(points.reshape(-1, 3) - pose[:3])

    for name in ("feet", "workspaces", "safe_zmp", "swing_ends"):
        before = in_root(getattr(telemetry, name), telemetry.pose)
        assert in_root(getattr(moved, name), pose) == pytest.approx(before)
    assert moved.wanted_pose == pytest.approx(pose, abs=0.02)


def test_the_history_is_in_the_heading_frame_and_forgets():
    truth = replace(
        Simulation(ROBOT, Config()).truth,
        pose=np.array([0.0, 0.0, 0.3, 0.0, 0.5, 2.0]),
        twist=np.array([np.cos(0.5), 0.0, np.sin(0.5), 0.0, 0.0, 0.0]),
    )
    history = History()
    assert not len(history.traces().times)
    for time in range(20):
        history.add(time, Command(vx=0.9), truth)
    traces = history.traces()
    assert (traces.times[0], traces.times[-1]) == (-SPAN, 0.0)
    assert traces.wanted[-1].tolist() == [0.9, 0.0, 0.0]
    assert traces.actual[-1] == pytest.approx([1.0, 0.0, 0.0])
    assert stances(np.arange(6.0), np.array([1.0, 1, 0, 0, 1, 1])) == [(0.0, 2.0), (4.0, 5.0)]


def test_quaternions_of_matrices():
    half_turns = Rotation.from_rotvec(np.pi * np.eye(3))
    upright = Rotation.from_euler("xyz", [0.3, np.pi / 2, 1.0])
    for turn in (*Rotation.random(20, 0), *half_turns, upright):
        assert abs(quaternion_of_matrix(turn.as_matrix()) @ turn.as_quat()) == pytest.approx(1.0)


@pytest.mark.parametrize(
    ("flags", "settings", "ours", "papers"),
    [
        ([], "step_height: 0.05", "impedance", "velocity"),
        ([], "actuation: velocity", "velocity", "velocity"),
        (["--actuation", "impedance"], "actuation: velocity", "impedance", "impedance"),
    ],
)
def test_it_has_impedance_actuation_unless_told_otherwise(tmp_path, flags, settings, ours, papers):
    file = tmp_path / "settings.yaml"
    file.write_text(f"/**:\n  ros__parameters:\n    {settings}\n")
    parser = argparse.ArgumentParser()
    drive.add_arguments(parser)
    arguments = parser.parse_args([*flags, "--config", str(file)])
    configs = drive.configs_of(arguments, load_robot(arguments)[1])
    assert (configs["default"].actuation, configs["paper"].actuation) == (ours, papers)


def test_it_serves_on_loopback_and_makes_no_tunnel(server, monkeypatch):
    assert serving.address_of(server) == f"http://127.0.0.1:{server.get_port()}"
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    assert b"<html" in direct.open(serving.address_of(server)).read()
    monkeypatch.setattr("viser._viser.ViserTunnel", lambda *_: pytest.fail("it made a tunnel"))
    assert server.request_share_url() is None


def test_a_busy_port_is_an_error_only_if_it_was_asked_for(capsys, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        assert main(["drive", "--port", str(port)]) == 2
        assert f"port {port} of 127.0.0.1: it is in use" in capsys.readouterr().err
        monkeypatch.setattr(serving, "USUAL_PORT", port)
        with serving.serve() as server:
            assert server.get_port() != port


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--port", "70000"], "from 0 to 65535"),
        (["--host", ""], "the host is empty"),
        (["--host", "a..b"], "not a host name"),
        (["--urdf", "absent.urdf"], "absent.urdf"),
    ],
)
def test_bad_options_are_explained(capsys, flags, cause):
    assert main(["drive", *flags]) == 2
    assert cause in capsys.readouterr().err


@pytest.mark.parametrize(
    "settings",
    [
        {"actuation": "position", "joint_feedback": False},
        {"actuation": "effort", "rate": 250.0, "wait_for_stand": True},
    ],
    ids=["position", "effort"],
)
def test_servos_and_torque_motors_get_up_and_are_driven(server, monkeypatch, tmp_path, settings):
    monkeypatch.setattr(View, "watched", True)
    file = tmp_path / "a.yaml"
    file.write_text("".join(f"{name}: {value}\n" for name, value in settings.items()))
    arguments = argparse.Namespace(urdf=None, config=file, actuation=None, preset=None)
    robot, config = load_robot(arguments)
    driver = Driver(server, robot, drive.configs_of(arguments, config), "default")
    ask(driver, "vx", 0.3, then=6.0)
    assert driver.simulation.config.actuation == settings["actuation"]
    assert (
        driver.simulation.status().headline == "Walking" and driver.simulation.truth.pose[0] > 0.5
    )
