"""A page that shows a run: the scene, a status and the plots."""

from __future__ import annotations

import html
import math
import time
from collections.abc import Sequence

import viser

from feelbert_ros.control.telemetry import Telemetry
from feelbert_ros.plants.plant import Truth
from feelbert_ros.robot.robot import Robot, anatomy_of, description_of
from feelbert_ros.settings.config import Config
from feelbert_ros.viewer.charts import GREY, ORANGE, Charts
from feelbert_ros.viewer.history import SPAN, History
from feelbert_ros.viewer.stage import Stage

CHART_PERIOD = 0.1  # s


class View:
    """`timed` says whether the history will hold tick times."""

    def __init__(
        self, server: viser.ViserServer, robot: Robot, config: Config, *, timed: bool
    ) -> None:
        self._server, gui = server, server.gui
        anatomy = anatomy_of(robot, config)
        self.stage = Stage(server, description_of(robot, config), anatomy)
        gui.set_panel_label(f"Feelbert · {anatomy.name}")
        gui.main_panel.dock_right()
        gui.main_panel.set_width(320)
        self._status = gui.add_html("")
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

    def say(self, headline: str, warnings: Sequence[str] = (), truth: Truth | None = None) -> None:
        """Its height is fixed, so that a warning does not move the controls under the pointer."""
        place = ""
        if truth is not None:
            x, y, *_, yaw = (truth.pose.round(2) + 0.0).tolist()
            place = f"x {x:.2f} m · y {y:.2f} m · heading {round(math.degrees(yaw))}°"
        self._status.content = (
            '<div role="status" style="height:84px;overflow:auto;padding:2px 12px;font-size:12px">'
            f'<div style="font-size:17px;font-weight:600">{html.escape(headline)}</div>'
            f'<div style="color:{GREY};font-variant-numeric:tabular-nums">{place}</div>'
            f'<div style="color:{ORANGE}">{html.escape("; ".join(warnings))}</div></div>'
        )

    def show(
        self,
        now: float,
        truth: Truth,
        telemetry: Telemetry | None,
        history: History,
        status: tuple[str, Sequence[str]],
    ) -> None:
        """Draw the run at its time `now`. With no page open, only keep the paths."""
        watched, overlaid = self.watched, self._overlaid.value
        if telemetry is not None and not (watched and overlaid):
            self.stage.marks.follow(telemetry, truth.pose)
        if not watched:
            return
        self.stage.draw(now, truth, telemetry if overlaid else None)
        if time.monotonic() - self._charted >= CHART_PERIOD:
            self._charted = time.monotonic()
            self._charts.draw(history.traces())
            self._legend.content = _legend(self.stage.marks.colours)
            self.say(*status, truth)


def _legend(colours: dict[str, tuple[int, int, int]]) -> str:
    keys = (
        f'<div><span style="color:rgb{colour}">●</span> '
        f"{name.replace('_', ' ').replace('zmp', 'ZMP')}</div>"
        for name, colour in colours.items()
    )
    return f'<div style="columns:2;padding:0 12px 8px;font-size:11px">{"".join(keys)}</div>'
