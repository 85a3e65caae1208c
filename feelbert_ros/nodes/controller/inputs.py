"""The controller node's subscriptions."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from geometry_msgs.msg import Pose, Twist, TwistStamped
from rclpy.qos import ReliabilityPolicy
from sensor_msgs.msg import Imu as ImuMessage
from sensor_msgs.msg import JointState
from std_msgs.msg import UInt8MultiArray

from feelbert_ros.control.messages import Imu
from feelbert_ros.nodes.controller.readings import Joints, Latest, Orders
from feelbert_ros.nodes.shared.topics import Mailbox, best_effort
from feelbert_ros.nodes.shared.wire import xyz_of, xyzw_of

JOINT_QUEUE = 32  # a tick's worth from several publishers, each at up to 1 kHz


class Inputs:
    def __init__(
        self, node: Any, joint_names: Sequence[str], stand_height: float, stamped: bool
    ) -> None:
        self.orders = Orders(stand_height)
        self.joints = Joints(joint_names)
        self.contacts: Latest[list[bool]] = Latest()
        self.imu: Latest[Imu] = Latest()
        self._node = node
        self._stamped = stamped
        self._cmd_vel = Mailbox(node, TwistStamped if stamped else Twist, "cmd_vel", 10)
        self._joint_states = Mailbox(node, JointState, "joint_states", best_effort(JOINT_QUEUE))
        self._foot_contacts = Mailbox(node, UInt8MultiArray, "foot_contacts", best_effort(1))
        self._imu_data = Mailbox(node, ImuMessage, "imu/data", best_effort(1))
        self._routes: dict[Mailbox, Callable[[Any, float], None]] = {
            self._cmd_vel: self._on_cmd_vel,
            Mailbox(node, Pose, "body_pose", 10): self._on_body_pose,
            self._joint_states: self._on_joint_states,
            self._foot_contacts: self._on_foot_contacts,
            self._imu_data: self._on_imu,
        }

    def read(self, now: float) -> list[str]:
        """Take what has come in, and say what had to be ignored."""
        ignored = []
        for mailbox, handle in self._routes.items():
            for message in mailbox.take():
                try:
                    handle(message, now)
                except ValueError as error:
                    ignored.append(f"a message on {mailbox.topic} was ignored: {error}")
        return ignored

    def forget_speeds(self) -> None:
        for _ in self._cmd_vel.take():
            pass
        self.orders.forget_speeds()

    def missing_joints(self, now: float) -> str | None:
        return self.joints.absence(self._joint_states.topic, now)

    def faults(self, now: float) -> Iterator[str]:
        """Sensors that have gone quiet, and publishers whose messages can never arrive."""
        for sensor, mailbox in ((self.contacts, self._foot_contacts), (self.imu, self._imu_data)):
            if sensor.lost(now):
                yield f"{mailbox.topic} has stopped; going on without it"
        for mailbox in self._routes:
            for publisher in self._node.get_publishers_info_by_topic(mailbox.topic):
                yield from self._mismatch(mailbox, publisher)

    def _mismatch(self, mailbox: Mailbox, publisher: Any) -> Iterator[str]:
        sent, taken = publisher.topic_type.rpartition("/")[2], mailbox.kind.__name__
        if sent != taken:
            text = f"{sent} is published on {mailbox.topic}, where the controller takes {taken}"
            if mailbox is self._cmd_vel and sent in ("Twist", "TwistStamped"):
                text += f": set enable_stamped_cmd_vel:={str(not self._stamped).lower()}"
            yield text
        elif (
            publisher.qos_profile.reliability == ReliabilityPolicy.BEST_EFFORT
            and mailbox.qos.reliability == ReliabilityPolicy.RELIABLE
        ):
            yield f"{mailbox.topic} has a best-effort publisher, which must be reliable to be heard"

    def _on_cmd_vel(self, message: Any, now: float) -> None:
        twist = message.twist if self._stamped else message
        self.orders.put_speeds(twist.linear.x, twist.linear.y, twist.angular.z, now)

    def _on_body_pose(self, message: Any, now: float) -> None:
        self.orders.put_posture(message.position.z, xyzw_of(message.orientation))

    def _on_joint_states(self, message: Any, now: float) -> None:
        self.joints.put(message.name, message.position, message.velocity, now)

    def _on_foot_contacts(self, message: Any, now: float) -> None:
        if len(message.data) != 4:
            raise ValueError(f"it has {len(message.data)} flags, not 4")
        self.contacts.put([flag != 0 for flag in message.data], now)

    def _on_imu(self, message: Any, now: float) -> None:
        if message.orientation_covariance[0] == -1.0:
            raise ValueError("it has no orientation; pass it through an attitude filter")
        spin, thrust = xyz_of(message.angular_velocity), xyz_of(message.linear_acceleration)
        self.imu.put(Imu(xyzw_of(message.orientation), spin, thrust), now)
