"""Histograms of tick times, for the terminal and as a picture."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from feelbert_ros.common.arrays import Array

BARS = " ▁▂▃▄▅▆▇█"
WIDTH = 60


def _edges(groups: dict[str, Array]) -> Array:
    """Bins up to a little past the 99.9th percentile."""
    return np.linspace(0.0, 1.2 * float(np.percentile(groups["all"], 99.9)), WIDTH + 1)


def as_text(groups: dict[str, Array]) -> str:
    """A row for each group. Heights are logarithmic, and the last bin holds all that is beyond."""
    edges, rows = _edges(groups), []
    for name, times in groups.items():
        heights = np.log1p(np.histogram(np.minimum(times, edges[-1]), edges)[0])
        levels = np.ceil(heights / heights.max() * (len(BARS) - 1)).astype(int)
        rows.append(f"{name:<10}|{''.join(BARS[level] for level in levels)}|")
    return "\n".join([*rows, f"{'':<10}0{f'{edges[-1]:.1f} µs and over':>{WIDTH + 1}}"])


def save(groups: dict[str, Array], path: Path) -> None:
    from matplotlib.figure import Figure

    edges = _edges(groups)
    figure = Figure(figsize=(8, 1.5 * len(groups) + 0.5), constrained_layout=True)
    rows = figure.subplots(len(groups), sharex=True, squeeze=False)[:, 0]
    for axes, (name, times) in zip(rows, groups.items(), strict=True):
        axes.hist(np.minimum(times, edges[-1]), edges, log=True)
        axes.set_ylabel(name)
    rows[0].set_title("Ticks by duration, and by the number of feet down")
    rows[-1].set_xlabel("Controller.step (µs); the last bin holds all that is beyond")
    figure.savefig(path, dpi=110)
