"""Keeps the caller's order of the legs, where `root_rpy` gives the core another."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from feelbert_ros.control.engine import Engine

_INPUTS = ("angles", "rates", "contacts")
_OUTPUTS = ("velocity", "position", "effort", "stiffness", "damping")


class Reordered:
    """An engine's tick and outputs, for a robot that was loaded without the setting."""

    def __init__(self, engine: Engine, callers: Sequence[str], cores: Sequence[str]) -> None:
        """`callers` and `cores` are the same twelve joints, in the two orders."""
        self._engine = engine
        self._legs = [callers.index(name) // 3 for name in cores[::3]]

    def tick(self) -> None:
        inputs = self._engine.memory["inputs"]
        for name in _INPUTS:
            inputs[name][...] = inputs[name][self._legs]
        self._engine.tick()

    def copy_outputs(self) -> bytes:
        outputs = self._engine.memory["outputs"]
        copy = np.array([outputs])
        for name in _OUTPUTS:
            copy[name][0, self._legs] = outputs[name]
        return copy.tobytes()
