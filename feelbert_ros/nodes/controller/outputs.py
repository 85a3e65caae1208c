"""The controller node's joint commands. Each message is made once, and refilled on each tick."""

from __future__ import annotations

import time
from array import array
from collections.abc import Sequence
from typing import Any

from rclpy.duration import Duration
from sensor_msgs.msg import JointState
from std_msgs.msg import Float64MultiArray

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.text import suggest
from feelbert_ros.control.result import Result
from feelbert_ros.nodes.shared.topics import outlet
from feelbert_ros.nodes.shared.wire import set_stamp

LAST_WORDS = 3  # a best-effort subscriber may lose one


def order_of(joints: Sequence[str], legs: Sequence[str]) -> list[int]:
    """Where each name of the `joints` parameter is among the legs' joints."""
    for name in joints:
        if name not in legs:
            raise ValueError(f"'joints' has '{name}', which is no leg's; {suggest(name, legs)}")
        if joints.count(name) > 1:
            raise ValueError(f"'joints' has '{name}' twice")
    return [legs.index(name) for name in joints]


class JointOutputs:
    def __init__(
        self, node: Any, joints: Sequence[str], order: Sequence[int], impedance: bool
    ) -> None:
        self._order = None if list(order) == sorted(order) else list(order)
        self._velocities = Float64MultiArray()
        self._commands = JointState(name=list(joints))
        self._gains = JointState(name=list(joints), header=self._commands.header)
        self._velocity_topic = outlet(node, Float64MultiArray, "joint_velocity_commands", 1)
        self._command_topic = outlet(node, JointState, "joint_commands", 10)
        self._gain_topic = outlet(node, JointState, "joint_gains", 10) if impedance else None

    def send(self, stamp: int, result: Result) -> None:
        self._fill(result)
        self._publish(stamp)

    def send_last(self, stamp: int, held: Result | None) -> None:
        """Zero velocity and no feed-forward, at the angles of `held` or else at the last ones."""
        if held is not None:
            self._fill(held)
        zeros = array("d", [0.0] * 12)
        self._velocities.data = self._commands.velocity = self._commands.effort = zeros
        for _ in range(LAST_WORDS):
            self._publish(stamp)
            time.sleep(0.01)
        for topic in (self._velocity_topic, self._command_topic):
            topic.wait_for_all_acked(Duration(seconds=0.2))

    def _fill(self, result: Result) -> None:
        self._velocities.data = self._commands.velocity = self._ordered(result.velocity)
        self._commands.position = self._ordered(result.position)
        self._commands.effort = self._ordered(result.effort)
        if self._gain_topic is not None:
            self._gains.position = self._ordered(result.stiffness)
            self._gains.velocity = self._ordered(result.damping)

    def _ordered(self, values: Array) -> array[float]:
        return array("d", (values if self._order is None else values[self._order]).tobytes())

    def _publish(self, stamp: int) -> None:
        self._velocity_topic.publish(self._velocities)
        if not self._commands.position:  # no tick has run, so there are no angles to name
            return
        set_stamp(self._commands.header.stamp, stamp)
        if self._gain_topic is not None:
            self._gain_topic.publish(self._gains)  # first, to be there when the commands arrive
        self._command_topic.publish(self._commands)
