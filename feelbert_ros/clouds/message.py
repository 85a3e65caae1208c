"""A `sensor_msgs/PointCloud2` as the bytes that DDS carries, which are read where they lie."""

from __future__ import annotations

import struct
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from feelbert_ros.common.arrays import Array

PLAIN = b"\0\1\0\0"  # a sample's header: XCDR1, little-endian
SECOND = 10**9  # ns
FLOAT32, FLOAT64 = 7, 8  # as a PointField has them

_STAMP, _COUNT = struct.Struct("<iI"), struct.Struct("<I")
_SHAPE = struct.Struct("<III")  # height, width, and the number of fields
_FIELD = struct.Struct("<IB3xI")  # offset, datatype, count
_STEPS = struct.Struct("<?3xIII")  # is_bigendian, point_step, row_step, and the length of `data`
_FLOATS = {FLOAT32: "f4", FLOAT64: "f8"}


class Field(NamedTuple):
    name: str
    offset: int
    datatype: int = FLOAT32


XYZ = (Field("x", 0), Field("y", 4), Field("z", 8))


class Cloud:
    """A `ValueError` says why the bytes are no cloud that can be read."""

    def __init__(self, sample: bytes) -> None:
        if not sample.startswith(PLAIN[:2]):
            raise ValueError("it is not in little-endian CDR")
        try:
            seconds, nanoseconds = _STAMP.unpack_from(sample, len(PLAIN))
            self.frame, self._body = _text_at(sample, len(PLAIN) + _STAMP.size)
            rows, self.width, count = _SHAPE.unpack_from(sample, self._body)
            at, fields = self._body + _SHAPE.size, {}
            for _ in range(count):
                name, at = _text_at(sample, at)
                fields[name] = Field(name, *_FIELD.unpack_from(sample, at)[:2])
                at += _FIELD.size
            big, self.point_step, row_step, length = _STEPS.unpack_from(sample, at)
        except struct.error:
            raise ValueError("it is cut short") from None
        self.stamp: int = seconds * SECOND + nanoseconds
        self.size: int = rows * self.width
        self._sample, self._row_step = sample, row_step
        if self.size:
            data = memoryview(sample)[at + _STEPS.size :][:length]
            self._columns = [_column(data, fields, name, self.point_step, big) for name in "xyz"]
            self._check_length(rows, len(data))

    def points(self, indices: NDArray[np.intp]) -> Array:
        """(n, 3): those that are valid. Drivers mark the others as zeros, NaN or infinite."""
        rows, columns = np.divmod(indices, self.width)
        places = rows * self._row_step + columns * self.point_step
        with np.errstate(all="ignore"):
            points = np.array([column[places] for column in self._columns], dtype=np.float64)
            reach = np.abs(points).sum(axis=0)
        valid: Array = points[:, (reach > 0.0) & (reach < 1e6)].T
        return valid

    def relabelled(self, stamp: int, frame: str) -> bytes:
        """The same message under another header."""
        return _header(stamp, frame) + self._sample[self._body :]

    def _check_length(self, rows: int, length: int) -> None:
        """Some drivers leave `row_step` at zero."""
        row = self.width * self.point_step
        self._row_step = self._row_step or row
        if rows > 1 and self._row_step < row:
            raise ValueError("its row_step is less than its width times its point_step")
        if length < (rows - 1) * self._row_step + row:
            raise ValueError("it is cut short: it has less data than its height and width need")


def packed(stamp: int, frame: str, rows: NDArray[Any], fields: Sequence[Field] = XYZ) -> bytes:
    """A cloud of one row. `rows` is (n, k), and has the bytes of a point in each of its own."""
    parts = [_header(stamp, frame), _SHAPE.pack(1, len(rows), len(fields))]
    parts += [_text(field.name) + _FIELD.pack(*field[1:], 1) for field in fields]
    parts.append(_STEPS.pack(False, rows.shape[1] * rows.itemsize, rows.nbytes, rows.nbytes))
    return b"".join([*parts, rows.tobytes(), b"\1"])  # is_dense


def _column(
    data: memoryview, fields: dict[str, Field], name: str, step: int, big: bool
) -> NDArray[Any]:
    """That field of the point that starts at any byte, as points need not be aligned."""
    if name not in fields:
        raise ValueError(f"it has no field '{name}'")
    _, offset, datatype = fields[name]
    if datatype not in _FLOATS:
        raise ValueError(f"its field '{name}' is neither FLOAT32 nor FLOAT64")
    kind = np.dtype("<>"[big] + _FLOATS[datatype])
    if offset + kind.itemsize > step:
        raise ValueError(f"its field '{name}' lies beyond its point_step")
    rest = data[offset:]
    return np.ndarray(max(len(rest) - kind.itemsize + 1, 0), kind, rest, strides=1)


def _header(stamp: int, frame: str) -> bytes:
    return PLAIN + _STAMP.pack(*divmod(stamp, SECOND)) + _text(frame)


def _text(text: str) -> bytes:
    encoded = text.encode() + b"\0"
    return _COUNT.pack(len(encoded)) + encoded + bytes(-len(encoded) % 4)


def _text_at(sample: bytes, at: int) -> tuple[str, int]:
    """And where the next field starts."""
    end = at + 4 + _COUNT.unpack_from(sample, at)[0]
    return sample[at + 4 : end - 1].decode(errors="replace"), end + -end % 4
