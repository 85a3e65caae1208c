"""Points whose convex hull is nearly that of a link's shapes."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.geometry import UP, moved
from feelbert_ros.robot.description import Shape
from feelbert_ros.robot.files.meshes import mesh_vertices, resolve_mesh

_TURNS = np.linspace(0.0, math.tau, 32, endpoint=False)
_CIRCLE = np.column_stack([np.cos(_TURNS), np.sin(_TURNS), np.zeros(32)])
_BALL = np.concatenate([np.roll(_CIRCLE, shift, axis=1) for shift in range(3)])


def outline(shapes: Iterable[Shape], pose: Array, folder: Path | None) -> Array:
    """(n, 3) points of a link at `pose`. A mesh that cannot be read from `folder` has none."""
    parts = [_points(shape, pose @ shape.origin, folder) for shape in shapes]
    return np.concatenate([np.zeros((0, 3)), *parts])


def _points(shape: Shape, pose: Array, folder: Path | None) -> Array:
    if shape.kind == "mesh":
        path = resolve_mesh(shape.filename or "", folder)
        vertices = None if path is None else mesh_vertices(path)
        return np.zeros((0, 3)) if vertices is None else moved(pose, vertices * shape.scale)
    if shape.kind == "box":
        corners = np.array(list(itertools.product((-0.5, 0.5), repeat=3)))
        return moved(pose, corners * shape.size)
    half = 0.0 if shape.kind == "sphere" else shape.size[1] / 2.0
    spokes = _CIRCLE @ pose[:3, :3].T if shape.kind == "cylinder" else _BALL
    ends = moved(pose, np.array([-half * UP, half * UP]))
    return np.concatenate([end + shape.size[0] * spokes for end in ends])
