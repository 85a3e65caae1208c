"""The messages of each tick, read and written as the bytes that the middleware carries.

rclpy takes ten times as long to convert a message as the controller takes for a tick.
"""

from __future__ import annotations

import struct
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from rclpy.serialization import deserialize_message, serialize_message
from std_msgs.msg import UInt8MultiArray

from feelbert_ros.common.arrays import Array
from feelbert_ros.nodes.shared.wire import SECOND

_PLAIN = b"\0\1"  # the encoding that ROS uses: little-endian CDR
_START = 4  # bytes before the first field, which alignment does not count
_STAMP = struct.Struct("<iI")
_MARK, _STAMP_MARK = 1.2345678e123, 0x7654_3210 * SECOND + 0x1234_5678
_count_at = struct.Struct("<I").unpack_from


class Stencil:
    """A message that is serialised once, and has new numbers copied into it from then on.

    `make(stamp, numbers)` builds the message. It is called once, with `count` marks, and may put
    any of them anywhere, but must not compute with them.
    """

    def __init__(self, make: Callable[[int, Array], Any], count: int) -> None:
        marks = np.linspace(_MARK, count * _MARK, count, dtype=np.float64)
        message = make(_STAMP_MARK, marks)
        self.kind = type(message)
        self._bytes = bytearray(serialize_message(message))
        self._stamps = self._find(_STAMP.pack(*divmod(_STAMP_MARK, SECOND)))
        places = [(at, 8 * i) for i, mark in enumerate(marks) for at in self._find(mark.tobytes())]
        runs: list[list[int]] = []
        for target, source in sorted(places):
            if runs and (runs[-1][0] + runs[-1][2], runs[-1][1] + runs[-1][2]) == (target, source):
                runs[-1][2] += 8
            else:
                runs.append([target, source, 8])
        self._runs = [(slice(to, to + size), slice(at, at + size)) for to, at, size in runs]
        self._size = 8 * count

    def fill(self, stamp: int, numbers: bytes) -> bytes:
        """The message for `stamp`, in ns, and for `numbers`, as doubles."""
        if len(numbers) != self._size:
            raise ValueError(f"{self.kind.__name__} takes {self._size} bytes, not {len(numbers)}")
        data = self._bytes
        for at in self._stamps:
            _STAMP.pack_into(data, at, *divmod(stamp, SECOND))
        for target, source in self._runs:
            data[target] = numbers[source]
        return bytes(data)

    def _find(self, part: bytes) -> list[int]:
        return [at for at in range(0, len(self._bytes), 4) if self._bytes.startswith(part, at)]


class JointColumns(NamedTuple):
    stamp: int
    names: tuple[bytes, ...]
    position: Sequence[float]
    velocity: Sequence[float]
    effort: Sequence[float]


def plain(data: bytes, kind: type) -> bytes:
    """`data` in the encoding that the readers below take."""
    return data if data.startswith(_PLAIN) else serialize_message(deserialize_message(data, kind))


def read_joint_state(data: bytes) -> JointColumns:
    at = _after_text(data, _START + _STAMP.size)
    (count,) = _count_at(data, at)
    at += 4
    names = []
    for _ in range(count):
        end = at + 4 + _count_at(data, at)[0]
        names.append(data[at + 4 : end - 1])
        at = end + -end % 4
    columns = []
    for _ in range(3):
        (count,) = _count_at(data, at)
        at = _aligned(at + 4) if count else at + 4
        columns.append(struct.unpack_from(f"<{count}d", data, at))
        at += 8 * count
    seconds, nanoseconds = _STAMP.unpack_from(data, _START)
    return JointColumns(seconds * SECOND + nanoseconds, tuple(names), *columns)


def read_numbers(data: bytes, count: int) -> tuple[float, ...]:
    """Of a message that has nothing but doubles, such as a Twist or a Pose."""
    return struct.unpack_from(f"<{count}d", data, _START)


def read_framed(data: bytes, count: int) -> tuple[bytes, tuple[float, ...]]:
    """The frame and the numbers of a header followed by doubles, such as an Imu."""
    at = _START + _STAMP.size
    frame = data[at + 4 : at + 3 + _count_at(data, at)[0]]
    return frame, struct.unpack_from(f"<{count}d", data, _aligned(_after_text(data, at)))


@lru_cache(maxsize=64)
def read_flags(data: bytes) -> tuple[bool, ...]:
    """Of a UInt8MultiArray. Four feet make few different ones."""
    return tuple(flag != 0 for flag in deserialize_message(data, UInt8MultiArray).data)


def _after_text(data: bytes, at: int) -> int:
    end: int = at + 4 + _count_at(data, at)[0]
    return end + -end % 4


def _aligned(at: int) -> int:
    return at + (_START - at) % 8
