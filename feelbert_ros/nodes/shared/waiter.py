"""A lighter wait than the executor's, for the nodes that turn on each tick."""

from __future__ import annotations

import time

from feelbert_ros.nodes.shared.host import HEARTBEAT, Host
from feelbert_ros.nodes.shared.topics import CORE, Mailbox
from feelbert_ros.nodes.shared.wire import SECOND


class _Waiter:
    """Sleeps until one of `mailboxes` has a message, the ROS clock moves, or a service is called.

    The executor builds a new wait set and a coroutine for each wake-up, and runs what is ready in
    an order of its own.
    """

    def __init__(self, host: Host, *mailboxes: Mailbox) -> None:
        node = host.node
        self._host = host
        self._others = [s for s in node.subscriptions if s.callback_group.can_execute(s)]  # /clock
        self._subscriptions = [each.handle for each in (*self._others, *mailboxes)]
        self._services = [service.handle for service in node.services]
        sizes = (len(self._subscriptions), 0, 0, 0, len(self._services), 0)
        self._set = CORE.WaitSet(*sizes, node.context.handle)

    def wait(self, seconds: float = HEARTBEAT) -> None:
        waits = self._set
        waits.clear_entities()
        for handle in self._subscriptions:
            waits.add_subscription(handle)
        for handle in self._services:
            waits.add_service(handle)
        waits.wait(round(min(max(seconds, 0.0), HEARTBEAT) * SECOND))
        for subscription in self._others:
            if taken := subscription.handle.take_message(subscription.msg_type, False):
                subscription.callback(taken[0])

    def serve(self) -> None:
        """Answer a service that the last wait found called."""
        if self._set.get_ready_entities("service"):
            self._host.executor.spin_once(timeout_sec=0.0)


class _PublicWaiter:
    """The same through the executor, for an rclpy whose private parts have changed."""

    def __init__(self, host: Host, *mailboxes: Mailbox) -> None:
        self._host, self._mailboxes = host, mailboxes
        self._simulated = host.node.get_parameter("use_sim_time").value

    def wait(self, seconds: float = HEARTBEAT) -> None:
        end, before = time.monotonic() + min(seconds, HEARTBEAT), self._clock()
        while (left := end - time.monotonic()) > 0.0 and self._clock() == before:
            if any(each.delivered for each in self._mailboxes):
                break
            self._host.executor.spin_once(timeout_sec=left)
        for _ in list(self._host.node.subscriptions):  # what else came at the same time
            self._host.executor.spin_once(timeout_sec=0.0)

    def serve(self) -> None:
        """`wait` has."""

    def _clock(self) -> int:
        return int(self._host.node.get_clock().now().nanoseconds) if self._simulated else 0


def waiter_for(host: Host, *mailboxes: Mailbox) -> _Waiter | _PublicWaiter:
    """Call it once the node has all its services and subscriptions."""
    return (_PublicWaiter if CORE is None else _Waiter)(host, *mailboxes)
