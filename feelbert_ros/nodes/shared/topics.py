"""What the nodes agree on about topics, and subscriptions that are read on demand."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Iterator
from typing import Any

from rclpy.callback_groups import MutuallyExclusiveCallbackGroup
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy
from rclpy.serialization import serialize_message

from feelbert_ros.nodes.shared.cdr import plain

# Hidden, and free to change: only Feelbert's own processes read them.
TELEMETRY = "_feelbert/telemetry"  # Float64MultiArray: a flattened `Telemetry`
TRUTH = "_feelbert/truth"  # Float64MultiArray: see `wire.TrueState`
TILTED_ODOM = "_feelbert/odom"  # Odometry: for the ideal plant, where `odom` is levelled
PROGRESS = "_feelbert/progress"  # String: see `wire.Progress`
FIXED_FRAMES = "_feelbert/frames"  # TransformStamped: as /tf_static, which the wheels cannot carry

# rmw_fastrtps 9.4.7, in Lyrical, misses a message that has a uint8[] in a raw take.
_TAKES_RAW_BYTES = os.environ.get("ROS_DISTRO", "jazzy") in ("humble", "iron", "jazzy", "kilted")


def latched(depth: int) -> Any:
    return QoSProfile(depth=depth, durability=DurabilityPolicy.TRANSIENT_LOCAL)


LATCHED = latched(1)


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


def _rclpy_core() -> Any:
    """rclpy's private extension, if it still has what `Mailbox` and `waiter.py` use of it."""
    needed = {
        "Subscription": ("take_message",),
        "WaitSet": ("clear_entities", "add_subscription", "add_service", "get_ready_entities"),
    }
    try:
        from rclpy.impl.implementation_singleton import rclpy_implementation as core
    except ImportError:
        return None
    parts = ((getattr(core, kind, None), name) for kind, names in needed.items() for name in names)
    return core if all(hasattr(*part) for part in parts) else None


CORE = _rclpy_core()


class Mailbox:
    """A subscription that never wakes the executor.

    A wake-up of rclpy's executor costs more than a whole tick, and it runs a timer before the
    messages that came with it. Taking them in the tick is cheaper, and gives the newest.
    Without `CORE`, the executor does deliver them, to `delivered`.
    """

    def __init__(self, node: Any, kind: type[Any], topic: str, qos: Any) -> None:
        self.delivered: deque[Any] = deque(maxlen=getattr(qos, "depth", qos))
        group = None if CORE is None else _unattended()
        subscription = node.create_subscription(
            kind, topic, lambda message: self.delivered.append(message), qos, callback_group=group
        )
        self.kind = kind
        self.topic: str = subscription.topic_name
        self.qos = subscription.qos_profile
        self.handle = subscription.handle
        self._depth = range(self.qos.depth)
        has_bytes = "sequence<uint8>" in kind.get_fields_and_field_types().values()
        self._raw = CORE is not None and (_TAKES_RAW_BYTES or not has_bytes)

    def take(self) -> Iterator[Any]:
        """The waiting messages, oldest first."""
        while self.delivered:
            yield self.delivered.popleft()
        for _ in () if CORE is None else self._depth:
            taken = self.handle.take_message(self.kind, False)
            if taken is None:
                return
            yield taken[0]

    def take_bytes(self) -> list[bytes]:
        """The same, for the readers of `cdr`."""
        if not self._raw:
            return [serialize_message(message) for message in self.take()]
        messages = []
        for _ in self._depth:
            taken = self.handle.take_message(self.kind, True)
            if taken is None:
                break
            messages.append(plain(taken[0], self.kind))
        return messages

    def take_next_bytes(self) -> bytes | None:
        """The oldest alone, of messages that are too large to take all at once."""
        if self._raw:
            taken = self.handle.take_message(self.kind, True)
            return None if taken is None else plain(taken[0], self.kind)
        message = next(self.take(), None)
        return None if message is None else serialize_message(message)
