"""`feelbert course --record`, read back by other libraries than the one that encodes it."""

import json
import os
from collections import defaultdict

import numpy as np
import pytest
import yaml

from feelbert_ros import Config, Controller, Robot
from feelbert_ros.cli.main import main
from feelbert_ros.course.run import run_course
from feelbert_ros.course.script import Course
from feelbert_ros.plants.create import create_plant
from feelbert_ros.robot.robot import anatomy_of, description_of

decoder = pytest.importorskip("mcap_ros2.decoder", reason="needs the extra `dev`")

from mcap.reader import make_reader  # noqa: E402
from mcap.writer import Writer  # noqa: E402
from rosbags.rosbag2 import Reader  # noqa: E402
from scipy.spatial.transform import Rotation  # noqa: E402

from feelbert_ros.course.record import recording  # noqa: E402

ROBOT = Robot.go2()
TICK = 10**7  # ns
TYPES = {
    "/robot_description": "std_msgs/msg/String",
    "/tf_static": "tf2_msgs/msg/TFMessage",
    "/tf": "tf2_msgs/msg/TFMessage",
    "/cmd_vel": "geometry_msgs/msg/Twist",
    "/body_pose": "geometry_msgs/msg/Pose",
    "/joint_states": "sensor_msgs/msg/JointState",
    "/foot_contacts": "std_msgs/msg/UInt8MultiArray",
    "/imu/data": "sensor_msgs/msg/Imu",
    "/joint_velocity_commands": "std_msgs/msg/Float64MultiArray",
    "/joint_commands": "sensor_msgs/msg/JointState",
    "/joint_gains": "sensor_msgs/msg/JointState",
    "/odom": "nav_msgs/msg/Odometry",
    "/ground_truth": "nav_msgs/msg/Odometry",
}


class LastMoves(Course):
    """A second of the course in which all six commands are in use."""

    def __init__(self):
        super().__init__("fast", anatomy_of(ROBOT))
        self.start, self.duration = self.duration - 2.5, 1.0

    def command(self, time):
        return super().command(self.start + time)


def record(path, plant="ideal", actuation="velocity", interrupt=False):
    config, ticks = Config(actuation=actuation), []
    with recording(path, ROBOT, config) as write:

        def watch(*tick):
            ticks.append(tick)
            write(*tick)

        controller = Controller(ROBOT, config)
        run_course(LastMoves(), controller, create_plant(plant, ROBOT, config), 100.0, watch)
        if interrupt:
            raise KeyboardInterrupt
    return ticks


def read(path, topics=None):
    found = defaultdict(list)
    with path.open("rb") as file:
        reader = make_reader(file, validate_crcs=True, decoder_factories=[decoder.DecoderFactory()])
        for _, channel, message, decoded in reader.iter_decoded_messages(topics):
            found[channel.topic].append((message.log_time, decoded))
    return found


def xyz(vector):
    return [vector.x, vector.y, vector.z]


def rotation(quaternion):
    return Rotation.from_quat([*xyz(quaternion), quaternion.w])


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    path = tmp_path_factory.mktemp("bag") / "run.mcap"
    ticks = record(path, "mujoco", "impedance")
    return path, ticks, read(path)


def test_it_is_a_ros2_bag_of_the_documented_topics(run):
    path, ticks, _ = run
    with path.open("rb") as file:
        reader = make_reader(file)
        assert reader.get_header().profile == "ros2"
        summary = reader.get_summary()
    channels = {channel.topic: channel for channel in summary.channels.values()}
    assert {topic: summary.schemas[c.schema_id].name for topic, c in channels.items()} == TYPES
    assert {schema.encoding for schema in summary.schemas.values()} == {"ros2msg"}
    assert {channel.message_encoding for channel in channels.values()} == {"cdr"}
    assert summary.chunk_indexes
    latched = ("/robot_description", "/tf_static")
    for topic in latched:
        (profile,) = yaml.safe_load(channels[topic].metadata["offered_qos_profiles"])
        assert (profile["reliability"], profile["durability"]) == (1, 1)
    with Reader(path) as bag:
        counts = {connection.topic: connection.msgcount for connection in bag.connections}
    assert counts == {topic: 1 if topic in latched else len(ticks) for topic in TYPES}


