"""Raised ground, drawn to be read: dark sides, tops that are paler the higher, and lit edges."""

from __future__ import annotations

import itertools
import math
from typing import Any

import numpy as np
import viser

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.geometry import rotation_from_rpy
from feelbert_ros.plants.conditions import Conditions

SIDE, EDGE = (84, 94, 116), (225, 232, 242)
LOW, HIGH, SLOPE = (58, 76, 106), (92, 108, 134), (108, 90, 64)
PALEST = 1.0  # leg lengths of height
STRIPE, LINE = 0.5, 0.014  # leg lengths: between the lines on a slope, and of a line
_CORNERS = np.array(list(itertools.product((-1.0, 1.0), repeat=3)))
_SIDES = ((0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (1, 5, 7, 3))
_FACES = np.array([face for a, b, c, d in _SIDES for face in ((a, b, c), (a, c, d))])  # top last


def add_relief(scene: viser.SceneApi, name: str, terrain: Conditions, size: float) -> None:
    boxes = terrain.boxes()
    if not boxes:
        return
    centres, halves, pitches = map(np.array, zip(*boxes, strict=True))
    turns = np.array([rotation_from_rpy(np.array([0.0, pitch, 0.0])) for pitch in pitches])
    tops = centres + turns[:, :, 2] * halves[:, 2:]
    shades = np.sqrt(np.clip(tops[:, 2:] / (PALEST * size), 0.0, 1.0))
    colours = np.where(pitches[:, None] != 0.0, SLOPE, LOW + shades * np.subtract(HIGH, LOW))
    wxyzs = np.array(
        [(math.cos(0.5 * pitch), 0.0, math.sin(0.5 * pitch), 0.0) for pitch in pitches]
    )
    for part, faces, paint in (("sides", _FACES[:-2], SIDE), ("tops", _FACES[-2:], colours)):
        scene.add_batched_meshes_simple(
            f"{name}/{part}",
            _CORNERS,
            faces,
            wxyzs,
            centres,
            batched_scales=halves,
            batched_colors=_linear(np.array(paint)),
            flat_shading=True,
            lod="off",
        )
    lines = [
        top + _outline(half, size, sloping=pitch != 0.0) @ turn.T
        for top, half, pitch, turn in zip(tops, halves, pitches, turns, strict=True)
    ]
    scene.add_line_segments(f"{name}/edges", np.concatenate(lines), EDGE, thickness=LINE * size)


def _linear(colours: Array) -> Any:
    """viser takes a batch's colours as linear, and all others as sRGB."""
    return (255.0 * (colours / 255.0) ** 2.2).round().astype(np.uint8)


def _outline(half: Array, size: float, *, sloping: bool) -> Array:
    """Segments about the middle of a box's top. A slope has lines of equal height too."""
    (x, y, _), z = half.tolist(), 0.5 * LINE * size
    across = np.linspace(-x, x, 2 + sloping * int(2.0 * x / (STRIPE * size))).tolist()
    along = [((-x, side, z), (x, side, z)) for side in (-y, y)]
    return np.array(along + [((place, -y, z), (place, y, z)) for place in across])
