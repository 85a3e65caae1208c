"""Publishes all six commands, for the nodes that drive the controller."""

from __future__ import annotations

from typing import Any

from geometry_msgs.msg import Pose, Twist, TwistStamped
from rclpy.duration import Duration

from feelbert_ros.common.frames import quaternion_of
from feelbert_ros.nodes.shared.wire import set_xyzw


class CommandOutputs:
    def __init__(self, node: Any, stamped: bool, frame: str) -> None:
        self._clock = node.get_clock()
        self._twist, self._pose = Twist(), Pose()
        self._stamped = TwistStamped(twist=self._twist) if stamped else None
        if self._stamped is not None:
            self._stamped.header.frame_id = frame
        self._cmd_vel = node.create_publisher(TwistStamped if stamped else Twist, "cmd_vel", 10)
        self._body_pose = node.create_publisher(Pose, "body_pose", 10)
        self._greeted = False

    def heard(self) -> bool:
        """Whether a stop, which it sends once for the purpose, has reached every subscriber.

        A count is not enough: a subscriber may find a publisher well after it was itself found.
        """
        topics = (self._cmd_vel, self._body_pose)
        if not all(topic.get_subscription_count() for topic in topics):
            return False
        if not self._greeted:
            self._greeted = True
            self.send()
        return all(topic.wait_for_all_acked(Duration()) for topic in topics)

    def send(
        self,
        vx: float = 0.0,
        vy: float = 0.0,
        yaw_rate: float = 0.0,
        rise: float = 0.0,
        roll: float = 0.0,
        pitch: float = 0.0,
    ) -> None:
        """`rise` is the height over the standing one."""
        self._twist.linear.x, self._twist.linear.y, self._twist.angular.z = vx, vy, yaw_rate
        if self._stamped is not None:
            self._stamped.header.stamp = self._clock.now().to_msg()
        self._cmd_vel.publish(self._twist if self._stamped is None else self._stamped)
        self._pose.position.z = rise
        set_xyzw(self._pose.orientation, quaternion_of(roll, pitch, 0.0))
        self._body_pose.publish(self._pose)