def test_each_tick_reads_back_as_it_happened(run):
    _, ticks, bag = run
    assert bag["/robot_description"][0][1].data == description_of(ROBOT).text
    for index, (_, command, sensors, result, truth) in enumerate(ticks):
        tick = {topic: rows[index][1] for topic, rows in bag.items() if len(rows) > 1}
        for topic, message in tick.items():
            due = (index + (topic == "/ground_truth")) * TICK
            assert bag[topic][index][0] == due
            if hasattr(message, "header"):
                assert message.header.stamp.sec * 10**9 + message.header.stamp.nanosec == due
        assert xyz(tick["/cmd_vel"].linear) == [command.vx, command.vy, 0.0]
        assert xyz(tick["/cmd_vel"].angular) == [0.0, 0.0, command.yaw_rate]
        assert tick["/body_pose"].position.z == command.height - ROBOT.stand_height
        tilt = rotation(tick["/body_pose"].orientation).as_euler("xyz")
        assert tilt == pytest.approx([command.roll, command.pitch, 0.0])
        assert tuple(tick["/joint_states"].name) == ROBOT.joint_names
        assert list(tick["/foot_contacts"].data) == sensors.contacts.tolist()
        imu = tick["/imu/data"]
        assert imu.header.frame_id == "imu"
        for written, wanted in (
            (tick["/joint_states"].position, sensors.joint_positions),
            (tick["/joint_states"].velocity, sensors.joint_velocities),
            ([*xyz(imu.orientation), imu.orientation.w], sensors.imu.orientation),
            (xyz(imu.angular_velocity), sensors.imu.angular_velocity),
            (xyz(imu.linear_acceleration), sensors.imu.linear_acceleration),
            (tick["/joint_velocity_commands"].data, result.velocity),
            (tick["/joint_commands"].position, result.position),
            (tick["/joint_commands"].velocity, result.velocity),
            (tick["/joint_commands"].effort, result.effort),
            (tick["/joint_gains"].position, result.stiffness),
            (tick["/joint_gains"].velocity, result.damping),
        ):
            assert list(written) == wanted.tolist()
        for odometry, state in ((tick["/odom"], result), (tick["/ground_truth"], truth)):
            pose, twist = odometry.pose.pose, odometry.twist.twist
            angles = rotation(pose.orientation).as_euler("xyz")
            assert [*xyz(pose.position), *angles] == pytest.approx(state.pose, abs=1e-9)
            assert [*xyz(twist.linear), *xyz(twist.angular)] == state.twist.tolist()
            assert (odometry.header.frame_id, odometry.child_frame_id) == ("odom", "base")


def test_the_transforms_reach_every_link_and_put_the_feet_where_they_are(run):
    _, ticks, bag = run
    transforms = [*bag["/tf_static"][0][1].transforms, *bag["/tf"][-1][1].transforms]
    by_child = {transform.child_frame_id: transform for transform in transforms}
    assert len(by_child) == len(transforms)
    assert set(by_child) == {*description_of(ROBOT).links, "base_footprint"}

    def in_odom(frame):
        point = np.zeros(3)
        while frame != "odom":
            step = by_child[frame].transform
            point = rotation(step.rotation).apply(point) + xyz(step.translation)
            frame = by_child[frame].header.frame_id
        return point

    _, _, sensors, result, _ = ticks[-1]
    turn = Rotation.from_euler("xyz", result.pose[3:])
    feet = result.pose[:3] + turn.apply(ROBOT.foot_positions(sensors.joint_positions))
    assert np.array([in_odom(link) for link in ROBOT.foot_links]) == pytest.approx(feet)
    assert in_odom("base_footprint") == pytest.approx([*result.pose[:2], result.ground_height])


