"""Keeps the caller's order of the legs, where `root_rpy` gives the core another."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import numpy.typing as npt

from feelbert_ros.control.engine import Engine

_INPUTS = ("angles", "rates", "contacts")
_OUTPUTS = ("velocity", "position", "effort", "stiffness", "damping")


class Reordered:
    """An engine's tick and outputs, for a robot that was loaded without the setting."""

    def __init__(self, engine: Engine, callers: Sequence[str], cores: Sequence[str]) -> None:
        """`callers` and `cores` are the same twelve joints, in the two orders."""
        legs = [callers.index(name) // 3 for name in cores[::3]]
        self._tick = engine.tick
        self._inputs, self._outputs = (
            np.frombuffer(engine.bytes_of(part), np.uint64) for part in ("inputs", "outputs")
        )
        self._inward = _shuffle(engine.memory["inputs"].dtype, _INPUTS, legs)
        self._outward = _shuffle(
            engine.memory["outputs"].dtype, _OUTPUTS, np.argsort(legs).tolist()
        )

    def tick(self) -> None:
        self._inputs[:] = self._inputs[self._inward]
        self._tick()

    def copy_outputs(self) -> bytes:
        return self._outputs[self._outward].tobytes()


def _shuffle(layout: np.dtype[Any], names: Sequence[str], legs: list[int]) -> npt.NDArray[np.int64]:
    """For each eight bytes of a record, which to take, so that those fields have these legs."""
    places = np.arange(layout.itemsize // 8, dtype=np.int64)
    for name in names:
        field = places.view(layout)[name][0].view(np.int64)
        field[...] = field[legs]
    return places
