"""An engine's tick and outputs for a caller whose joints are not quite the core's."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import numpy.typing as npt

from feelbert_ros.control.engine import Engine
from feelbert_ros.settings.transmission import Transmission

_INPUTS = ("angles", "rates", "contacts")
_OUTPUTS = ("velocity", "position", "effort", "stiffness", "damping")


class Reordered:
    """Keeps the order of the legs of a robot that was loaded without `root_rpy`."""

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


class Transmitted:
    """Takes readings and gives commands in the motors' terms."""

    def __init__(
        self,
        transmission: Transmission,
        engine: Engine,
        tick: Callable[[], None],
        copy_outputs: Callable[[], bytes],
    ) -> None:
        self._transmission, self._tick, self._copy_outputs = transmission, tick, copy_outputs
        inputs = engine.memory["inputs"]
        self._angles, self._rates = inputs["angles"].reshape(12), inputs["rates"].reshape(12)

    def tick(self) -> None:
        self._angles[:] = self._transmission.joint_angles(self._angles)
        self._rates[:] = self._transmission.joint_rates(self._rates)
        self._tick()

    def copy_outputs(self) -> bytes:
        outputs, ours = bytearray(self._copy_outputs()), self._transmission
        velocity, position, effort, *gains = np.frombuffer(outputs, count=60).reshape(5, 12)
        velocity[:], position[:] = ours.motor_rates(velocity), ours.motor_angles(position)
        effort /= ours.scales
        for each in gains:
            each /= ours.scales**2
        return bytes(outputs)


def _shuffle(layout: np.dtype[Any], names: Sequence[str], legs: list[int]) -> npt.NDArray[np.int64]:
    """For each eight bytes of a record, which to take, so that those fields have these legs."""
    places = np.arange(layout.itemsize // 8, dtype=np.int64)
    for name in names:
        field = places.view(layout)[name][0].view(np.int64)
        field[...] = field[legs]
    return places
