"""The controller node's parameters and topics, as other ROS software meets them."""

import re

import numpy as np
import pytest

from support.rig import URDF, Bench, Rig, go2, twist

# isort: split
from geometry_msgs.msg import Pose, Twist, TwistStamped
from rcl_interfaces.srv import DescribeParameters, GetParameters
from sensor_msgs.msg import JointState
from std_msgs.msg import Float64MultiArray, String

from feelbert_ros import Config
from feelbert_ros.common import frames
from feelbert_ros.common.share import share_path
from feelbert_ros.core.maths.rotations import from_quaternion
from feelbert_ros.nodes.shared import wire
from feelbert_ros.nodes.shared.topics import LATCHED, best_effort
from feelbert_ros.robot.robot import anatomy_of, description_of
from feelbert_ros.settings.declare import declarations
from feelbert_ros.settings.nodes import ControllerSettings


@pytest.fixture
def rig(tmp_path):
    with Rig(tmp_path) as rig:
        yield rig


@pytest.mark.parametrize(
    ("role", "arguments", "cause"),
    [
        ("controller", ["-p", "comand_timeout:=1"], "did you mean 'command_timeout'"),
        ("controller", ["-p", "rate:=5"], "'rate' must be between"),
        ("controller", ["-p", "urdf:=/no/such.urdf"], "/no/such.urdf"),
        ("controller", ["-p", f"urdf:={URDF}", "-p", f"joints:={['FL_hip'] * 12}"], "FL_hip_joint"),
        ("controller", ["--params-file", "/no/such.yaml"], "/no/such.yaml"),
        ("controller", ["--", "--urdf"], "unknown argument --urdf"),
        ("simulator", ["-p", "plant:=mojoco"], "mujoco"),
        ("course", ["-p", f"report:={URDF}"], "report"),
    ],
)
def test_bad_input_is_named_with_status_2(rig, role, arguments, cause):
    node = rig.start(role, *arguments)
    assert rig.exit_status(node) == 2
    assert cause in rig.output(node) and "Traceback" not in rig.output(node)


def test_a_params_file_takes_whole_numbers_nulls_and_other_nodes_keys(rig, tmp_path):
    file = tmp_path / "robot.yaml"
    values = "{rate: 200, max_tilt: 1e-1, step_height: null, plant: mujoco, max_yaw_rate: 1}"
    file.write_text(f"/**:\n  ros__parameters: {values}\n")
    assert Config.from_yaml(file) == Config(rate=200.0, max_tilt=0.1, max_yaw_rate=1.0)
    rig.start("controller", "--params-file", str(file), urdf=URDF, command_timeout=1)
    names = ["rate", "max_tilt", "max_yaw_rate", "command_timeout"]
    got = rig.call("feelbert_controller/get_parameters", GetParameters, names=names)
    assert [value.double_value for value in got.values] == [200.0, 0.1, 1.0, 1.0]

    declared = [*declarations(Config), *declarations(ControllerSettings)]
    names = [each.name for each in declared]
    got = rig.call("feelbert_controller/describe_parameters", DescribeParameters, names=names)
    for each, descriptor in zip(declared, got.descriptors, strict=True):
        assert descriptor.description == each.description
        ranges = [(span.from_value, span.to_value) for span in descriptor.floating_point_range]
        assert ranges == ([each.bounds] if each.bounds else [])


def test_it_waits_for_a_latched_robot_description(rig):
    commands = rig.record(JointState, "joint_commands")
    rig.start("controller")
    rig.reported(state="waiting", reason="/robot_description")
    renamed = description_of(go2()).text.replace("_calf_joint", "_knee")
    rig.send("robot_description", String(data=renamed), LATCHED)
    rig.until(lambda: commands)
    assert commands[-1].name[2] == "FL_knee"


