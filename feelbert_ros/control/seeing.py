"""A controller's sight: it takes the points, and shows what it has made of them."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.compiler.memory import layout_of
from feelbert_ros.compiler.view import memory_of, new_view
from feelbert_ros.control.engine import Engine
from feelbert_ros.core.maths.vectors import Vec3
from feelbert_ros.sight.grid import PER_LEG, SIDE
from feelbert_ros.sight.looking import look
from feelbert_ros.sight.mapping import add_cloud
from feelbert_ros.sight.route import SUNKEN
from feelbert_ros.sight.state import Sight

SAFE, EDGE, HOLE = range(3)


@dataclass(frozen=True, eq=False)
class Seen:
    """In the frame of `Result.pose`."""

    cell: float  # the side of one
    places: Array  # (n, 3) of the cells. That of a hole is as high as its bottom can be
    kinds: Any  # (n,) `SAFE`, `EDGE` or `HOLE`
    footholds: Array  # (m, 3) that sight has chosen for the feet in the air


def checked_cloud(points: Any, origin: Sequence[float] | Array, age: float) -> tuple[Any, ...]:
    """The arguments of `Seeing.add`, with a copy of the points."""
    try:
        copy, place = np.array(points, float, order="C"), np.array(origin, float)
        age = float(age)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"points, origin and age must be numbers: {error}") from None
    if copy.shape != (0,) and (copy.ndim != 2 or copy.shape[1] != 3):
        raise ValueError(f"points must have the shape (N, 3), not {copy.shape}")
    if place.shape != (3,) or not np.abs(place).max() < 1e6:
        raise ValueError(f"origin must be three finite numbers, not {origin!r}")
    return (
        copy.reshape(-1),
        Vec3(*place.tolist()),
        max(age, 0.0) if math.isfinite(age) else math.inf,
    )


class Seeing:
    """Call `look` before each tick."""

    def __init__(self, engine: Engine) -> None:
        self._engine, self._sight = engine, new_view(Sight)
        self._memory = np.frombuffer(memory_of(self._sight), layout_of(Sight))[0]
        self.look: Callable[[], None] = engine.bound(look, self._sight)
        self._add = engine.bound(add_cloud, self._sight)

    def add(self, points: Array, origin: Vec3, age: float) -> None:
        self._sight.origin = origin
        self._add(points.data, len(points) // 3, age)

    def seen(self) -> Seen:
        state, grid = self._engine.whole_memory(), self._memory["grid"]
        cells, side, drift = grid["cells"], float(grid["cell"]), (0.0, 0.0, self._sight.drift)
        known = cells["surface"] > -1e8
        floor = state["ground"]["point"][2] - grid["corner"][2]
        hole = ~known & (cells["bound"] < floor - SUNKEN * PER_LEG * side)
        shown = np.flatnonzero((known | hole) & (not self._sight.lost))
        heights = np.where(known, cells["surface"], cells["bound"])[shown]
        places = np.column_stack(
            [side * (shown // SIDE + 0.5), side * (shown % SIDE + 0.5), heights]
        )
        kinds = np.where(hole[shown], HOLE, np.where(cells["room"][shown] > 1.0, SAFE, EDGE))
        feet = state["feet"]
        footholds = feet["target"][feet["swinging"] & feet["guided"]]
        return Seen(side, places + grid["corner"] - drift, kinds, footholds - drift)
