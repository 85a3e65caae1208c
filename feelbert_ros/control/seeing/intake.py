"""Checks a cloud, and hands it to the map."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.compiler.memory import layout_of
from feelbert_ros.compiler.view import memory_of, new_view
from feelbert_ros.control.engine import Engine
from feelbert_ros.control.seeing.picture import Seen, picture_of
from feelbert_ros.core.maths.vectors import Vec3
from feelbert_ros.sight.looking import look
from feelbert_ros.sight.mapping import add_cloud
from feelbert_ros.sight.state import Sight

FARTHEST_ORIGIN = 100.0  # m


def checked_cloud(
    points: Any, origin: Sequence[float] | Array, age: float
) -> tuple[Array, Vec3, float]:
    """The arguments of `Seeing.add`, with a copy of the points.

    An age that is negative counts as none, and one that is not finite makes the cloud stale.
    """
    try:
        with np.errstate(invalid="ignore"):  # a signalling NaN
            copy, place = np.array(points, float, order="C"), np.array(origin, float)
        age = float(age)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"points, origin and age must be numbers: {error}") from None
    if copy.shape != (0,) and (copy.ndim != 2 or copy.shape[1] != 3):
        raise ValueError(f"points must have the shape (N, 3), not {copy.shape}")
    if place.shape != (3,) or not np.abs(place).max() < FARTHEST_ORIGIN:
        raise ValueError(f"origin must be the sensor's x, y and z on the robot, not {origin!r}")
    age = max(age, 0.0) if math.isfinite(age) else math.inf
    return copy.reshape(-1), Vec3(*place.tolist()), age


class Seeing:
    """Call `look` before each tick."""

    def __init__(self, engine: Engine) -> None:
        self._engine, self._sight = engine, new_view(Sight)
        self.memory: np.void = np.frombuffer(memory_of(self._sight), layout_of(Sight))[0]
        self.look: Callable[[], None] = engine.bound(look, self._sight, tuned=True)
        self._add = engine.bound(add_cloud, self._sight, tuned=False)

    def add(self, points: Array, origin: Vec3, age: float) -> None:
        self._sight.origin = origin
        self._add(points.data, len(points) // 3, age)

    def seen(self) -> Seen:
        return picture_of(self._engine.whole_memory(), self.memory)
