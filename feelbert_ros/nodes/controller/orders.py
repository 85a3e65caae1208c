"""The subscriptions to `cmd_vel` and `body_pose`."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from geometry_msgs.msg import Pose, Twist, TwistStamped

from feelbert_ros.nodes.controller.readings import Orders
from feelbert_ros.nodes.shared import cdr
from feelbert_ros.nodes.shared.topics import Mailbox


class OrderInputs:
    def __init__(self, node: Any, orders: Orders, *, stamped: bool) -> None:
        self.orders, self._stamped = orders, stamped
        self.cmd_vel = Mailbox(node, TwistStamped if stamped else Twist, "cmd_vel", 10)
        self._routes: dict[Mailbox, Callable[[bytes, float], None]] = {
            self.cmd_vel: self._on_cmd_vel,
            Mailbox(node, Pose, "body_pose", 10): self._on_body_pose,
        }
        self.mailboxes = tuple(self._routes)

    def read(self, now: float) -> list[str]:
        """Take what has come in, and say what had to be ignored."""
        ignored = []
        for mailbox, handle in self._routes.items():
            for data in mailbox.take_bytes():
                try:
                    handle(data, now)
                except ValueError as error:
                    ignored.append(f"a message on {mailbox.topic} was ignored: {error}")
        return ignored

    def forget_speeds(self) -> None:
        self.cmd_vel.take_bytes()
        self.orders.forget_speeds()

    def _on_cmd_vel(self, data: bytes, now: float) -> None:
        twist = cdr.read_framed(data, 6)[1] if self._stamped else cdr.read_numbers(data, 6)
        self.orders.put_speeds(twist[0], twist[1], twist[5], now)

    def _on_body_pose(self, data: bytes, now: float) -> None:
        _, _, rise, x, y, z, w = cdr.read_numbers(data, 7)
        self.orders.put_posture(rise, (x, y, z, w))
