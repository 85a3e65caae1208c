"""The nodes beside the tools and drivers of a ROS stack, as those really behave."""

import math

import numpy as np
import pytest
import yaml

from support.rig import URDF, Bench, Rig, go2, speed_over, twist
from support.urdf_edits import Urdf

# isort: split
import rclpy
from geometry_msgs.msg import Pose, Twist
from nav_msgs.msg import Odometry
from rcl_interfaces.srv import GetParameters, ListParameters, SetParameters
from rclpy.parameter import parameter_value_to_python
from rclpy.serialization import deserialize_message, serialize_message
from sensor_msgs.msg import Imu, JointState, Joy

from feelbert_ros.common.frames import quaternion_of
from feelbert_ros.nodes.shared import cdr, wire
from feelbert_ros.robot.robot import description_of

WALK = twist(0.3)


@pytest.fixture
def rig(tmp_path):
    with Rig(tmp_path) as rig:
        yield rig


@pytest.mark.parametrize("frame", ["", "a", "abcd", "base_link"])
@pytest.mark.parametrize("names", [[], ["a"], ["abc", "défg", ""]])
def test_messages_read_and_written_as_bytes_are_those_of_rclpy(frame, names):
    def make(stamp, numbers):
        position, effort = np.reshape(numbers, (2, 3))[:, : len(names)].tolist()
        return wire.stamped(JointState(name=names, position=position, effort=effort), stamp, frame)

    numbers = np.arange(6.0)
    message = make(5 * wire.SECOND + 7, numbers)
    filled = cdr.Stencil(make, 6).fill(wire.stamp_of(message), numbers.tobytes())
    assert deserialize_message(filled, JointState) == message
    read = cdr.read_joint_state(serialize_message(message))
    assert read == (
        wire.stamp_of(message),
        tuple(name.encode() for name in names),
        *map(tuple, (message.position, message.velocity, message.effort)),
    )
    imu = wire.stamped(Imu(), 1, frame)
    imu.linear_acceleration.z = 9.0
    named, values = cdr.read_framed(serialize_message(imu), 37)
    assert (named.decode(), values[3], values[27]) == (frame, 1.0, 9.0)


def test_the_imus_frame_and_covariances_are_read(rig):
    urdf = Urdf()
    urdf.attach("chip", "base", rpy=(math.pi, 0.0, 0.0))
    bench, imu = Bench(rig, urdf="", robot_description=urdf.text()), wire.stamped(Imu(), 0, "chip")
    wire.set_xyzw(imu.orientation, quaternion_of(math.pi, 0.0, 0.0))
    imu.linear_acceleration.z = -9.81
    bench.sense = lambda: (rig.send("imu/data", imu), bench.send_joints())
    bench.run(20)
    assert rig.reported(state="standing")["warnings"] == ""

    imu.angular_velocity_covariance[0] = -1.0
    bench.run(5)
    rig.reported(warnings="it has no angular velocity")
    imu.angular_velocity_covariance[0], imu.header.frame_id = 0.0, "bno055"
    bench.run(20)
    rig.reported(warnings="'bno055', which the URDF lacks")


def test_a_root_that_is_base_footprint_stays_level_and_on_the_ground(rig):
    urdf = Urdf()
    urdf.add(
        '<link name="base_footprint"/><joint name="up" type="fixed"><origin xyz="0 0 0.3"/>'
        '<parent link="base_footprint"/><child link="base"/></joint>'
    )
    bench, pose = Bench(rig, urdf="", robot_description=urdf.text()), Pose()
    wire.set_xyzw(pose.orientation, quaternion_of(0.1, -0.15, 0.0))
    rig.send("body_pose", pose)
    bench.run(100)
    assert np.abs(bench.angles - go2().stand_angles).max() > 0.1
    assert bench.odometry[-1].child_frame_id == "base_footprint"
    assert bench.pose()[2:5] == pytest.approx([0.0, 0.0, 0.0], abs=0.005)


