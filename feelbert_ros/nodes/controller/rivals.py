"""Notices another controller node of its namespace that commands the same motors."""

from __future__ import annotations

import secrets
import time
from collections.abc import Sequence
from typing import Any

from std_msgs.msg import String

from feelbert_ros.nodes.shared.topics import Mailbox, best_effort, outlet

TOPIC, PERIOD = "_feelbert/controllers", 0.5  # s


class Rivals:
    """Each says which topics it commands. The ROS graph would still list one that was killed."""

    def __init__(self, node: Any, topics: Sequence[str]) -> None:
        self._id, self._topics, self._said = secrets.token_hex(8), list(topics), 0.0
        self._claim = String(data=" ".join([self._id, node.get_fully_qualified_name(), *topics]))
        self._mailbox = Mailbox(node, String, TOPIC, best_effort(32))
        self._publisher = outlet(node, String, TOPIC, best_effort(1))

    def faults(self) -> list[str]:
        if (now := time.monotonic()) - self._said > PERIOD:
            self._said = now
            self._publisher.publish(self._claim)
        claims = (message.data.split() for message in self._mailbox.take())
        return [
            f"a second controller, {claim[1]}, also commands {shared[0]}: end one of the two"
            for claim in claims
            if claim[:1] != [self._id] and (shared := [t for t in self._topics if t in claim[2:]])
        ]
