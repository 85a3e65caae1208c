"""The view of a course that other processes walk. It has no controls."""

from __future__ import annotations

from collections.abc import Sequence

import viser

from feelbert_ros.control.telemetry import Telemetry
from feelbert_ros.course.follower import course_for
from feelbert_ros.plants.plant import Truth
from feelbert_ros.robot.robot import Robot, anatomy_of
from feelbert_ros.settings.config import Config
from feelbert_ros.viewer.history import History
from feelbert_ros.viewer.runs import Run
from feelbert_ros.viewer.status import Status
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
        anatomy = anatomy_of(robot, config)
        self._course = course_for(speed, anatomy, config, open_loop)
        self._run = Run(self._course, anatomy)
        self._history = History()
        self._view = View(server, robot, config, timed=False)
        self._view.say(Status("Starting the nodes"))
        server.gui.add_markdown(
            "<small>Three ROS 2 nodes walk the paper's course. "
            "To take the controls yourself, run `feelbert drive`.</small>"
        )

    def show(self, states: Sequence[tuple[float, Truth]], telemetry: Telemetry | None) -> None:
        """`states` are those since the last call, each with its time on the course."""
        if not states:
            return
        for now, truth in states:
            command = self._course.command(now - self._period)
            self._history.add(now, command, truth)
            if now > self._run.time and not self._run.verdict:
                self._run.add(now, command, truth, truth.fallen)
        self._view.show(now, truth, telemetry, self._history, self._run.status(), [self._run])
