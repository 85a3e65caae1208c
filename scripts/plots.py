"""Draws each CSV file in docs/figures as a PNG file beside it.

The files hold what the commands in docs/results.md printed. An empty cell was not measured.
"""

from __future__ import annotations

import argparse
import csv
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter

FOLDER = Path(__file__).resolve().parents[1] / "docs" / "figures"
BLUE, SKY, RUST, ORANGE, GREY = "#0072b2", "#56b4e9", "#d55e00", "#e69f00", "#999999"

Rows = Sequence[dict[str, str]]


def speeds(rows: Rows) -> Figure:
    figure = Figure((10.5, 3.8), layout="constrained")
    axes = figure.subplots()
    commands = distinct(row["command"] for row in rows)
    controllers = distinct(row["controller"] for row in rows)
    for index, (name, colour) in enumerate(
        zip(controllers, (BLUE, SKY, ORANGE, RUST), strict=True)
    ):
        own = [row for row in rows if row["controller"] == name]
        places = [commands.index(row["command"]) + 0.22 * (index - 1.5) for row in own]
        heights = [0.0 if row["reached"] == "falls" else float(row["reached"]) for row in own]
        bars = axes.bar(places, heights, 0.21, color=colour, label=name)
        axes.bar_label(bars, [row["reached"] for row in own], fontsize=8, label_type="center")
    middles = range(len(commands))
    lefts, rights = [x - 0.46 for x in middles], [x + 0.46 for x in middles]
    axes.hlines([float(each) for each in commands], lefts, rights, "k", "dashed", lw=1.0)
    for text in axes.texts:
        text.set_verticalalignment("bottom" if text.get_text() == "falls" else "center")
        text.set_color("w" if text.get_text() != "falls" else "k")
    axes.set_xticks(middles, commands)
    axes.set(xlabel="Forward command (m/s), dashed", ylabel="Speed reached (m/s)")
    axes.legend(frameon=False)
    return figure


def ground(rows: Rows) -> Figure:
    """The first row has the number of runs. Only Feelbert has targets."""
    runs, *trials = rows
    names = list(runs)[2:]
    figure = Figure((10.0, 5.6), layout="constrained")
    panels = figure.subplots(1, len(names), sharey=True)
    for axes, name in zip(panels, names, strict=True):
        ours, total = name.startswith("Feelbert"), int(runs[name])
        for place, row in enumerate(trials):
            if row[name]:
                count, target = int(row[name]), int(row["target"] or 0) if ours else 0
                colour = RUST if count < target else BLUE if ours else GREY
                axes.barh(place, count, color=colour)
                axes.text(1.04 * total, place, str(count), va="center", fontsize=9)
                if target:
                    axes.vlines(target, place - 0.48, place + 0.48, "k", lw=1.2)
        axes.set_title(f"{name}\nof {total}".replace(", ", ",\n"), fontsize=10)
        axes.set(xlim=(0, 1.22 * total), xticks=[])
        axes.spines["bottom"].set_visible(False)
    label_rows(panels[0], [row["trial"] for row in trials])
    figure.supxlabel(
        "Robots that pass. A black mark is a target, and an orange bar misses it.",
        fontsize=10,
    )
    return figure


def courses(rows: Rows) -> Figure:
    lines: list[tuple[str, str]] = []  # a group's heading has no robot
    for group in distinct(row["group"] for row in rows):
        lines += distinct(
            [(group, ""), *((group, r["robot"]) for r in rows if r["group"] == group)]
        )
    figure = Figure((9.0, 6.6), layout="constrained")
    panels = figure.subplots(1, 2, sharey=True)
    styles = ((BLUE, "o"), (SKY, "x"), (RUST, "s"), (ORANGE, "+"))
    for run, (colour, marker) in zip(distinct(row["run"] for row in rows), styles, strict=True):
        own = [row for row in rows if row["run"] == run]
        places = [lines.index((row["group"], row["robot"])) for row in own]
        for axes, column in zip(panels, ("metres", "radians"), strict=True):
            errors = [float(row[column]) for row in own]
            axes.plot(errors, places, marker, color=colour, mew=1.6, label=run, clip_on=False)
    label_rows(panels[0], [robot or group for group, robot in lines])
    for text, (_, robot) in zip(panels[0].get_yticklabels(), lines, strict=True):
        text.set_fontweight("normal" if robot else "bold")
    titles = ("Largest x or y error (m)", "Yaw error for 95% of ticks (rad)")
    for axes, title in zip(panels, titles, strict=True):
        axes.set(xlabel=title, xlim=(0.0, None))
        axes.grid(alpha=0.3)
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper right", ncols=4)
    return figure


def makers(rows: Rows) -> Figure:
    figure = Figure((10.0, 4.8), layout="constrained")
    panels = figure.subplots(1, 2, sharey=True)
    states = (("published", "as published", GREY), ("suggested", "with the settings", BLUE))
    for axes, measure in zip(panels, ("speed", "yaw"), strict=True):
        for index, (state, label, colour) in enumerate(states):
            cells = {y: text for y, row in enumerate(rows) if (text := row[f"{state} {measure}"])}
            places, values = [y + 0.4 * index - 0.2 for y in cells], map(float, cells.values())
            bars = axes.barh(places, list(values), 0.38, color=colour, label=label)
            axes.bar_label(bars, list(cells.values()), fontsize=8, padding=2)
        axes.margins(x=0.12)
        axes.locator_params("x", nbins=5)
    label_rows(panels[0], [f"{row['robot']}\n{row['suggested']}".strip() for row in rows])
    panels[0].set_xlabel("Top speed (m/s)")
    panels[1].set_xlabel("Yaw error on the slow course (rad)")
    panels[0].legend(frameon=False)
    return figure


def ticks(rows: Rows) -> Figure:
    figure = Figure((10.0, 3.2), layout="constrained")
    axes = figure.subplots()
    marks = (("median", BLUE, 7), ("99%", SKY, -13), ("99.9%", ORANGE, 7), ("largest", RUST, -13))
    for column, colour, shift in marks:
        times = [int(row[column]) for row in rows]
        axes.plot(times, range(len(rows)), "o", color=colour, label=column)
        for place, time in enumerate(times):
            offset = {"xytext": (0, shift), "textcoords": "offset points"}
            axes.annotate(str(time), (time, place), ha="center", fontsize=8, **offset)
    label_rows(axes, [row["timed"] for row in rows])
    axes.set(xscale="log", xlabel="Time (µs), on a logarithmic scale")
    axes.xaxis.set_major_formatter(FormatStrFormatter("%g"))
    axes.grid(axis="y", alpha=0.3)
    axes.legend()
    return figure


def distinct(items: Iterable) -> list:
    return list(dict.fromkeys(items))


def label_rows(axes: Axes, labels: Sequence[str]) -> None:
    axes.set_yticks(range(len(labels)), labels, fontsize=9)
    axes.set_ylim(len(labels) - 0.4, -0.6)


PLOTS: tuple[Callable[[Rows], Figure], ...] = (speeds, ground, courses, makers, ticks)


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/plots", description=__doc__)
    parser.add_argument("--out", type=Path, default=FOLDER, help="default: docs/figures")
    out = parser.parse_args().out
    out.mkdir(parents=True, exist_ok=True)
    for plot in PLOTS:
        with (FOLDER / f"{plot.__name__}.csv").open(encoding="utf-8", newline="") as file:
            figure = plot(list(csv.DictReader(file)))
        for axes in figure.axes:
            axes.spines[["top", "right"]].set_visible(False)
        figure.savefig(out / f"{plot.__name__}.png", dpi=100)


if __name__ == "__main__":
    main()
