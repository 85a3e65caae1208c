"""Draws the robot standing, from the side and from above."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from feelbert_ros.common.arrays import Array
from feelbert_ros.robot.anatomy import LEG_NAMES, Anatomy
from feelbert_ros.robot.description import Description
from feelbert_ros.robot.outline import outline

_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#b0509a")
_SIDE, _ABOVE = [0, 2], [0, 1]
_TURNS = np.linspace(0.0, 2.0 * np.pi, 48, endpoint=False)


def write_picture(path: Path, description: Description, anatomy: Anatomy) -> None:
    """In the format that the file's ending names, or as PNG if it has none."""
    kind, kinds = path.suffix[1:].lower() or "png", ("png", "svg", "pdf", "jpg", "jpeg", "webp")
    if kind not in kinds:
        raise ValueError(f"{path}: a picture's name must end in one of .{', .'.join(kinds)}")
    if not path.parent.is_dir():
        raise ValueError(f"{path}: there is no folder {path.parent}")
    draw(description, anatomy).savefig(path, format=kind, dpi=110)


def draw(description: Description, anatomy: Anatomy) -> Figure:
    figure = Figure(figsize=(12.0, 5.8), layout="constrained")
    FigureCanvasAgg(figure)
    figure.suptitle(f"{anatomy.name}, standing", parse_math=False)
    side, above = figure.subplots(1, 2)
    side.set(title="From its right side", xlabel="x (m)", ylabel="Height (m)")
    above.set(title="From above", xlabel="x (m)", ylabel="y, to its left (m)")
    side.axhline(0.0, color="0.3", linewidth=1.0)
    lift = np.array([0.0, 0.0, anatomy.stand_height])
    shapes = [points + lift for points in _shapes(description, anatomy)]
    for axes, view in ((side, _SIDE), (above, _ABOVE)):
        for points in shapes:
            axes.fill(*_silhouette(points[:, view]).T, facecolor="0.6", alpha=0.2, edgecolor="0.3")
        _draw_trunk(axes, view, anatomy, lift)
        for index in range(4):
            _draw_leg(axes, view, anatomy, lift, index)
        axes.set_aspect("equal", adjustable="datalim")
        axes.margins(0.15)
    legend = figure.legend(*above.get_legend_handles_labels(), loc="outside lower center", ncols=5)
    for text in legend.get_texts():
        text.set_parse_math(False)
    return figure


def _shapes(description: Description, anatomy: Anatomy) -> list[Array]:
    """Each link's visuals, or else its collision shapes, but for any of an absurd size."""
    angles = [zip(leg.joint_names, leg.stand_angles, strict=True) for leg in anatomy.legs]
    poses = description.link_poses({name: angle for leg in angles for name, angle in leg})
    found = []
    for link in description.links.values():
        for shapes in (link.visuals, link.collisions):
            parts = (outline([shape], poses[link.name], description.folder) for shape in shapes)
            near = 6.0 * anatomy.leg_length
            sound = [p for p in parts if len(p) and np.abs(p - anatomy.whole.centre).max() < near]
            if sound:
                found += sound
                break
    return found


def _silhouette(points: Array) -> Array:
    """The points that reach farthest in each direction, in order: nearly their convex hull."""
    return points[[(points @ (np.cos(turn), np.sin(turn))).argmax() for turn in _TURNS]]


def _draw_trunk(axes: Any, view: list[int], anatomy: Anatomy, lift: Array) -> None:
    hips = np.array([anatomy.legs[index].pivots[0] for index in (0, 1, 3, 2, 0)]) + lift
    axes.plot(*hips[:, view].T, color="0.2", linewidth=3.0)
    centre = (anatomy.whole.centre + lift)[view]
    axes.plot(*centre, "k+", markersize=12, label="centre of mass")
    nose = hips[:2].mean(axis=0)[view] + (0.15 * anatomy.leg_length, 0.0)
    tip = nose + (0.4 * anatomy.leg_length, 0.0)
    axes.annotate("", tip, nose, arrowprops={"facecolor": "k", "width": 2, "headwidth": 10})
    axes.annotate("FRONT", tip, (0, 10), textcoords="offset points", ha="center", weight="bold")
    axes.update_datalim([tip])


def _draw_leg(axes: Any, view: list[int], anatomy: Anatomy, lift: Array, index: int) -> None:
    """From the side, a left leg is behind a right one: it is drawn wider, so that both show."""
    leg, name, colour, left = anatomy.legs[index], LEG_NAMES[index], _COLOURS[index], index % 2 == 0
    points = (np.array([*leg.pivots, leg.foot]) + lift)[:, view]
    width = 6.0 if left and view is _SIDE else 2.5
    label = f"{name}: {leg.foot_link}"
    axes.plot(*points.T, "o-", color=colour, linewidth=width, markersize=width + 3.0, label=label)
    ring = points[-1] + anatomy.foot_radius * np.column_stack([np.cos(_TURNS), np.sin(_TURNS)])
    axes.fill(*ring.T, color=colour, alpha=0.4)
    offset = (-16 if left else 16, -26) if view is _SIDE else (0, 20 if left else -28)
    style = {"color": colour, "weight": "bold", "ha": "center", "fontsize": 12}
    axes.annotate(name, points[-1], offset, textcoords="offset points", **style)
