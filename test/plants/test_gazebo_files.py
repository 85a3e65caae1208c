"""The model and the world that Gazebo is given, and how it is found. None of this needs it."""

import sys
from xml.etree.ElementTree import tostring

import numpy as np
import pytest

from feelbert_ros import Config, Robot
from feelbert_ros.cli.main import main
from feelbert_ros.common.share import share_path
from feelbert_ros.plants.conditions import Conditions, Scene
from feelbert_ros.plants.gazebo import finding
from feelbert_ros.plants.gazebo.eyes import Eyes, plugin_notes
from feelbert_ros.plants.gazebo.model import Model
from feelbert_ros.plants.gazebo.world import SHIPPED, World
from feelbert_ros.plants.solids import payload_of
from feelbert_ros.robot.robot import anatomy_of, description_of

from support.gazebo import CAMERA, go2_with
from support.urdf_edits import Urdf

LIDAR = """<gazebo reference="{}"><sensor name="{}" type="ray"><ray>
  <scan><vertical><samples>{}</samples></vertical></scan>
</ray></sensor></gazebo>"""


def model_of(text, **settings):
    robot = Robot.from_description(text, Config(**settings))
    description, anatomy = description_of(robot), anatomy_of(robot)
    model = Model(description, anatomy, robot.stand_angles, 0.8)
    model.add_joints(None, None)
    model.add_masses(payload_of(Conditions(), anatomy), np.zeros(12))
    model.add_visuals()
    return model, Eyes(model, description, anatomy), description


def numbers(model, path):
    return np.array([float(each.text) for each in model.root.iterfind(path)])


def test_a_massless_root_is_merged_and_each_joint_starts_within_its_limits(go2):
    urdf = Urdf()
    urdf.add('<link name="base_footprint"/>')
    urdf.add(
        '<joint name="up" type="fixed"><parent link="base_footprint"/><child link="base"/>'
        '<origin xyz="0 0 0.3"/></joint>'
    )
    model, _, _ = model_of(urdf.text())
    masses = numbers(model, ".//mass")
    assert len(masses) == 13 and masses.sum() == pytest.approx(anatomy_of(go2).whole.mass)
    assert numbers(model, ".//limit/lower").max() < 0.0 < numbers(model, ".//limit/upper").min()


def test_configured_limits_and_a_lost_mesh_are_told():
    visual = '<visual><geometry><mesh filename="package://gone/shell.dae"/></geometry></visual>'
    text = go2_with("").replace('<link name="base">', f'<link name="base">{visual}')
    model, _, _ = model_of(text, max_joint_speed=12.0, max_joint_torque=19.0)
    assert set(numbers(model, ".//limit/velocity")) == {12.0}
    assert set(numbers(model, ".//limit/effort")) == {19.0}
    said = " ".join(model.notes)
    assert "velocity limit is 12" in said and "effort limit is 19" in said and "shell.dae" in said
    assert b"shell.dae" not in tostring(model.root)


def test_a_classic_camera_is_kept_and_its_plugin_is_not():
    model, eyes, description = model_of(go2_with(CAMERA))
    frames = {stream.topic: stream.frame for stream in eyes.streams}
    assert frames["nose_camera/image"] == "nose_camera_optical_frame"
    assert frames["nose_camera/points"] == "nose_camera_frame" and frames["scan"] == "lidar_frame"
    parent, pose = eyes.frames["nose_camera_frame"]
    assert parent == "base" and pose[:3, 3] == pytest.approx([0.4, 0.0, 0.0])
    assert model.root.find(".//plugin") is None
    assert "libgazebo_ros_camera.so" in plugin_notes(description)[0]


@pytest.mark.parametrize(
    ("link", "rows", "frame", "note"),
    [
        ("imu", 1, "imu", "'eye' is published on 'scan'"),
        ("imu", 16, "lidar_frame", "'eye' is published on 'eye/points'"),
        ("absent", 1, "lidar_frame", "there is no link 'absent'"),
    ],
)
def test_scan_is_the_urdfs_own_lidar_if_that_is_flat(link, rows, frame, note):
    _, eyes, _ = model_of(go2_with(LIDAR.format(link, "eye", rows)))
    assert [stream.frame for stream in eyes.streams if stream.topic == "scan"] == [frame]
    assert note in " ".join(eyes.notes)


def test_any_names_give_topics_that_differ_and_that_ros_takes():
    names = ("a b", "a/b", "3d", "&lt;/sensor&gt;&#x85;", "")
    _, eyes, _ = model_of(go2_with("".join(LIDAR.format("base", name, 2) for name in names)))
    topics = [stream.topic.partition("/")[0] for stream in eyes.streams][: len(names)]
    assert topics == ["a_b", "a_b_2", "sensor_3d", "sensor", "sensor_2"]


@pytest.mark.parametrize("pose", ["1 2 3", "1 2 3 0 0 nan", "${x} 0 0 0 0 0"])
def test_a_sensor_with_a_bad_pose_is_named(pose):
    with pytest.raises(ValueError, match="nose camera"):
        model_of(go2_with(CAMERA.replace("0.4 0 0 0 0 0", pose)))


@pytest.mark.parametrize("name", SHIPPED)
def test_the_shipped_worlds_name_no_other_file(name):
    assert World(Scene(name), 0.002).root.find(".//uri") is None


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (None, "is no file"),
        ("", "one <world>"),
        ("<sdf><model/></sdf>", "one <world>"),
        ("<sdf><world>", "mine.sdf"),
        ('<sdf><world><model name="feelbert"/></world></sdf>', "the robot's name"),
    ],
)
def test_a_bad_world_is_named(tmp_path, text, cause):
    if text is not None:
        (tmp_path / "mine.sdf").write_text(text)
    with pytest.raises(ValueError, match=cause):
        World(Scene(str(tmp_path / "mine.sdf")), 0.002)


def test_a_world_keeps_its_files_and_gets_our_step(tmp_path):
    (tmp_path / "wall.stl").touch()
    text = share_path("worlds/floor.sdf").read_text()
    own = "<physics><max_step_size>0.01</max_step_size></physics><uri>wall.stl</uri></world>"
    (tmp_path / "mine.sdf").write_text(text.replace("</world>", own), "utf-16")
    world = World(Scene(str(tmp_path / "mine.sdf")), 0.002).root
    assert world.findtext(".//uri") == str(tmp_path / "wall.stl")
    assert [step.text for step in world.iterfind(".//max_step_size")] == ["0.002"]


def test_without_the_bindings_the_error_says_how_to_get_them(monkeypatch, capsys):
    monkeypatch.delenv(finding.VARIABLE, raising=False)
    monkeypatch.setattr(finding, "_has_bindings", lambda folder: False)
    assert main(["course", "--plant", "gazebo"]) == 2
    said = capsys.readouterr().err
    assert all(word in said for word in ("Humble", "Jazzy", "Kilted", "Lyrical", "no ROS"))


def test_a_python_without_them_is_named(tmp_path, monkeypatch, capsys):
    python = tmp_path / "bare"
    python.write_text(f'#!/bin/sh\nexec "{sys.executable}" -IS "$@"\n')
    python.chmod(0o755)
    monkeypatch.setenv(finding.VARIABLE, str(python))
    assert main(["course", "--plant", "gazebo"]) == 2
    said = capsys.readouterr().err
    assert str(python) in said and "scripts/gazebo" in said
