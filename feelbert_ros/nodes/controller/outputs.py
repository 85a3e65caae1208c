"""The controller node's joint commands."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from rclpy.duration import Duration
from sensor_msgs.msg import JointState
from std_msgs.msg import Float64MultiArray

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.text import suggest
from feelbert_ros.control.result import NUMBERS, Result, bytes_of, without
from feelbert_ros.nodes.shared.cdr import Stencil
from feelbert_ros.nodes.shared.topics import outlet
from feelbert_ros.nodes.shared.wire import stamped

LAST_WORDS = 3  # a best-effort subscriber may lose one

Columns = Callable[[str], list[float]]  # an array of a `Result`, in the order of the names


def _velocities(stamp: int, names: list[str], column: Columns) -> Any:
    return Float64MultiArray(data=column("velocity"))


def _commands(stamp: int, names: list[str], column: Columns) -> Any:
    columns = {name: column(name) for name in ("position", "velocity", "effort")}
    return stamped(JointState(name=names, **columns), stamp)


def _gains(stamp: int, names: list[str], column: Columns) -> Any:
    message = JointState(name=names, position=column("stiffness"), velocity=column("damping"))
    return stamped(message, stamp)


# Each topic's message, as a `Stencil` takes it, and its depth.
TOPICS = {
    "joint_velocity_commands": (_velocities, 1),
    "joint_commands": (_commands, 10),
    "joint_gains": (_gains, 10),
}
# Each actuation's topics. What its motors take goes first, and gains before their commands.
SENT = {
    "velocity": ("joint_velocity_commands", "joint_commands"),
    "impedance": ("joint_gains", "joint_commands", "joint_velocity_commands"),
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
    def __init__(
        self, node: Any, joints: Sequence[str], order: Sequence[int], actuation: str
    ) -> None:
        def message(make: Callable[..., Any], stamp: int, numbers: Array) -> Any:
            result = Result(numbers.tobytes(), joints)
            return make(stamp, list(joints), lambda name: getattr(result, name)[order].tolist())

        self._outlets = {}
        for topic in SENT[actuation]:
            make, depth = TOPICS[topic]
            stencil = Stencil(partial(message, make), NUMBERS)
            self._outlets[topic] = (stencil, outlet(node, stencil.kind, topic, depth))
        self._last: Result | None = None

    def send(self, stamp: int, result: Result) -> None:
        numbers = bytes_of(result)
        for stencil, publisher in self._outlets.values():
            publisher.publish(stencil.fill(stamp, numbers))
        self._last = result

    def send_last(self, stamp: int, held: Result | None) -> None:
        """Zero velocity and no feed-forward, at the angles of `held` or else at the last ones."""
        last = held or self._last
        for _ in range(LAST_WORDS):
            if last is None:  # no tick has run, so there are no angles to name
                _, publisher = self._outlets["joint_velocity_commands"]
                publisher.publish(Float64MultiArray(data=[0.0] * 12))
            else:
                self.send(stamp, without(last, "velocity", "effort"))
            time.sleep(0.01)
        for _, publisher in self._outlets.values():
            publisher.wait_for_all_acked(Duration(seconds=0.2))
