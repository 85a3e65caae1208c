"""URDF 1.1's quaternions, and xacro's arguments."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from feelbert_ros import Command, Config, Controller, Robot
from feelbert_ros.common.frames import quaternion_of_matrix
from feelbert_ros.common.geometry import rotation_from_rpy, transform
from feelbert_ros.robot.robot import anatomy_of

from support.urdf_edits import LEG_JOINTS, Urdf, vector, words


@pytest.mark.parametrize("version", ["1.1", None])
def test_quaternions_of_any_length_give_the_same_robot_as_angles(version):
    urdf, random = Urdf(), np.random.default_rng(0)
    for name in LEG_JOINTS:
        urdf.reframe(name, transform(rotation_from_rpy(random.uniform(-3, 3, 3)), np.zeros(3)))
    expected = urdf.robot()
    for origin in urdf.root.iter("origin"):
        quaternion = quaternion_of_matrix(rotation_from_rpy(vector(origin, "rpy")))
        origin.attrib.pop("rpy", None)
        origin.set("quat_xyzw", words(random.uniform(-2, 2) * np.array(quaternion)))
    if version:
        urdf.root.set("version", version)
    found = urdf.robot()
    assert_allclose(found.foot_positions(np.ones(12)), expected.foot_positions(np.ones(12)))
    assert_allclose(anatomy_of(found).whole.inertia, anatomy_of(expected).whole.inertia, atol=1e-9)
    assert ('version="1.1"' in " ".join(anatomy_of(found).notes)) == (version is None)


@pytest.mark.parametrize(
    ("origin", "expected"),
    [
        ({"rpy": "0 0 0", "quat_xyzw": "0 0 0 1"}, "both rpy and quat_xyzw"),
        ({"quat_xyzw": "0 0 0 0"}, "quat_xyzw of zero"),
        ({"quat_xyzw": "0 0 1"}, "needs 4 finite numbers"),
    ],
)
def test_a_bad_quaternion_is_refused(origin, expected):
    urdf = Urdf()
    urdf.joint("imu_joint").find("origin").attrib = origin
    with pytest.raises(ValueError, match=f"joint 'imu_joint': .*{expected}"):
        urdf.robot()


def xacro_file(folder, declaration):
    urdf = Urdf()
    for name in LEG_JOINTS:
        urdf.limit(name, velocity="$(arg speed)")
    urdf.root.set("xmlns:xacro", "http://www.ros.org/wiki/xacro")
    path = folder / "dog.xacro"
    path.write_text(urdf.text().replace("<link", f"{declaration}<link", 1))
    return path


def test_arguments_reach_xacro_at_loading_or_in_the_controller(tmp_path):
    path = xacro_file(tmp_path, '<xacro:arg name="speed" default="30"/>')
    config, robot = Config(xacro_args=["speed:=2"]), Robot.from_urdf(path)
    assert anatomy_of(robot).legs[0].max_speed[0] == 30
    assert anatomy_of(Robot.from_urdf(path, config)).legs[0].max_speed[0] == 2
    controller, angles, fastest = Controller(robot, config), robot.stand_angles, 0.0
    for _ in range(800):  # it creeps, and first shifts its weight
        result = controller.step(Command(vx=1.0), angles, None)
        angles, fastest = result.position, max(fastest, *abs(result.velocity))
    assert 1.0 < fastest <= 2.0


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (None, r'set `xacro_args: \["speed:=VALUE"\]`'),
        (
            ["speed:=2", "sped:=3"],
            "names 'sped', not an argument of this file; did you mean 'speed'",
        ),
        (["speed=2"], "must be name:=value, not 'speed=2'"),
    ],
)
def test_a_missing_or_misspelt_argument_is_named(tmp_path, arguments, expected):
    with pytest.raises(ValueError, match=expected):
        Robot.from_urdf(xacro_file(tmp_path, ""), Config(xacro_args=arguments))
