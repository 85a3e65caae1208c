"""The map and the chosen footholds, for people to look at."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.sight.map.grid import PER_LEG, SIDE, SUNKEN, UNKNOWN

SAFE, EDGE, HOLE = range(3)


@dataclass(frozen=True, eq=False)
class Seen:
    """In the frame of `Result.pose`."""

    cell: float  # the side of one
    places: Array  # (n, 3) of the cells. That of a hole is as high as its bottom can be
    kinds: Any  # (n,) `SAFE`, `EDGE` or `HOLE`
    footholds: Array  # (m, 3) that sight has chosen for the feet in the air


def picture_of(state: np.void, sight: np.void) -> Seen:
    """A hole is an unseen cell that a ray has passed well under the ground around it."""
    grid, feet = sight["grid"], state["feet"]
    cells, side, drift = grid["cells"], float(grid["cell"]), np.array([0.0, 0.0, sight["drift"]])
    surface, bound = (np.array(cells[name]) for name in ("surface", "bound"))
    known = surface > 0.5 * UNKNOWN
    hole = ~known & (bound < _spread(surface) - SUNKEN * PER_LEG * side)
    shown = np.flatnonzero((known | hole) & (not sight["lost"]))
    heights = np.where(known, surface, bound)[shown]
    places = np.column_stack([side * (shown // SIDE + 0.5), side * (shown % SIDE + 0.5), heights])
    kinds = np.where(hole[shown], HOLE, np.where(cells["room"][shown] > 1.0, SAFE, EDGE))
    footholds = feet["target"][feet["swinging"] & feet["guided"]]
    return Seen(side, places + grid["corner"] - drift, kinds, footholds - drift)


def _spread(surface: Array) -> Array:
    """The highest within seven cells."""
    for step in (1, 2, 4, SIDE, 2 * SIDE, 4 * SIDE):
        surface = np.maximum(surface, np.maximum(np.roll(surface, step), np.roll(surface, -step)))
    return surface
