"""What comes out of a tick."""

from __future__ import annotations

import struct
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.compiler.memory import layout_of
from feelbert_ros.control import words
from feelbert_ros.control.words import CAUSES, MISTAKES, STATES
from feelbert_ros.core.model import ports

_LAYOUT = layout_of(ports.Outputs)
_FIELDS: Any = _LAYOUT.fields
_PLACES = {name: (kind.itemsize // 8, start) for name, (kind, start) in _FIELDS.items()}
_FLOAT = np.dtype(np.float64)
_read_code = struct.Struct("i").unpack_from
NUMBERS = _LAYOUT.itemsize // 8
WARNINGS = words.WARNINGS | words.SIGHT_WARNINGS
HOLDS_IT = words.HOLDS_IT | words.SIGHT_HOLDS_IT


class Result:
    """One tick's outputs. It never changes, and each array read from it is a fresh copy."""

    __slots__ = ("_bytes", "_joint_names")

    def __init__(self, outputs: bytes, joint_names: Sequence[str]) -> None:
        self._bytes = outputs
        self._joint_names = joint_names

    def _numbers(self, name: str) -> Array:
        count, start = _PLACES[name]
        return np.frombuffer(self._bytes, _FLOAT, count, start).copy()

    def _code(self, name: str) -> int:
        code: int = _read_code(self._bytes, _PLACES[name][1])[0]
        return code

    @property
    def velocity(self) -> Array:
        """(12,) joint velocities."""
        return self._numbers("velocity")

    @property
    def position(self) -> Array:
        """(12,) joint angles at the end of this tick, or for a servo a little later."""
        return self._numbers("position")

    @property
    def effort(self) -> Array:
        """(12,) torques: fed forward with impedance actuation, whole with effort, or else zero."""
        return self._numbers("effort")

    @property
    def stiffness(self) -> Array:
        """(12,) gains on the position error; zero except with impedance actuation."""
        return self._numbers("stiffness")

    @property
    def damping(self) -> Array:
        """(12,) gains on the velocity error; zero except with impedance actuation."""
        return self._numbers("damping")

    @property
    def pose(self) -> Array:
        """x, y, z, roll, pitch, yaw of the root link in `odom`. The yaw is not wrapped."""
        return self._numbers("pose")

    @property
    def twist(self) -> Array:
        """The root link's linear and angular velocity, in its own frame."""
        return self._numbers("twist")

    @property
    def ground_height(self) -> float:
        """z in `odom` of the ground under the trunk."""
        return float(self._numbers("ground_height")[0])

    @property
    def state(self) -> str:
        """waiting, standing_up, standing, walking, lying_down or halted."""
        return STATES[self._code("mode")][0]

    @property
    def reason(self) -> str:
        """Why the controller is in that state."""
        mode, flags = self._code("mode"), self._code("warnings")
        held = [text for flag, text in HOLDS_IT.items() if flags & flag and mode == ports.STANDING]
        return self._filled(CAUSES.get(self._code("cause"), held[0] if held else STATES[mode][1]))

    @property
    def warnings(self) -> tuple[str, ...]:
        """What was limited, ignored or found wrong in this tick."""
        flags = self._code("warnings")
        if not flags:
            return ()
        return tuple(self._filled(text) for flag, text in WARNINGS.items() if flags & flag)

    def _filled(self, text: str) -> str:
        if "{" not in text:
            return text
        return text.format(
            joint=self._joint_names[self._code("bad_joint")],
            failed=self._joint_names[self._code("failed_joint")],
            mistake=MISTAKES.get(self._code("imu_mistake")),
            rate=self._numbers("reading_rate")[0],
        )

    def __repr__(self) -> str:
        return f"Result(state={self.state!r}, pose={np.round(self.pose, 3).tolist()})"


class Codes(NamedTuple):
    """What a result says, for programs. `core/model/ports.py` names the values."""

    mode: int
    cause: int
    warnings: int  # a bit for each
    bad_joint: int
    failed_joint: int
    imu_mistake: int


def codes_of(result: Result) -> Codes:
    return Codes(*map(result._code, Codes._fields))


def variances_of(result: Result) -> list[float]:
    """Of the six numbers of `pose`, and then of the six of `twist`."""
    return [*result._numbers("pose_variance").tolist(), *result._numbers("twist_variance").tolist()]


def with_warnings(result: Result, warnings: int) -> Result:
    numbers = bytearray(result._bytes)
    struct.pack_into("i", numbers, _PLACES["warnings"][1], warnings)
    return Result(bytes(numbers), result._joint_names)


def bytes_of(result: Result) -> bytes:
    """All its `NUMBERS`, as `Result` takes them."""
    return result._bytes


def without(result: Result, *names: str) -> Result:
    """A copy in which those arrays are zero."""
    numbers = bytearray(result._bytes)
    for count, start in map(_PLACES.__getitem__, names):
        numbers[start : start + 8 * count] = bytes(8 * count)
    return Result(bytes(numbers), result._joint_names)


def weakened(result: Result, share: float) -> Result:
    """A copy with that share of the effort."""
    return _with(result, "effort", share * result.effort)


def with_position(result: Result, position: Array) -> Result:
    return _with(result, "position", position)


def _with(result: Result, name: str, values: Array) -> Result:
    (count, start), numbers = _PLACES[name], bytearray(result._bytes)
    numbers[start : start + 8 * count] = values.tobytes()
    return Result(bytes(numbers), result._joint_names)
