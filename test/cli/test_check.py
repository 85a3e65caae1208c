"""`feelbert check`."""

import argparse
import re

import pytest

from feelbert_ros import Config, Robot
from feelbert_ros.cli import check
from feelbert_ros.robot.robot import anatomy_of
from feelbert_ros.settings.derive import resolve

from support.urdf_edits import FEET, GO2, LEG_JOINTS, Urdf


@pytest.fixture
def run(capsys):
    def printed(*arguments):
        parser = argparse.ArgumentParser()
        check.add_arguments(parser)
        assert check.run(parser.parse_args(map(str, arguments))) == 0
        return capsys.readouterr().out

    return printed


@pytest.fixture
def hexapod(tmp_path):
    urdf = Urdf()
    urdf.copy_leg("FL", "ML", (0.0, 0.0465, 0.0))
    urdf.copy_leg("FR", "MR", (0.0, -0.0465, 0.0))
    (tmp_path / "six.urdf").write_text(urdf.text())
    return tmp_path / "six.urdf"


def test_it_prints_what_was_understood(run):
    report = run(GO2)
    limit = resolve(Config(), anatomy_of(Robot.go2())).max_forward_speed
    assert tuple(re.findall(r"\w+_joint", report)) == LEG_JOINTS
    for expected in ("16.09 kg", r"Standing height +0\.303 m", "RR +RR_foot +0.426 .* backward"):
        assert re.search(expected, report)
    assert f"{limit:.2f} m/s forward" in report


def test_it_applies_a_config(run, tmp_path):
    (tmp_path / "low.yaml").write_text("stand_height: 0.25\nmax_forward_speed: 0.4")
    report = run(GO2, "--config", tmp_path / "low.yaml")
    assert "0.250 m" in report and "0.40 m/s forward" in report


def test_feet_settles_an_ambiguous_robot_and_is_written_to_the_config(run, hexapod, tmp_path):
    with pytest.raises(ValueError, match="six.urdf: the robot has 6 legs"):
        run(hexapod)
    report = run(hexapod, "--feet", ",".join(FEET), "--write-config", tmp_path / "six.yaml")
    assert "Note: Not driven" in report
    assert Config.from_yaml(tmp_path / "six.yaml") == Config(feet=FEET)


def test_the_written_config_changes_nothing_and_shows_the_derived_values(run, tmp_path):
    path = tmp_path / "go2.yaml"
    run(GO2, "--write-config", path)
    assert Config.from_yaml(path) == Config()
    keys = "|".join(vars(Config()))
    path.write_text(re.sub(rf"# ({keys}): ", r"\1: ", path.read_text("utf-8")), "utf-8")
    uncommented = Config.from_yaml(path)
    assert (uncommented.feet, uncommented.imu_link, uncommented.knees) == (FEET, "imu", "backward")
    for name, value in vars(resolve(Config(), anatomy_of(Robot.go2()))).items():
        if isinstance(value, float):
            assert getattr(uncommented, name) == pytest.approx(value, rel=1e-3), name


def test_it_never_overwrites_a_file(run, tmp_path):
    (tmp_path / "mine.yaml").write_text("rate: 200")
    with pytest.raises(ValueError, match="mine.yaml exists already"):
        run(GO2, "--write-config", tmp_path / "mine.yaml")
    assert (tmp_path / "mine.yaml").read_text() == "rate: 200"
