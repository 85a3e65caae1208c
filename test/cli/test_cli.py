"""`feelbert course`, `trials` and `bench`, as a user runs them."""

import json
import re
import subprocess
import sys
from functools import partial

import numpy as np
import pytest

from feelbert_ros import Config
from feelbert_ros.bench import report, ticks
from feelbert_ros.bench.network import Network
from feelbert_ros.cli.main import main
from feelbert_ros.common.share import share_path
from feelbert_ros.robot.robot import anatomy_of

FAST = ["course", "--speed", "fast"]


def test_the_course_prints_its_score_and_draws_its_plots(tmp_path, capsys):
    assert main([*FAST, "--preset", "paper", "--json", "--report", str(tmp_path / "new")]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert (printed["preset"], printed["plant"], printed["fallen"]) == ("paper", "ideal", False)
    assert 0.01 < printed["error_max"]["z"] < 0.13
    assert json.loads((tmp_path / "new" / "score.json").read_text()).items() <= printed.items()
    for name in ("path", "position", "attitude", "velocities", "gait"):
        assert (tmp_path / "new" / f"{name}.png").read_bytes().startswith(b"\x89PNG")


def test_the_course_says_when_its_commands_were_limited(capsys):
    assert main([*FAST, "--open-loop"]) == 1
    printed = capsys.readouterr().out
    assert "faster than the robot's limits" in printed and "LOST the path" in printed


def test_the_json_has_the_verdict_and_the_warnings(capsys):
    assert main([*FAST, "--open-loop", "--json"]) == 1
    lost = json.loads(capsys.readouterr().out)
    assert (lost["verdict"], lost["open_loop"], lost["fallen"]) == ("lost", True, False)
    assert any("faster than" in warning for warning in lost["warnings"])
    assert main([*FAST, "--json"]) == 0
    kept = json.loads(capsys.readouterr().out)
    assert (kept["verdict"], kept["open_loop"]) == ("followed", False)
    assert not any("faster than" in warning for warning in kept["warnings"])


@pytest.mark.parametrize("actuation", ["impedance", "position", "effort"])
def test_each_actuation_keeps_to_the_path_on_the_default_plant(actuation, capsys):
    assert main([*FAST, "--actuation", actuation, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["actuation"] == actuation


def test_a_fall_is_status_1(capsys):
    assert main([*FAST, "--preset", "paper", "--plant", "mujoco"]) == 1
    assert "FELL" in capsys.readouterr().out


def test_a_settings_file_reaches_the_controller_and_a_flag_overrides_it(tmp_path, capsys):
    (tmp_path / "a.yaml").write_text("actuation: impedance\npreset: paper\n")
    flags = ["--config", str(tmp_path / "a.yaml"), "--urdf", str(share_path("urdf/go2.urdf"))]
    assert main([*FAST, *flags, "--preset", "default", "--plant", "mujoco", "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert (printed["actuation"], printed["preset"]) == ("impedance", "default")


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (["course", "--urdf", "nowhere.urdf"], "nowhere.urdf"),
        (["course", "--config", "bad.yaml"], "step_height"),
        (["course", "--urdf", "bad.yaml"], "bad.yaml"),
        (["course", "--report", "bad.yaml"], "bad.yaml"),
        (["trials", "--model", "nowhere.xml"], "nowhere.xml"),
        (["trials", "--model", "bad.yaml"], "not XML"),
        (["trials", "--seed", "-1"], "--seed"),
        (["bench", "--config", "bad.yaml"], "step_height"),
    ],
)
def test_bad_input_is_one_line_and_status_2(arguments, named, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "bad.yaml").write_text("step_hieght: 0.05\n")
    assert main(arguments) == 2
    printed = capsys.readouterr()
    assert named in printed.err and printed.err.count("\n") == 1 and not printed.out


def test_a_missed_trial_is_shown_and_is_status_1(monkeypatch, capsys):
    from feelbert_ros.trials import table

    easy, impossible = table._speed(0, 0.5, 0.1), table._speed(0, 4.0, 0.1)
    monkeypatch.setattr(table, "trials", lambda actuation: [easy, impossible])
    assert main(["trials", "--actuation", "velocity"]) == 1
    rows = capsys.readouterr().out.splitlines()
    assert rows[1].endswith("ok") and rows[2].endswith("MISSED")


def test_the_benchmark_counts_every_tick_by_its_feet(tmp_path, monkeypatch, capsys):
    def walk_briefly(robot, config, plant, least):
        assert least == 23_085
        [run] = walk(robot, config, plant, 1)
        return [run[:1300], run[:200]]

    walk = ticks.walk_courses
    monkeypatch.setattr(ticks, "walk_courses", walk_briefly)
    assert main(["bench", "--json", "--report", str(tmp_path)]) == 0
    figures = json.loads(capsys.readouterr().out)
    every = figures["ticks"].pop("all")
    assert every["count"] == sum(row["count"] for row in figures["ticks"].values()) == 1500
    assert {"2 down", "3 down", "4 down"} <= figures["ticks"].keys()
    assert 0 < every["median"] <= every["p99"] <= every["p99.9"] <= every["max"]
    assert (figures["plant"], figures["actuation"]) == ("mujoco", "impedance")
    assert (tmp_path / "ticks.png").exists()


def test_the_tick_and_its_baselines_take_turns_and_each_keeps_its_order(monkeypatch):
    monkeypatch.setattr(report, "ROUNDS", 2)
    done = []
    series = [[partial(lambda x: done.append(x) or x, x) for x in xs] for xs in ([1, 2, 3], [8, 9])]
    times = report.take_turns(*series, [])
    assert done == [1, 8, 2, 3, 9]
    assert [list(taken) for taken in times] == [[1, 2, 3], [8, 9], []]


def test_the_baseline_mpc_carries_the_robot_on_the_feet_that_are_down(go2):
    mpc = pytest.importorskip("feelbert_ros.bench.mpc", exc_type=ImportError)
    [run] = ticks.walk_courses(go2, Config(actuation="impedance"), "mujoco", 1)
    solver, loads = mpc.ConvexMpc(anatomy_of(go2)), []
    for horizon in mpc.horizons(run, 100.0)[1200:1300]:  # trotting forwards
        forces, _ = solver.solve(horizon)
        assert np.abs(forces[~horizon[0].truth.contacts]).max(initial=0.0) < 3.0
        loads.append(forces[:, 2].sum())
    assert np.mean(loads) == pytest.approx(anatomy_of(go2).whole.mass * 9.81, rel=0.25)


def test_the_baseline_network_computes_the_same_on_either_runtime():
    pytest.importorskip("onnxruntime")
    quick, plain = Network(), Network(onnx=False)
    assert (quick.runtime, plain.runtime) == ("ONNX Runtime", "numpy")
    for _ in range(2):
        assert min(quick.run(), plain.run()) > 0.0
        assert plain.action.any() and quick.action == pytest.approx(plain.action, abs=1e-4)


def test_the_version_is_the_packages(capsys):
    with pytest.raises(SystemExit):
        main(["--version"])
    assert re.fullmatch(r"feelbert \d+\.\d+\.\d+\n", capsys.readouterr().out)


def test_ctrl_c_during_the_imports_prints_no_traceback(tmp_path):
    (tmp_path / "numpy.py").write_text("import signal; signal.raise_signal(signal.SIGINT)")
    start = "import signal, feelbert_start as s; signal.signal(2, signal.default_int_handler)"
    command = [sys.executable, "-c", f"{start}; s.feelbert()", "check"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (-2, "")
