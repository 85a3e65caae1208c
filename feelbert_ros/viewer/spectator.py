"""The view of a course that other processes walk. It has no controls."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import viser

from feelbert_ros.control.telemetry import Telemetry
from feelbert_ros.course.follower import course_for
from feelbert_ros.plants.plant import Truth
from feelbert_ros.robot.robot import Robot, anatomy_of
from feelbert_ros.settings.config import Config
from feelbert_ros.viewer.history import History
from feelbert_ros.viewer.view import View


class Spectator:
    def __init__(
        self,
        server: viser.ViserServer,
        robot: Robot,
        config: Config,
        speed: str,
        open_loop: bool = False,
    ) -> None:
        self._period = 1.0 / config.rate
        self._course = course_for(speed, anatomy_of(robot, config), config, open_loop)
        self._history = History()
        self._view = View(server, robot, config, timed=False)
        self._view.say("Starting the nodes")
        self._progress: Any = server.gui.add_progress_bar(0.0)
        server.gui.add_markdown(
            "<small>Three ROS 2 nodes walk the paper's course. "
            "To take the controls yourself, run `feelbert drive`.</small>"
        )

    def show(self, states: Sequence[tuple[float, Truth]], telemetry: Telemetry | None) -> None:
        """`states` are those since the last call, each with its time on the course."""
        if not states:
            return
        for now, truth in states:
            self._history.add(now, self._course.command(now - self._period), truth)
        headline = "Fallen" if truth.fallen else f"Course: {self._course.segment(now)}"
        self._view.show(now, truth, telemetry, self._history, (headline, ()))
        self._progress.value = round(min(max(100.0 * now / self._course.duration, 0.0), 100.0))
