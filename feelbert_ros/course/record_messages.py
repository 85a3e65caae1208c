"""The messages that the nodes would publish in a tick, made without ROS."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from rosbags.typesys import Stores, get_typestore

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.frames import quaternion_of, quaternion_of_matrix
from feelbert_ros.control.frames import Frames
from feelbert_ros.control.messages import Command, Imu
from feelbert_ros.control.result import Result, variances_of
from feelbert_ros.control.topics import MOTOR_TOPICS
from feelbert_ros.plants.plant import Sensors, Truth
from feelbert_ros.robot.description import Joint
from feelbert_ros.robot.robot import Robot, anatomy_of, description_of
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.transmission import Transmission

SECOND = 10**9  # ns
TYPES = get_typestore(Stores.ROS2_JAZZY)

_EMPTY = np.zeros(0)
_EXACT = (np.zeros(36), np.zeros(36))


class Messages:
    """Each message comes with its topic. Stamps are in ns."""

    def __init__(self, robot: Robot, config: Config) -> None:
        self._description = description_of(robot, config)
        self._frames = Frames(self._description)
        self._anatomy = anatomy = anatomy_of(robot, config)
        self._names = [name for leg in anatomy.legs for name in leg.joint_names]
        self._motor_topics = MOTOR_TOPICS[config.actuation]
        self._transmission = Transmission.of(config)

    def latched(self) -> Iterator[tuple[str, Any]]:
        yield "/robot_description", _new("std_msgs/String", self._description.text)
        moving = {*self._names, *(joint.name for joint in self._frames.freed)}
        still = [j for j in self._description.joints.values() if j.name not in moving]
        transforms = [_joint_transform(0, joint, joint.idle_position) for joint in still]
        yield "/tf_static", _new("tf2_msgs/TFMessage", transforms)

    def of_tick(
        self, stamp: int, command: Command, sensors: Sensors, result: Result
    ) -> Iterator[tuple[str, Any]]:
        yield "/cmd_vel", _twist((command.vx, command.vy, 0.0), (0.0, 0.0, command.yaw_rate))
        rise = 0.0 if command.height is None else command.height - self._anatomy.stand_height
        yield "/body_pose", _pose((0.0, 0.0, rise), (command.roll, command.pitch, 0.0))

        rates = _EMPTY if sensors.joint_velocities is None else sensors.joint_velocities
        if (angles := sensors.joint_positions) is None:
            angles = self._transmission.joint_angles(result.position)
        yield "/joint_states", self._joints(stamp, angles, rates, _EMPTY)
        if sensors.contacts is not None:
            yield "/foot_contacts", _array("UInt8", sensors.contacts.astype(np.uint8))
        if sensors.imu is not None:
            yield "/imu/data", self._imu(stamp, sensors.imu)

        for topic in self._motor_topics:
            yield f"/{topic}", self._command(topic, stamp, result)
        pose, ground = result.pose.tolist(), result.ground_height
        root = self._frames.odometry(pose, result.twist.tolist(), ground)
        spreads = tuple(np.diag(each).ravel() for each in np.reshape(variances_of(result), (2, 6)))
        yield "/odom", _odometry(stamp, self._frames.child, root, spreads)
        numbers = self._frames.transforms(pose, ground)
        yield "/tf", _new("tf2_msgs/TFMessage", [*self._transforms(stamp, angles, numbers)])

    def of_truth(self, stamp: int, truth: Truth) -> Any:
        numbers = [*truth.pose[:3], *quaternion_of(*truth.pose[3:]), *truth.twist]
        return _odometry(stamp, self._anatomy.root_link, numbers, _EXACT)

    def _command(self, topic: str, stamp: int, result: Result) -> Any:
        if topic == "joint_commands":
            return self._joints(stamp, result.position, result.velocity, result.effort)
        if topic == "joint_gains":
            return self._joints(stamp, result.stiffness, result.damping, _EMPTY)
        if topic == "joint_trajectory":
            columns = (result.position, _EMPTY, _EMPTY, _EMPTY)
            at_once = _new("builtin_interfaces/Duration", 0, 0)
            point = _new("trajectory_msgs/JointTrajectoryPoint", *columns, at_once)
            return _new("trajectory_msgs/JointTrajectory", _header(0, ""), self._names, [point])
        return _array("Float64", getattr(result, topic.split("_")[1]))

    def _joints(self, stamp: int, *columns: Array) -> Any:
        return _new("sensor_msgs/JointState", _header(stamp, ""), self._names, *columns)

    def _imu(self, stamp: int, imu: Imu) -> Any:
        unknown = np.zeros(9)
        return _new(
            "sensor_msgs/Imu",
            _header(stamp, self._anatomy.imu_link or self._anatomy.root_link),
            *(_new("geometry_msgs/Quaternion", *imu.orientation), unknown),
            *(_vector(imu.angular_velocity), unknown),
            *(_vector(imu.linear_acceleration), unknown),
        )

    def _transforms(self, stamp: int, angles: Array, numbers: list[float]) -> Iterator[Any]:
        """The controller node's, and those that robot_state_publisher would add."""
        for edge, row in zip(self._frames.edges, np.reshape(numbers, (-1, 7)), strict=True):
            yield _transform(stamp, *edge, row[:3], row[3:])
        for name, angle in zip(self._names, angles.tolist(), strict=True):
            yield _joint_transform(stamp, self._description.joints[name], angle)


def _new(kind: str, *fields: Any) -> Any:
    message_class: Any = TYPES.types[kind.replace("/", "/msg/")]
    return message_class(*fields)


def _header(stamp: int, frame: str) -> Any:
    return _new("std_msgs/Header", _new("builtin_interfaces/Time", *divmod(stamp, SECOND)), frame)


def _array(element: str, values: Any) -> Any:
    return _new(f"std_msgs/{element}MultiArray", _new("std_msgs/MultiArrayLayout", [], 0), values)


def _vector(values: Iterable[float]) -> Any:
    return _new("geometry_msgs/Vector3", *values)


def _twist(linear: Iterable[float], angular: Iterable[float]) -> Any:
    return _new("geometry_msgs/Twist", _vector(linear), _vector(angular))


def _pose(position: Iterable[float], angles: Iterable[float]) -> Any:
    orientation = _new("geometry_msgs/Quaternion", *quaternion_of(*angles))
    return _new("geometry_msgs/Pose", _new("geometry_msgs/Point", *position), orientation)


def _odometry(stamp: int, child: str, numbers: list[float], spreads: tuple[Array, ...]) -> Any:
    place, turn = _new("geometry_msgs/Point", *numbers[:3]), numbers[3:7]
    pose = _new("geometry_msgs/Pose", place, _new("geometry_msgs/Quaternion", *turn))
    twist = _twist(numbers[7:10], numbers[10:])
    return _new(
        "nav_msgs/Odometry",
        _header(stamp, "odom"),
        child,
        _new("geometry_msgs/PoseWithCovariance", pose, spreads[0]),
        _new("geometry_msgs/TwistWithCovariance", twist, spreads[1]),
    )


def _transform(
    stamp: int, parent: str, child: str, position: Iterable[float], quaternion: Iterable[float]
) -> Any:
    rotation = _new("geometry_msgs/Quaternion", *quaternion)
    moved = _new("geometry_msgs/Transform", _vector(position), rotation)
    return _new("geometry_msgs/TransformStamped", _header(stamp, parent), child, moved)


def _joint_transform(stamp: int, joint: Joint, position: float) -> Any:
    pose = joint.pose(position)
    return _transform(stamp, joint.parent, joint.child, pose[:3, 3], quaternion_of_matrix(pose))
