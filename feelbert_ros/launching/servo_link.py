"""The servos behind a ROS driver, for `feelbert calibrate`."""

from __future__ import annotations

import time
from collections.abc import Sequence

import rclpy
from rclpy.signals import SignalHandlerOptions
from std_msgs.msg import Float64MultiArray
from trajectory_msgs.msg import JointTrajectory, JointTrajectoryPoint

from feelbert_ros.common.arrays import Array
from feelbert_ros.nodes.controller.outputs import order_of

DISCOVERY, PATIENCE = 2.0, 10.0  # s


class RosServos:
    def __init__(self, topic: str, joints: Sequence[str], legs: Sequence[str]) -> None:
        """The message has the order of `joints`, and the angles come in that of `legs`."""
        self._joints, self._order = list(joints), order_of(joints, legs)
        self._named = topic.endswith("joint_trajectory")
        rclpy.init(args=[], signal_handler_options=SignalHandlerOptions.NO)
        self._node = rclpy.create_node("feelbert_calibrate")
        try:
            kind = JointTrajectory if self._named else Float64MultiArray
            self._publisher = self._node.create_publisher(kind, topic, 1)
        except Exception as error:  # rclpy's errors have no common base
            raise ValueError(f"'{topic}' is no name for a topic") from error
        self._topic, latest = self._publisher.topic_name, time.monotonic() + PATIENCE
        time.sleep(DISCOVERY)
        while not self._publisher.get_subscription_count():
            if time.monotonic() > latest:
                raise ValueError(f"no driver listens on {self._topic}")
            time.sleep(0.1)
        self._check()

    def send(self, angles: Array) -> None:
        self._check()
        ordered = angles[self._order].tolist()
        if self._named:
            point = JointTrajectoryPoint(positions=ordered)
            self._publisher.publish(JointTrajectory(joint_names=self._joints, points=[point]))
        else:
            self._publisher.publish(Float64MultiArray(data=ordered))

    def close(self) -> None:
        self._node.destroy_node()
        rclpy.try_shutdown()

    def _check(self) -> None:
        if self._node.count_publishers(self._topic) > 1:
            raise ValueError(f"another node commands the servos on {self._topic}: end it first")
