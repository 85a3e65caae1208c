"""What the nodes agree on about topics, and subscriptions that are read on demand."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from rclpy.callback_groups import MutuallyExclusiveCallbackGroup
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy

from feelbert_ros.nodes.shared.cdr import plain

# Hidden, and free to change: only Feelbert's own processes read them.
TELEMETRY = "_feelbert/telemetry"  # Float64MultiArray: a flattened `Telemetry`
TRUTH = "_feelbert/truth"  # Float64MultiArray: see `wire.TrueState`
TILTED_ODOM = "_feelbert/odom"  # Odometry: for the ideal plant, where `odom` is levelled
PROGRESS = "_feelbert/progress"  # String: see `wire.Progress`

LATCHED = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)


def best_effort(depth: int) -> Any:
    return QoSProfile(depth=depth, reliability=ReliabilityPolicy.BEST_EFFORT)


def _unattended() -> Any:
    """A callback group that is busy for ever, so that an executor passes over what is in it."""
    group = MutuallyExclusiveCallbackGroup()
    group.add_entity(group)
    group.beginning_execution(group)
    return group


def outlet(node: Any, kind: type, topic: str, qos: Any) -> Any:
    """A publisher whose QoS events add nothing to each wait of the executor."""
    return node.create_publisher(kind, topic, qos, callback_group=_unattended())


class Mailbox:
    """A subscription that never wakes the executor.

    A wake-up of rclpy's executor costs more than a whole tick, and it runs a timer before the
    messages that came with it. Taking them in the tick is cheaper, and gives the newest.
    """

    def __init__(self, node: Any, kind: type, topic: str, qos: Any) -> None:
        subscription = node.create_subscription(
            kind, topic, lambda message: None, qos, callback_group=_unattended()
        )
        self.kind = kind
        self.topic: str = subscription.topic_name
        self.qos = subscription.qos_profile
        self.handle = subscription.handle
        self._depth = range(self.qos.depth)

    def take(self) -> Iterator[Any]:
        """The waiting messages, oldest first."""
        for _ in self._depth:
            taken = self.handle.take_message(self.kind, False)
            if taken is None:
                return
            yield taken[0]

    def take_bytes(self) -> list[bytes]:
        """The same, for the readers of `cdr`."""
        messages = []
        for _ in self._depth:
            taken = self.handle.take_message(self.kind, True)
            if taken is None:
                break
            messages.append(plain(taken[0], self.kind))
        return messages
