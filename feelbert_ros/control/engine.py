"""Holds a state and runs the tick on it: compiled where that can be, and else as Python."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from feelbert_ros.compiler.memory import layout_of, load, store
from feelbert_ros.compiler.native import Native
from feelbert_ros.compiler.program import TICK
from feelbert_ros.compiler.record import Record
from feelbert_ros.compiler.view import memory_of
from feelbert_ros.control import tuning
from feelbert_ros.core.model.ports import Inputs
from feelbert_ros.core.requests import request
from feelbert_ros.core.state import State
from feelbert_ros.core.tick import tick

NATIVE = Native(TICK, "The controller")


class Engine:
    """Write `memory["inputs"]`, call `tick`, and read `memory["outputs"]`."""

    def __init__(self, state: State) -> None:
        self._block = np.zeros(1, layout_of(State))
        self.memory: np.void = self._block[0]
        self.bytes = self._block.view(np.uint8).data
        store(state, self.memory)
        self._state, self.tuning = state, tuning.packed()
        self.module = NATIVE.load()
        self.tick: Callable[[], None] = self._interpret
        self.request: Callable[[int], int] = partial(request, state)
        if self.module is not None:
            self.tick = partial(self.module.tick, self.tuning, self.bytes)
            self.request = partial(self.module.request, self.bytes)

    def bound(self, stage: Callable[..., None], view: Record, tuned: bool) -> Callable[..., None]:
        """Another entry of the program, with the state and that view as its first arguments.

        It is `tuned` if it reads any parameter.
        """
        if self.module is None:
            return partial(stage, self._state, view)
        entry = getattr(self.module, stage.__name__)
        return partial(entry, *[self.tuning] * tuned, self.bytes, memory_of(view))

    def bytes_of(self, part: str) -> memoryview:
        """A live view of one part of the state."""
        return self._block[part].view(np.uint8).data

    def whole_memory(self) -> np.void:
        """`memory`, with every part up to date."""
        if self.module is None:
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
        store(state.outputs, self.memory["outputs"])
