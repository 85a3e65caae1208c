"""A `Controller` whose tick is the exported C, built for this computer, so that it can be tried."""

from __future__ import annotations

import ctypes
import subprocess
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

from feelbert_ros.compiler.toolchain import CannotCompile, find_compiler
from feelbert_ros.control.controller import Controller
from feelbert_ros.control.words import REFUSALS
from feelbert_ros.core.model import ports
from feelbert_ros.export.library import Library
from feelbert_ros.robot.robot import Robot
from feelbert_ros.settings.config import Config

REQUESTS = {
    ports.STOP: "stop",
    ports.DAMP: "damp",
    ports.STAND: "stand",
    ports.LIE_DOWN: "lie_down",
    ports.RECOVER: "recover",
}
_ANSWERS = {None: ports.GRANTED} | {text.encode(): code for code, text in REFUSALS.items()}
_BRIDGE = Path(__file__).with_name("bridge.c")
_loaded: dict[str, ctypes.CDLL] = {}


class Exported(Controller):
    """It has no inner state to show, and no variances."""

    def __init__(self, robot: Robot, config: Config, precision: str) -> None:
        super().__init__(robot, config)
        self.c = c = _load(Library(robot, config, single=precision == "float"))
        self._memory, engine = np.zeros(c.bridge_size() // 8 + 1), self._engine
        self.address = ctypes.c_void_p(self._memory.ctypes.data)
        c.feelbert_init(self.address)
        inputs, outputs = (np.frombuffer(engine.bytes_of(part)) for part in ("inputs", "outputs"))
        records = (ctypes.c_void_p(each.ctypes.data) for each in (inputs, outputs))
        height = ctypes.c_double(self._anatomy.stand_height)
        engine.tick = self._tick = partial(c.bridge_step, self.address, *records, height)
        engine.request = self._ask
        self._quick_step, self._copy_outputs = None, outputs.tobytes

    def see(self, *_: object, **__: object) -> None:
        raise ValueError("an export has no sight")

    def _ask(self, request: int) -> int:
        function = getattr(self.c, f"feelbert_{REQUESTS[request]}")
        function.restype = ctypes.c_char_p
        return _ANSWERS[function(self.address)]


def _load(library: Library) -> ctypes.CDLL:
    if library.id not in _loaded:
        try:
            compiler = find_compiler()
        except CannotCompile as error:
            raise ValueError(f"the export cannot be built: {error}") from None
        files = library.sources() | {"bridge.c": _BRIDGE.read_text("utf-8")}
        with tempfile.TemporaryDirectory() as folder:
            for name, text in files.items():
                Path(folder, name).write_text(text, encoding="utf-8")
            command = [*compiler, "-std=c99", "-O1", "-shared", "-fPIC", "-o", f"{library.id}.so"]
            command += [*(name for name in files if name.endswith(".c")), "-lm"]
            done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
            if done.returncode != 0:
                raise ValueError(f"the export does not build: {done.stderr}")
            _loaded[library.id] = ctypes.CDLL(f"{folder}/{library.id}.so")
    return _loaded[library.id]