def test_ros_itself_decodes_the_messages(run):
    serialization = pytest.importorskip("rclpy.serialization", reason="needs the extra `ros`")
    path, _, bag = run
    checked = set()
    with path.open("rb") as file:
        for schema, channel, message in make_reader(file).iter_messages():
            package, _, name = schema.name.split("/")
            if package == "tf2_msgs" or channel.topic in checked:  # the wheels lack tf2_msgs
                continue
            kind = getattr(pytest.importorskip(f"{package}.msg"), name)
            decoded = serialization.deserialize_message(message.data, kind)
            assert_same(decoded, bag[channel.topic][0][1])
            checked.add(channel.topic)
    assert checked == set(TYPES) - {"/tf", "/tf_static"}


@pytest.mark.parametrize("actuation", ["position", "effort"])
def test_each_motor_has_its_own_topics(tmp_path, actuation):
    results = [tick[3] for tick in record(tmp_path / "run.mcap", "mujoco", actuation)]
    found = read(tmp_path / "run.mcap")
    sent = [list(getattr(result, actuation)) for result in results]
    assert [list(message.data) for _, message in found[f"/joint_{actuation}_commands"]] == sent
    assert "/joint_velocity_commands" not in found and "/joint_gains" not in found
    points = [list(message.points[0].positions) for _, message in found["/joint_trajectory"]]
    assert points == (sent if actuation == "position" else [])


def assert_same(theirs, ours):
    if hasattr(theirs, "get_fields_and_field_types"):
        for name in theirs.get_fields_and_field_types():
            assert_same(getattr(theirs, name), getattr(ours, name))
    else:
        assert theirs == ours if np.isscalar(theirs) else list(theirs) == list(ours)


def test_the_command_records_the_whole_course(tmp_path, capsys):
    path = tmp_path / "run.mcap"
    assert main(["course", "--speed", "fast", "--json", "--record", str(path)]) == 0
    duration = json.loads(capsys.readouterr().out)["duration"]
    bag = read(path, ["/ground_truth", "/imu/data", "/joint_gains"])
    assert set(bag) == {"/ground_truth"}
    assert len(bag["/ground_truth"]) == round(100 * duration)
    assert list(tmp_path.iterdir()) == [path]


def test_an_earlier_recording_is_replaced_only_by_a_whole_one(tmp_path):
    path, link = tmp_path / "run.mcap", tmp_path / "latest.mcap"
    record(path)
    before = path.read_bytes()
    with pytest.raises(KeyboardInterrupt):
        record(path, "mujoco", interrupt=True)
    assert main(["course", "--urdf", str(tmp_path / "absent.urdf"), "--record", str(path)]) == 2
    assert list(tmp_path.iterdir()) == [path]
    assert path.read_bytes() == before
    link.symlink_to(path)
    record(link, "mujoco", "impedance")
    assert link.is_symlink()
    assert set(read(path, ["/imu/data"])) == {"/imu/data"}


def anothers_bag(path):
    with path.open("wb") as file:
        writer = Writer(file)
        writer.start(profile="ros2", library="libmcap")
        writer.finish()


@pytest.mark.parametrize(
    ("make", "name", "cause"),
    [
        (lambda path: path.write_text("<robot/>"), "robot.urdf", "not one of Feelbert's"),
        (lambda path: path.write_bytes(b"\x89MCAP0\r\n\x01"), "cut.mcap", "not one of Feelbert's"),
        (anothers_bag, "field.mcap", "not one of Feelbert's"),
        (os.mkdir, "folder", "it is a folder"),
        (os.mkfifo, "pipe", "not a regular file"),
        (lambda path: None, "absent/run.mcap", "there is no folder"),
    ],
)
def test_a_file_that_must_not_be_written_is_refused(tmp_path, capsys, make, name, cause):
    def contents():
        return {path: path.is_file() and path.read_bytes() for path in tmp_path.iterdir()}

    make(tmp_path / name)
    before = contents()
    assert main(["course", "--record", str(tmp_path / name)]) == 2
    printed = capsys.readouterr()
    assert cause in printed.err
    assert not printed.out
    assert contents() == before
