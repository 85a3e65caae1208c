"""The teleop node: `joy` to `cmd_vel` and `body_pose`."""

from __future__ import annotations

import time
from typing import Any

from sensor_msgs.msg import Joy

from feelbert_ros.nodes.shared.commands import CommandOutputs
from feelbert_ros.nodes.shared.host import Host
from feelbert_ros.nodes.shared.parameters import Parameters
from feelbert_ros.nodes.shared.topics import best_effort
from feelbert_ros.nodes.teleop.pad import Sticks, read_pad
from feelbert_ros.settings.nodes import TeleopSettings

SILENT = (
    "the pad has gone silent for joy_timeout: stopping. If it is still connected, give "
    "game_controller_node deadzone:=0.0, and feelbert_teleop deadzone:=0.05 in its place"
)


class TeleopNode:
    """On release it sends one stop and falls silent, so that another source can drive."""

    def __init__(self, host: Host) -> None:
        scales = ("forward", "sideways", "yaw", "height", "roll", "pitch")
        self._host = host
        self._parameters = Parameters(
            host.node, TeleopSettings, live=[f"{name}_scale" for name in scales]
        )
        settings = self._parameters.settings
        frame = settings.frame_prefix + "base_footprint"
        self._commands = CommandOutputs(host.node, settings.enable_stamped_cmd_vel, frame)
        self._held: float | None = None  # when the dead-man button was last seen down
        self._sticks = Sticks()
        host.node.create_subscription(Joy, "joy", self._on_joy, best_effort(10))
        host.on_heartbeat.append(self._check)
        host.on_close.append(self._release)

    def _on_joy(self, message: Any) -> None:
        sticks: Sticks | None = None
        try:
            sticks = read_pad(message.axes, message.buttons, self._parameters.settings)
        except ValueError as error:
            self._host.warn(str(error))
        if sticks is None:
            self._release()
        else:
            self._held, self._sticks = time.monotonic(), sticks
            self._commands.send(*sticks)

    def _check(self) -> None:
        """A driver may be silent while the sticks are still, for longer than `cmd_vel` may."""
        if self._held is None:
            return
        if time.monotonic() - self._held > self._parameters.settings.joy_timeout:
            self._host.warn(SILENT)
            self._release()
        else:
            self._commands.send(*self._sticks)

    def _release(self) -> None:
        if self._held is not None:
            self._held = None
            self._commands.send()
