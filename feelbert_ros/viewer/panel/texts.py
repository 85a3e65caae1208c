"""The status, the notes, the results and the legend, as HTML for `page.css`."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from html import escape

from feelbert_ros.plants.plant import Truth
from feelbert_ros.viewer.runs import Run
from feelbert_ros.viewer.status import Status


def status_html(status: Status, truth: Truth | None) -> str:
    parts = [f"<h1>{escape(status.headline)}</h1>"]
    if status.progress is not None:
        parts.append(f'<progress value="{status.progress:.3f}"></progress>')
    if truth is not None:
        x, y, *_, yaw = (truth.pose.round(2) + 0.0).tolist()
        heading = round(math.degrees(math.remainder(yaw, math.tau)))
        parts.append(f'<p class="place">x {x:.2f} m · y {y:.2f} m · heading {heading}°</p>')
    parts += [f'<p class="warning">{_marked(text)}</p>' for text in status.warnings]
    parts += [f"<p>{_marked(text)}</p>" for text in status.remarks]
    return "".join(parts)


def notes_html(notes: Sequence[str]) -> str:
    paragraphs = "".join(f"<p>{_marked(note)}</p>" for note in notes)
    return f'<div class="feelbert-text" role="note">{paragraphs}</div>'


def results_html(runs: Sequence[Run]) -> str:
    """The newest first."""
    rows = "".join(
        f'<tr><td><span style="color:rgb{run.colour}">●</span> {run.verdict}<br>'
        f"<small>{escape(run.setup)}</small></td>"
        f"<td>{run.time:.1f} s</td><td>{100.0 * run.error:.1f} cm</td></tr>"
        for run in reversed(runs)
        if run.verdict
    )
    head = "<tr><th>Course</th><th>Time</th><th>Largest error</th></tr>"
    return f'<div class="feelbert-text"><table>{head}{rows}</table></div>' if rows else ""


def legend_html(colours: Mapping[str, tuple[int, int, int]]) -> str:
    keys = (
        f'<div><span style="color:rgb{colour}">●</span> '
        f"{name.replace('_', ' ').replace('zmp', 'ZMP')}</div>"
        for name, colour in colours.items()
    )
    style = "columns:2;padding:0 12px;font-size:11px;line-height:1.2"
    return f'<div style="{style}">{"".join(keys)}</div>'


def _marked(text: str) -> str:
    return re.sub("`([^`]*)`", r"<code>\1</code>", escape(text))
