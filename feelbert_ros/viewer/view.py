"""A page that shows a run: the scene, a status and the plots."""

from __future__ import annotations

import math
import time
from collections.abc import Sequence

import numpy as np
import viser

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.frames import matrix_of
from feelbert_ros.common.geometry import moved
from feelbert_ros.control.seeing import Seen
from feelbert_ros.control.telemetry import Telemetry
from feelbert_ros.plants.plant import Truth
from feelbert_ros.robot.robot import Robot, anatomy_of, description_of
from feelbert_ros.settings.config import Config
from feelbert_ros.viewer.history import SPAN, History
from feelbert_ros.viewer.panel.charts import Charts
from feelbert_ros.viewer.panel.page import Pages
from feelbert_ros.viewer.panel.texts import legend_html, status_html
from feelbert_ros.viewer.runs import Run
from feelbert_ros.viewer.scene.camera import CHASE, OVERVIEW, Cameras
from feelbert_ros.viewer.scene.heights import LEGEND
from feelbert_ros.viewer.stage import Stage
from feelbert_ros.viewer.status import Status

CHART_PERIOD = 0.1  # s
MARGIN = 0.9  # leg lengths around the course, for the robot itself
WIDER = 1.4


class View:
    """`timed` says whether the history will hold tick times."""

    def __init__(
        self, server: viser.ViserServer, robot: Robot, config: Config, *, timed: bool
    ) -> None:
        self._server, gui = server, server.gui
        anatomy = anatomy_of(robot, config)
        self.stage = Stage(server, description_of(robot, config), anatomy)
        self._size = anatomy.leg_length
        self.cameras, self._pages = Cameras(server, self._size), Pages(server)
        gui.set_panel_label(f"Feelbert · {anatomy.name}")
        gui.main_panel.dock_right()
        gui.main_panel.set_width(320)
        panel = gui.add_panel()
        with panel.add_tab(f"The last {SPAN:.0f} seconds"):
            self._charts = Charts(gui, timed=timed)
            self._overlaid = gui.add_checkbox("Overlays", True)
            self._legend = gui.add_html("")
        panel.dock_left()
        panel.set_width(310)
        self._charted = -math.inf

    @property
    def watched(self) -> bool:
        return bool(self._server.get_clients())

    def say(self, status: Status, truth: Truth | None = None) -> None:
        self._pages.say(status_html(status, truth))

    def show(
        self,
        now: float,
        truth: Truth,
        telemetry: Telemetry | None,
        history: History,
        status: Status,
        runs: Sequence[Run] = (),
        seen: Seen | None = None,
    ) -> None:
        """Draw the robot at its time `now`. With no page open, only keep the paths.

        Given `runs`, the camera leaves the robot, and takes in the whole course of the last.
        """
        watched, overlaid, stage = self.watched, self._overlaid.value, self.stage
        if telemetry is not None and not (watched and overlaid):
            stage.marks.follow(telemetry, truth.pose)
        if not watched:
            return
        fixed, radius = self._overview(runs[-1]) if runs else (None, 0.0)
        self.cameras.show(*((OVERVIEW, radius) if runs else (CHASE, self._size)))
        stage.marks.with_paths = not runs
        stage.draw(now, truth, telemetry if overlaid else None, fixed)
        if time.monotonic() - self._charted >= CHART_PERIOD:
            self._charted = time.monotonic()
            if runs:
                stage.trails.draw(runs, stage.ground_under(runs[-1].origin))
            else:
                stage.trails.hide()
            if seen is None or telemetry is None or runs or not overlaid:
                stage.heights.hide()
            else:
                with self._server.atomic():
                    stage.heights.draw(seen, telemetry.pose, truth.pose)
            self._charts.draw(history.traces())
            self._legend.content = legend_html(stage.marks.colours | (LEGEND if seen else {}))
            self.say(status, truth)

    def _overview(self, run: Run) -> tuple[tuple[Array, float], float]:
        """The course's middle and heading, and a radius that grows in steps if the run strays."""
        middle = 0.5 * (run.plan.min(axis=0) + run.plan.max(axis=0))
        radius = float(np.linalg.norm(run.plan - middle, axis=1).max()) + MARGIN * self._size
        farthest = np.linalg.norm(np.reshape(run.path, (-1, 2)) - middle, axis=1).max(initial=0.0)
        while radius < farthest:
            radius *= WIDER
        x, y, *_, yaw = run.origin.tolist()
        start = matrix_of(np.array([x, y, self.stage.ground_under(run.origin), 0.0, 0.0, yaw]))
        return (moved(start, np.array([*middle, 0.0])), yaw), radius