def test_a_slow_cmd_vel_is_named_with_its_remedy(rig):
    bench = Bench(rig)
    for _ in range(2):
        bench.run(1, WALK)
        bench.run(99)
    rig.reported(warnings="raise command_timeout from 0.5 s")


def test_without_a_timeout_it_stops_when_the_publisher_leaves_without_a_word(rig):
    bench = Bench(rig, command_timeout=0)
    keyboard = rig.node.create_publisher(Twist, "cmd_vel", 10)

    def reaches(state, each):
        said = rig.output(bench.process).count(f"{state}: ")
        while rig.output(bench.process).count(f"{state}: ") == said:
            assert bench.now < 400 * wire.SECOND, rig.explain()
            each()
            bench.run(5)

    reaches("walking", lambda: keyboard.publish(WALK))
    rig.idle(1.0)  # the controller looks at the graph four times a second
    assert bench.speed(150, None) > 0.2
    rig.node.destroy_publisher(keyboard)
    reaches("standing", lambda: None)
    assert "its publisher has left" in rig.output(bench.process)


def test_what_param_dump_wrote_can_be_loaded_and_can_start_the_node(rig, tmp_path):
    node, text = "feelbert_controller", description_of(go2()).text
    first = rig.start("controller", robot_description=text, max_tilt=1e-5)
    rig.reported(reason="/joint_states")
    names = rig.call(f"{node}/list_parameters", ListParameters).result.names
    values = rig.call(f"{node}/get_parameters", GetParameters, names=names).values
    dumped = dict(zip(names, map(parameter_value_to_python, values), strict=True))
    assert dumped["step_height"] is None
    file = tmp_path / "dump.yaml"
    file.write_text(yaml.dump({f"/{node}": {"ros__parameters": dumped}}))

    def as_loaded(value):  # ros2 param load reads the text of each value as YAML
        return yaml.safe_load(str(value)) if value != "" else value

    dumped.pop("start_type_description_service", None)  # ROS's own, and read-only
    parameters = [
        rclpy.Parameter(name, value=as_loaded(value)).to_parameter_msg()
        for name, value in dumped.items()
    ]
    results = rig.call(f"{node}/set_parameters", SetParameters, parameters=parameters).results
    assert [result.reason for result in results if not result.successful] == []
    first.terminate()
    second = rig.start("controller", "--params-file", str(file), urdf=URDF)
    rig.until(lambda: "/joint_states" in rig.output(second) or second.poll() is not None)
    assert second.poll() is None, rig.output(second)


def test_teleop_repeats_a_held_stick_through_a_drivers_silence(rig):
    speeds = rig.record(Twist, "cmd_vel")
    rig.start("teleop", joy_timeout=10, deadzone=0.05)
    held = Joy(axes=[0.03, 1.0, -0.04, 0.0], buttons=[0] * 9 + [1, 0])
    rig.until(lambda: speeds, lambda: rig.send("joy", held))
    rig.idle(0.3)
    count = len(speeds)
    rig.until(lambda: len(speeds) >= count + 3)
    assert speeds == [twist(0.5)] * len(speeds)


WITHOUT_PRIVATE_PARTS = """
import sys
from feelbert_ros.nodes import main
main.use_wheels_index()
from feelbert_ros.nodes.shared import topics
topics.CORE = None
sys.exit(main.controller())
"""


def test_it_walks_on_an_rclpy_whose_private_parts_have_changed(rig):
    rig.start("simulator", real_time_factor=100)
    rig.start_script(WITHOUT_PRIVATE_PARTS, use_sim_time=True, command_timeout=0, planar_odom=True)
    truths = rig.record(Odometry, "ground_truth", 1)
    rig.reported(state="standing")
    rig.send("cmd_vel", twist(0.4))
    rig.until(lambda: truths and truths[-1].pose.pose.position.x > 0.3)
    assert speed_over(rig, truths, 2.0) == pytest.approx(0.4, rel=0.1)
    assert rig.call("stop").success
    rig.reported(state="halted")
