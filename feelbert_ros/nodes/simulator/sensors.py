"""The simulator node's sensor and truth topics."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from functools import cache, partial
from typing import Any

import numpy as np
from nav_msgs.msg import Odometry
from rclpy.serialization import serialize_message
from sensor_msgs.msg import Imu, JointState
from std_msgs.msg import Float64MultiArray, UInt8MultiArray

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.frames import quaternion_of
from feelbert_ros.nodes.shared import wire
from feelbert_ros.nodes.shared.cdr import Stencil
from feelbert_ros.nodes.shared.topics import TRUTH, outlet
from feelbert_ros.plants.plant import Sensors
from feelbert_ros.robot.anatomy import Anatomy

QUEUE = 100


class SensorOutputs:
    def __init__(self, node: Any, names: Sequence[str], anatomy: Anatomy, prefix: str) -> None:
        def joints(stamp: int, numbers: Array) -> Any:
            angles, rates = numbers[:12].tolist(), numbers[12:].tolist()
            return wire.stamped(JointState(name=names, position=angles, velocity=rates), stamp)

        self._angles, self._angles_and_rates = Stencil(joints, 12), Stencil(joints, 24)
        self._imu = Stencil(partial(_imu, prefix + (anatomy.imu_link or anatomy.root_link)), 10)
        self._joint_topic = outlet(node, JointState, "joint_states", 10)
        self._contact_topic = outlet(node, UInt8MultiArray, "foot_contacts", 10)
        self._imu_topic = outlet(node, Imu, "imu/data", 10)

    def send(self, now: int, sensors: Sensors) -> None:
        """The joints go last, as the controller answers them at once."""
        self.send_extras(now, sensors)
        self.send_joints(now, sensors)

    def send_extras(self, now: int, sensors: Sensors) -> None:
        if sensors.contacts is not None:
            self._contact_topic.publish(_contacts(*sensors.contacts.tolist()))
        if (imu := sensors.imu) is not None:
            parts = (imu.orientation, imu.angular_velocity, imu.linear_acceleration)
            self._imu_topic.publish(self._imu.fill(now, np.concatenate(parts).tobytes()))

    def send_joints(self, now: int, sensors: Sensors) -> None:
        if sensors.joint_positions is None:
            return
        stencil, numbers = self._angles, sensors.joint_positions.tobytes()
        if sensors.joint_velocities is not None:
            stencil, numbers = self._angles_and_rates, numbers + sensors.joint_velocities.tobytes()
        self._joint_topic.publish(stencil.fill(now, numbers))


class SimulatorOutputs(SensorOutputs):
    def __init__(self, node: Any, names: Sequence[str], anatomy: Anatomy, prefix: str) -> None:
        def truth(stamp: int, numbers: Array) -> Any:
            message = Odometry(child_frame_id=prefix + anatomy.root_link)
            return wire.put_odometry(
                wire.stamped(message, stamp, prefix + "odom"), numbers.tolist()
            )

        super().__init__(node, names, anatomy, prefix)
        self._truth = Stencil(truth, 13)
        self._truth_topic = outlet(node, Odometry, "ground_truth", 10)
        self._whole_truth_topic = outlet(node, Float64MultiArray, TRUTH, QUEUE)

    def send_truth(self, state: wire.TrueState) -> None:
        now, truth, whole = state.stamp, state.truth, array("d", state.pack())
        self._whole_truth_topic.publish(Float64MultiArray(data=whole))
        pose = truth.pose.tolist()
        numbers = array("d", [*pose[:3], *quaternion_of(*pose[3:]), *truth.twist.tolist()])
        self._truth_topic.publish(self._truth.fill(now, numbers.tobytes()))


def _imu(frame: str, stamp: int, numbers: Array) -> Any:
    message = wire.stamped(Imu(), stamp, frame)
    wire.set_xyzw(message.orientation, numbers[:4].tolist())
    wire.set_xyz(message.angular_velocity, numbers[4:7].tolist())
    wire.set_xyz(message.linear_acceleration, numbers[7:].tolist())
    return message


@cache
def _contacts(*flags: bool) -> Any:
    return serialize_message(UInt8MultiArray(data=array("B", flags)))
