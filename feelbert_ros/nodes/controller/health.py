"""The controller's state on /diagnostics and in the log."""

from __future__ import annotations

import time
from collections.abc import Iterable

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus, KeyValue

from feelbert_ros.nodes.shared.host import Host
from feelbert_ros.nodes.shared.topics import outlet

REPEAT = 0.9  # s; the next heartbeat makes it a second
LINGER = 1.1  # s for which a warning stays in the status
START = 20.0  # s for which waiting is usual, as the other nodes start
SHUT_DOWN = "the node has shut down"


class Health:
    """Publishes on a change of state or a new warning, and once a second besides."""

    def __init__(self, host: Host) -> None:
        self.hardware_id = ""
        self.state, self.reason = "waiting", "starting"
        self._host = host
        self._name = f"{host.node.get_namespace().rstrip('/')}/{host.node.get_name()}"
        self._warnings: dict[str, float] = {}
        self._sent, self._starting_until = 0.0, time.monotonic() + START
        self._topic = outlet(host.node, DiagnosticArray, "/diagnostics", 10)
        host.on_heartbeat.append(self._repeat)

    def report(self, state: str, reason: str) -> None:
        if (state, reason) == (self.state, self.reason):
            return
        self.state, self.reason = state, reason
        self._publish()
        if state != "waiting":
            self._starting_until = 0.0
        if state in ("waiting", "halted") and reason != SHUT_DOWN and not self._starting_until:
            self._host.warn(f"{state}: {reason}")
        else:
            self._host.log.info(f"{state}: {reason}")

    def warn(self, texts: Iterable[str]) -> None:
        for text in texts:
            known = text in self._warnings
            self._warnings[text] = time.monotonic()
            self._host.warn(text)
            if not known:
                self._publish()

    def _repeat(self) -> None:
        now = time.monotonic()
        if 0.0 < self._starting_until < now:
            self._starting_until = 0.0
            self._host.warn(f"still {self.state}: {self.reason}")
        if now - self._sent > REPEAT:
            self._warnings = {text: t for text, t in self._warnings.items() if now - t < LINGER}
            self._publish()

    def _publish(self) -> None:
        level = DiagnosticStatus.OK
        if self.state == "halted":
            level = DiagnosticStatus.ERROR
        elif self.state == "waiting" or self._warnings:
            level = DiagnosticStatus.WARN
        values = [("state", self.state), ("reason", self.reason)]
        values.append(("warnings", "\n".join(self._warnings)))
        status = DiagnosticStatus(
            level=level,
            name=self._name,
            message=f"{self.state}: {self.reason}",
            hardware_id=self.hardware_id,
            values=[KeyValue(key=key, value=value) for key, value in values],
        )
        message = DiagnosticArray(status=[status])
        message.header.stamp = self._host.node.get_clock().now().to_msg()
        self._topic.publish(message)
        self._sent = time.monotonic()
