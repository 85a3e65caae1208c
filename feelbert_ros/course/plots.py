"""The paper's plots of a run, and a gait diagram."""

from __future__ import annotations

import json
import os
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from feelbert_ros.common.arrays import Array
from feelbert_ros.course.log import Log
from feelbert_ros.course.score import Score
from feelbert_ros.robot.anatomy import LEG_NAMES

WANTED, ACTUAL = "tab:green", "tab:red"
GAIT_ROWS = 4


def write_report(log: Log, score: Score, folder: str | os.PathLike[str]) -> list[Path]:
    """Write five PNG files and score.json into `folder`, and return their paths."""
    times, wanted, actual = log.times, log.references, log.poses
    figures = {
        "path": _path(wanted, actual),
        "position": _tracks(times, wanted[:, :3], actual[:, :3], ("x (m)", "y (m)", "z (m)")),
        "attitude": _tracks(
            times, wanted[:, 3:], actual[:, 3:], ("roll (rad)", "pitch (rad)", "yaw (rad)")
        ),
        "velocities": _tracks(
            times,
            log.wanted_speeds,
            log.speeds,
            ("forward (m/s)", "sideways (m/s)", "yaw rate (rad/s)"),
        ),
        "gait": _gait(log),
    }
    Path(folder).mkdir(parents=True, exist_ok=True)
    paths = [Path(folder) / f"{name}.png" for name in figures]
    for path, figure in zip(paths, figures.values(), strict=True):
        figure.savefig(path, dpi=110)
    summary = Path(folder) / "score.json"
    summary.write_text(json.dumps(score.as_dict(), indent=2) + "\n")
    return [*paths, summary]


def _path(wanted: Array, actual: Array) -> Figure:
    figure = Figure(figsize=(10, 5.5), constrained_layout=True)
    axes = figure.subplots()
    for poses, colour, label in ((wanted, WANTED, "wanted"), (actual, ACTUAL, "actual")):
        axes.plot(poses[:, 0], poses[:, 1], color=colour, label=label, linewidth=1.2)
        x, y, yaw = poses[:: max(len(poses) // 60, 1), [0, 1, 5]].T
        axes.quiver(x, y, np.cos(yaw), np.sin(yaw), color=colour, width=0.002, scale=35, alpha=0.6)
    axes.set(xlabel="x (m)", ylabel="y (m)", aspect="equal", title="Path; arrows show the heading")
    axes.legend()
    axes.grid(alpha=0.3)
    return figure


def _tracks(times: Array, wanted: Array, actual: Array, labels: tuple[str, ...]) -> Figure:
    figure = Figure(figsize=(10, 6.5), constrained_layout=True)
    rows = figure.subplots(len(labels), sharex=True)
    for column, (axes, label) in enumerate(zip(rows, labels, strict=True)):
        axes.plot(times, actual[:, column], color=ACTUAL, label="actual", linewidth=0.9)
        axes.plot(times, wanted[:, column], color=WANTED, label="wanted", linewidth=1.2)
        axes.set_ylabel(label)
        axes.grid(alpha=0.3)
    rows[0].legend()
    rows[-1].set_xlabel("time (s)")
    return figure


def _gait(log: Log) -> Figure:
    figure = Figure(figsize=(12, 6.5), constrained_layout=True)
    figure.suptitle("Gait: a bar is a foot on the ground")
    times, contacts = log.times, log.contacts
    edges = np.linspace(0.0, times[-1], GAIT_ROWS + 1)
    rows = figure.subplots(GAIT_ROWS)
    for row, axes in enumerate(rows):
        for leg, down in enumerate(contacts.T):
            axes.fill_between(times, leg - 0.35, leg + 0.35, where=down, step="pre", linewidth=0)
        axes.set(xlim=edges[row : row + 2], ylim=(3.6, -0.6), yticks=range(4))
        axes.set_yticklabels(LEG_NAMES)
    rows[-1].set_xlabel("time (s)")
    return figure
