"""What the ROS graph says of those who publish to the controller."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from typing import Any

from rclpy.qos import ReliabilityPolicy

from feelbert_ros.nodes.shared.topics import Mailbox


class Publishers:
    """A look at the graph is slow, so each call takes one topic."""

    def __init__(self, node: Any, mailboxes: Sequence[Mailbox], cmd_vel: Mailbox) -> None:
        self._look_up = node.get_publishers_info_by_topic
        self._turns = itertools.cycle(mailboxes)
        self._cmd_vel = cmd_vel
        self._faults: dict[Mailbox, list[str]] = {}
        self._drivers: set[bytes] = set()

    def faults(self) -> list[str]:
        """Publishers whose messages can never arrive."""
        mailbox = next(self._turns)
        found = self._look_up(mailbox.topic)
        self._faults[mailbox] = [text for each in found for text in _mismatch(mailbox, each)]
        return [text for texts in self._faults.values() for text in texts]

    def driver_has_left(self) -> bool:
        """Since the last call. `ros2 topic pub --once` leaves by design, and does not count."""
        before = self._drivers
        self._drivers = {
            bytes(each.endpoint_gid)
            for each in self._look_up(self._cmd_vel.topic)
            if not each.node_name.startswith(("_ros2cli", "_NODE_NAME_UNKNOWN_"))
        }
        return bool(before - self._drivers)


def _mismatch(mailbox: Mailbox, publisher: Any) -> Iterator[str]:
    sent, taken = publisher.topic_type.rpartition("/")[2], mailbox.kind.__name__
    if sent != taken:
        text = f"{sent} is published on {mailbox.topic}, where the controller takes {taken}"
        if {sent, taken} == {"Twist", "TwistStamped"}:
            text += f": set enable_stamped_cmd_vel:={str(taken == 'Twist').lower()}"
        yield text
    elif (
        publisher.qos_profile.reliability == ReliabilityPolicy.BEST_EFFORT
        and mailbox.qos.reliability == ReliabilityPolicy.RELIABLE
    ):
        yield f"{mailbox.topic} has a best-effort publisher, which must be reliable to be heard"
