"""`feelbert check`."""

import argparse
import re

import pytest
from numpy.testing import assert_allclose

from feelbert_ros import Config, Robot
from feelbert_ros.cli import check
from feelbert_ros.cli.check.picture import draw
from feelbert_ros.robot.robot import anatomy_of, description_of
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


def test_a_footprint_for_a_root_does_not_pass_for_the_standing_height(run, tmp_path):
    urdf = Urdf()
    urdf.add(
        '<link name="base_footprint"/><joint name="up" type="fixed"><child link="base"/>'
        '<parent link="base_footprint"/><origin xyz="0 0 0.327"/></joint>'
    )
    (tmp_path / "dog.urdf").write_text(urdf.text())
    assert re.search("0.303 m at the hips.* 0.024 m below the ground", run(tmp_path / "dog.urdf"))


@pytest.mark.parametrize(("name", "start"), [("a.png", b"\x89PNG"), ("a.SVG", b"<?xml")])
def test_it_writes_a_picture(run, tmp_path, name, start):
    assert f"Drew {tmp_path / name}" in run(GO2, "--picture", tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("name", "expected"), [("a.urdf", "must end in"), ("no/a.png", "no folder")]
)
def test_a_picture_needs_a_pictures_name(run, tmp_path, name, expected):
    with pytest.raises(ValueError, match=expected):
        run(GO2, "--picture", tmp_path / name)


def test_the_picture_names_each_leg_at_its_foot_and_marks_the_front():
    robot = Robot.go2()
    side, above = draw(description_of(robot), anatomy_of(robot)).axes
    feet = robot.foot_positions(robot.stand_angles) + (0.0, 0.0, robot.stand_height)
    for axes, view in ((side, [0, 2]), (above, [0, 1])):
        marks = {text.get_text(): text.xy for text in axes.texts}
        assert_allclose([marks[leg] for leg in ("FL", "FR", "RL", "RR")], feet[:, view], atol=1e-9)
        assert marks["FRONT"][0] > feet[:, 0].max()
