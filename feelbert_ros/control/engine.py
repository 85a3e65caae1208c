"""Holds a state and runs the tick on it: compiled where numba works, else as Python."""

from __future__ import annotations

import logging
import os
import traceback
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from feelbert_ros.common.interrupts import keeping_ctrl_c
from feelbert_ros.compiler.record import Record, layout_of, load, store
from feelbert_ros.core.model.ports import Inputs
from feelbert_ros.core.state import State
from feelbert_ros.core.tick import tick


class Engine:
    """Write `memory["inputs"]`, call `tick`, and read `memory["outputs"]`."""

    def __init__(self, state: State) -> None:
        self._block = np.zeros(1, layout_of(State))
        self.memory: np.void = self._block[0]
        store(state, self.memory)
        self._state = state
        entry = _compiled_tick()
        self.compiled = entry is not None
        self.tick: Callable[[], None] = (
            self._interpret if entry is None else partial(entry, self._block.ctypes.data)
        )

    def bytes_of(self, part: str) -> memoryview:
        """A live view of one part of the state."""
        return self._block[part].view(np.uint8).data

    def whole_memory(self) -> np.void:
        """`memory`, with every part up to date."""
        if not self.compiled:
            self._state.inputs = load(Inputs, self.memory["inputs"])
            store(self._state, self.memory)
        return self.memory

    def replace(self, part: str, value: Record) -> None:
        store(value, self.memory[part])
        setattr(self._state, part, value)

    def _interpret(self) -> None:
        state = self._state
        state.inputs = load(Inputs, self.memory["inputs"])
        tick(state)
        self.memory["inputs"]["request"] = state.inputs.request
        store(state.outputs, self.memory["outputs"])


def _compiled_tick() -> Callable[[int], None] | None:
    if os.environ.get("NUMBA_DISABLE_JIT", "0") != "0":
        return None
    try:
        with keeping_ctrl_c():
            from feelbert_ros.compiler.compiled import compiled

            return compiled(tick, State)
    except Exception as error:  # numba fails in many ways beside packages that it does not expect
        cause = str(error).strip().partition("\n")[0]
        logging.getLogger("feelbert_ros").warning(
            "The controller runs as plain Python, far slower than with numba (%s: %s). %s",
            type(error).__name__,
            cause,
            _remedy(error),
        )
        return None


def _remedy(error: Exception) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    if any("coverage" in Path(frame.filename).name for frame in frames) or "coverage" in str(error):
        return (
            'numba trips over the module `coverage`: run `pip install "coverage>=7.6.1"`, and '
            "keep any folder of that name off Python's path."
        )
    missing = isinstance(error, ModuleNotFoundError) and error.name == "numba"
    options = "" if missing else "--upgrade "
    # ROS's messages are built against the numpy that is installed.
    return f"Run `pip install {options}numba numpy=={np.__version__}`."
