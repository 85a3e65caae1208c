"""The live plots: wanted and actual speed, the gait diagram and the tick time."""

from __future__ import annotations

from typing import Any

import numpy as np
import viser

from feelbert_ros.robot.anatomy import LEG_NAMES
from feelbert_ros.viewer.history import SPAN, Traces, stances

BLUE, ORANGE, GREEN, GREY = "#58a6ff", "#f0a04b", "#56d364", "#9aa4b2"
AXIS = {"font": "10px sans-serif", "size": 42, "space": 15, "gap": 3, "ticks": {"show": False}}
LOGARITHMIC = {"distr": 3, "range": (1.0, 10000.0)}
SPEEDS = (("forward", BLUE), ("left", ORANGE))


class Charts:
    """Adds itself to the container that is open."""

    def __init__(self, gui: viser.GuiApi, *, timed: bool) -> None:
        keys = " ".join(_key(name, colour) for name, colour in SPEEDS)
        gui.add_html(_title("Speed, m/s", f"{keys} · wanted is dashed"))
        self._speed = _add_plot(gui, [*_pair(BLUE), *_pair(ORANGE)], 100, _at_least(0.2))
        gui.add_html(_title("Yaw rate, rad/s", ""))
        self._turn = _add_plot(gui, _pair(GREEN), 75, _at_least(0.4))
        gui.add_html(_title("Gait", "feet on the ground"))
        self._gait = gui.add_html("")
        self._tick_title = gui.add_html("", visible=timed)
        self._tick = _add_plot(gui, [{"stroke": GREY, "width": 1}], 80, LOGARITHMIC)
        self._tick.visible = timed

    def draw(self, traces: Traces) -> None:
        if len(traces.times) < 2:
            return
        times, wanted, actual = traces.times, traces.wanted.T, traces.actual.T
        self._speed.data = (times, wanted[0], actual[0], wanted[1], actual[1])
        self._turn.data = (times, wanted[2], actual[2])
        self._gait.content = gait_diagram(traces)
        if self._tick.visible:
            micros = 1e6 * traces.tick_times
            self._tick_title.content = _title("Tick time, µs", f"median {np.median(micros):.0f}")
            self._tick.data = (times, micros)


def gait_diagram(traces: Traces) -> str:
    """An SVG with a row for each foot, and a bar for each of its spells on the ground."""
    left, width, row = 40.0, 250.0, 15.0
    parts = []
    for leg, name in enumerate(LEG_NAMES):
        top, colour = leg * row, BLUE if name in ("FL", "RR") else ORANGE
        parts.append(f'<text x="14" y="{top + 10}" fill="{GREY}" font-size="11">{name}</text>')
        for start, end in stances(traces.times, traces.contacts[:, leg]):
            x, length = left + width * (1.0 + start / SPAN), width * (end - start) / SPAN
            box = f'x="{x:.1f}" y="{top + 1}" width="{length:.1f}" height="{row - 4}"'
            parts.append(f'<rect {box} fill="{colour}"/>')
    return f'<svg aria-label="Gait diagram" viewBox="0 0 304 {4 * row + 6}">{"".join(parts)}</svg>'


def _key(name: str, colour: str) -> str:
    return f'<span style="color:{colour}">{name}</span>'


def _title(title: str, note: str) -> str:
    return (
        '<div style="display:flex;justify-content:space-between;padding:4px 12px;font-size:12px">'
        f'<b>{title}</b><span style="color:{GREY}">{note}</span></div>'
    )


def _pair(colour: str) -> list[dict[str, Any]]:
    return [{"stroke": colour, "width": 1, "dash": (4, 3)}, {"stroke": colour, "width": 1.5}]


def _at_least(limit: float) -> dict[str, Any]:
    """A scale that spans ±`limit`, and grows beyond it with the data."""
    low, high = ({"soft": end, "mode": 1, "pad": 0.05} for end in (-limit, limit))
    return {"range": {"min": low, "max": high}}


def _add_plot(
    gui: viser.GuiApi, lines: list[dict[str, Any]], height: int, scale: dict[str, Any]
) -> viser.GuiUplotHandle:
    options: dict[str, Any] = {
        "series": ({}, *({**line, "points": {"show": False}} for line in lines)),
        "scales": {
            "x": {"time": False, "auto": False, "range": (-SPAN, 0.0)},
            "y": scale,
        },
        "axes": ({"show": False}, AXIS),
        "legend": {"show": False},
        "cursor": {"show": False},
    }
    empty = (np.array([-SPAN, 0.0]), *[np.full(2, np.nan)] * len(lines))
    return gui.add_uplot(empty, height=height, padding=(8, 8, 8, 0), **options)
