"""The controller node's joint commands."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from rclpy.duration import Duration
from rclpy.utilities import get_rmw_implementation_identifier
from sensor_msgs.msg import JointState
from std_msgs.msg import Float64MultiArray
from trajectory_msgs.msg import JointTrajectory, JointTrajectoryPoint

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.text import suggest
from feelbert_ros.control.result import NUMBERS, Result, bytes_of, with_position, without
from feelbert_ros.control.topics import MOTOR_TOPICS
from feelbert_ros.core.act.motors.registry import MOTOR_KINDS
from feelbert_ros.nodes.shared.cdr import Stencil
from feelbert_ros.nodes.shared.topics import outlet
from feelbert_ros.nodes.shared.wire import stamped
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.transmission import Transmission

LAST_WORDS = 3  # a best-effort subscriber may lose one
DELIVERY = 0.2  # s for which they are given

Columns = Callable[[str], list[float]]  # an array of a `Result`, in the order of the names


def _array(name: str, stamp: int, names: list[str], column: Columns) -> Any:
    return Float64MultiArray(data=column(name))


def _trajectory(stamp: int, names: list[str], column: Columns) -> Any:
    """Without a stamp or a time, a trajectory controller takes the point as its target at once."""
    point = JointTrajectoryPoint(positions=column("position"))
    return JointTrajectory(joint_names=names, points=[point])


def _states(stamp: int, names: list[str], column: Columns) -> Any:
    return stamped(JointState(name=names, position=column("position")), stamp)


def _commands(stamp: int, names: list[str], column: Columns) -> Any:
    columns = {name: column(name) for name in ("position", "velocity", "effort")}
    return stamped(JointState(name=names, **columns), stamp)


def _gains(stamp: int, names: list[str], column: Columns) -> Any:
    message = JointState(name=names, position=column("stiffness"), velocity=column("damping"))
    return stamped(message, stamp)


# Each topic's message, as a `Stencil` takes it, and its depth.
TOPICS: dict[str, tuple[Callable[..., Any], int]] = {
    "joint_velocity_commands": (partial(_array, "velocity"), 1),
    "joint_position_commands": (partial(_array, "position"), 1),
    "joint_effort_commands": (partial(_array, "effort"), 1),
    "joint_trajectory": (_trajectory, 1),
    "joint_commands": (_commands, 10),
    "joint_gains": (_gains, 10),
    "joint_states": (_states, 10),
}


def order_of(joints: Sequence[str], legs: Sequence[str]) -> list[int]:
    """Where each name of the `joints` parameter is among the legs' joints."""
    for name in joints:
        if name not in legs:
            raise ValueError(f"'joints' has '{name}', which is no leg's; {suggest(name, legs)}")
        if joints.count(name) > 1:
            raise ValueError(f"'joints' has '{name}' twice")
    return [legs.index(name) for name in joints]


class JointOutputs:
    """A servo jumps to any angle that it is sent, so it gets none until the controller starts."""

    def __init__(
        self, node: Any, joints: Sequence[str], order: Sequence[int], config: Config
    ) -> None:
        def message(make: Callable[..., Any], stamp: int, numbers: Array) -> Any:
            result = Result(numbers.tobytes(), joints)
            return make(stamp, list(joints), lambda name: getattr(result, name)[order].tolist())

        self.started = False
        self.unheard = not config.joint_feedback  # so the legs are still where they started
        self._motor_topics = MOTOR_TOPICS[config.actuation]
        self._servos, self._names = MOTOR_KINDS[config.actuation].holds_angles, list(joints)
        self._stencils, self._publishers = {}, {}
        for topic in (*self._motor_topics, *["joint_states"] * (not config.joint_feedback)):
            make, depth = TOPICS[topic]
            stencil = self._stencils[topic] = Stencil(partial(message, make), NUMBERS)
            self._publishers[topic] = outlet(node, stencil.kind, topic, depth)
        self._last: Result | None = None
        transmission = Transmission.of(config)
        self._transmission = None if transmission.is_direct else transmission

    def missed_the_start(self) -> bool:
        """True once, if the first to listen has come after the controller began to move."""
        counts = (self._publishers[each].get_subscription_count() for each in self._motor_topics)
        self.unheard = not any(counts)
        missed, self.started = self.started and not self.unheard, self.started and self.unheard
        return missed

    def topics(self) -> list[str]:
        return [self._publishers[each].topic_name for each in self._motor_topics]

    def send(self, stamp: int, result: Result) -> None:
        self.started = self.started or result.state not in ("waiting", "halted")
        if self._servos and not self.started:  # a simulator still waits for an answer
            self._publishers["joint_commands"].publish(stamped(JointState(name=self._names), stamp))
            return
        for topic, publisher in self._publishers.items():
            if not self.unheard or topic == "joint_states":
                shown = self._in_joints(result) if topic == "joint_states" else result
                publisher.publish(self._stencils[topic].fill(stamp, bytes_of(shown)))
        self._last = result

    def _in_joints(self, result: Result) -> Result:
        """robot_state_publisher knows nothing of the motors' zeros."""
        if self._transmission is None:
            return result
        return with_position(result, self._transmission.joint_angles(result.position))

    def send_last(self, stamp: int, held: Result | None) -> None:
        """Zero velocity and zero effort, at the angles of `held` or else at the last ones."""
        last = held or self._last
        zeroed = self._publishers.keys() & {"joint_velocity_commands", "joint_effort_commands"}
        for _ in range(LAST_WORDS):
            if last is not None:
                self.send(stamp, without(last, "velocity", "effort"))
            else:  # no tick has run, so there are no angles to name
                for topic in zeroed:
                    self._publishers[topic].publish(Float64MultiArray(data=[0.0] * 12))
            time.sleep(0.01)
        for publisher in self._publishers.values():
            publisher.wait_for_all_acked(Duration(seconds=DELIVERY))
        if "zenoh" in get_rmw_implementation_identifier():  # which returns from that at once
            time.sleep(DELIVERY)