def test_commands_follow_the_joints_parameter_and_carry_gains(rig):
    joints = sorted(go2().joint_names)
    gains = rig.record(JointState, "joint_gains")
    description = description_of(go2()).text
    bench = Bench(rig, urdf="", robot_description=description, joints=joints, actuation="impedance")
    bench.run(60, twist(0.3))
    last = bench.commands[-1]
    rig.until(lambda: gains and gains[-1].header.stamp == last.header.stamp)
    rig.until(lambda: bench.velocities[-1].data == last.velocity)
    assert last.name == gains[-1].name == joints and any(last.velocity) and any(last.effort)
    measured = dict(zip(bench.names, bench.angles, strict=True))
    assert list(last.position) == pytest.approx([measured[name] for name in joints], abs=0.3)
    assert min(gains[-1].position) > max(gains[-1].velocity) > 0.0


def test_the_ros2_control_example_commands_its_forward_controller(rig):
    commands = rig.record(Float64MultiArray, "legs/commands", best_effort(1))
    example = str(share_path("config/ros2_control.yaml"))
    remap = "joint_velocity_commands:=legs/commands"
    rig.start("controller", "--params-file", example, "-r", remap, urdf=URDF)
    assert list(rig.until(lambda: commands)[-1].data) == [0.0] * 12


@pytest.mark.parametrize("stamped", [False, True])
def test_the_other_twist_type_is_reported_with_its_remedy(rig, stamped):
    rig.start("controller", urdf=URDF, enable_stamped_cmd_vel=stamped)
    rig.node.create_publisher(Twist if stamped else TwistStamped, "cmd_vel", 1)
    rig.node.create_publisher(Pose, "body_pose", best_effort(1))
    rig.reported(warnings=f"enable_stamped_cmd_vel:={str(not stamped).lower()}")
    rig.reported(warnings="/body_pose has a best-effort publisher")


def test_odometry_is_continuous_and_its_twist_is_in_the_root_frame(rig):
    bench = Bench(rig, enable_stamped_cmd_vel=True, frame_prefix="dog/")
    bench.run(350, TwistStamped(twist=twist(0.3, 0.0, 1.0)))
    last = bench.odometry[-1]
    root = anatomy_of(go2()).root_link
    assert (last.header.frame_id, last.child_frame_id) == ("dog/odom", f"dog/{root}")
    for covariance in (last.pose.covariance, last.twist.covariance):
        assert np.linalg.eigvalsh(np.reshape(covariance, (6, 6))).min() > 0.0
    places = [wire.xyz_of(each.pose.pose.position) for each in bench.odometry]
    assert np.abs(np.diff(places, axis=0)).max() < 0.01
    twists = [each.twist.twist for each in bench.odometry[-200:]]
    mean = np.mean([(each.linear.x, each.linear.y, each.angular.z) for each in twists], axis=0)
    assert mean == pytest.approx([0.3, 0.0, 1.0], abs=0.08)
    said = len(re.findall("/tf is off", rig.output(bench.process)))
    assert said + rig.node.count_publishers("/tf") == 1


def test_tf_has_the_root_link_and_a_level_footprint_under_it(rig):
    messages = pytest.importorskip("tf2_msgs.msg", reason="tf2_msgs comes with a ROS installation")
    sent = rig.record(messages.TFMessage, "/tf")
    bench = Bench(rig)
    pose = Pose()
    wire.set_xyzw(pose.orientation, frames.quaternion_of(0.1, -0.15, 0.0))
    rig.send("body_pose", pose)
    bench.run(150, twist(0.2, 0.0, 0.5))
    rig.until(lambda: sent and wire.stamp_of(sent[-1].transforms[1]) == bench.now)
    root, footprint = sent[-1].transforms
    name = anatomy_of(go2()).root_link
    assert (root.header.frame_id, root.child_frame_id) == ("odom", name)
    assert (footprint.header.frame_id, footprint.child_frame_id) == (name, "base_footprint")
    place = np.array(wire.xyz_of(root.transform.translation))
    turn = np.array(from_quaternion(wire.xyzw_of(root.transform.rotation)))
    assert place == pytest.approx(bench.pose()[:3]) and turn[2, 2] < 0.995
    below = place + turn @ wire.xyz_of(footprint.transform.translation)
    assert below == pytest.approx([*place[:2], 0.0], abs=0.005)
    level = turn @ from_quaternion(wire.xyzw_of(footprint.transform.rotation))
    assert level[2] == pytest.approx([0.0, 0.0, 1.0], abs=1e-9)
