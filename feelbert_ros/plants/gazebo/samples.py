"""Reads the messages of Gazebo's cameras and lidars, by the field numbers of gz-msgs.

Gazebo's own classes for them may be in another Python than ours, or in none.
"""

from __future__ import annotations

import struct
from typing import Any, NamedTuple

import numpy as np
from google.protobuf.empty_pb2 import Empty
from google.protobuf.unknown_fields import UnknownFieldSet

from feelbert_ros.common.arrays import Array

ENCODINGS = {1: "mono8", 2: "mono16", 3: "rgb8", 13: "32FC1"}  # ROS's, by PixelFormatType


class Fields:
    """A message. A field that it leaves out is zero, or empty."""

    def __init__(self, data: bytes) -> None:
        fields = UnknownFieldSet(Empty.FromString(data))
        self._fields: list[tuple[int, Any]] = [(each.field_number, each.data) for each in fields]

    def integer(self, number: int) -> int:
        return int(next(iter(self._all(number)), 0))

    def real(self, number: int) -> float:
        value: float = struct.unpack("d", struct.pack("Q", self.integer(number)))[0]
        return value

    def data(self, number: int) -> bytes:
        return b"".join(self._all(number))

    def reals(self, number: int) -> Array:
        return np.frombuffer(self.data(number), "<f8")

    def part(self, number: int) -> Fields:
        return Fields(self.data(number))

    def parts(self, number: int) -> list[Fields]:
        return [Fields(data) for data in self._all(number)]

    def _all(self, number: int) -> list[Any]:
        return [value for field, value in self._fields if field == number]


class Sample(NamedTuple):
    time: int  # ns, on Gazebo's clock
    fields: dict[str, Any]  # those of the ROS message, by name


def read_sample(kind: str, data: bytes) -> Sample:
    """`kind` is that of a `Stream`."""
    message = Fields(data)
    stamp = message.part(1).part(1)
    readers = {"scan": _scan, "points": _points, "camera_info": _camera_info}
    return Sample(stamp.integer(1) * 10**9 + stamp.integer(2), readers.get(kind, _image)(message))


def places_of(fields: dict[str, Any]) -> Array:
    """(n, 3), of a sample of points. Gazebo's begin with x, y and z."""
    return np.frombuffer(fields["data"], "<f4").reshape(-1, fields["point_step"] // 4)[:, :3]


def _scan(message: Fields) -> dict[str, Any]:
    names = ("angle_min", "angle_max", "angle_increment", "range_min", "range_max")
    limits = {name: message.real(number) for number, name in enumerate(names, start=4)}
    return {**limits, "ranges": message.reals(14).tolist()}


def _points(message: Fields) -> dict[str, Any]:
    """Each of its `fields` is a name, an offset, a PointField's type and a count."""
    sizes = {"height": 3, "width": 4, "point_step": 6, "row_step": 7}
    columns = [
        (each.data(1).decode(), each.integer(2), each.integer(3) + 1, each.integer(4))
        for each in message.parts(2)
    ]
    values = {name: message.integer(number) for name, number in sizes.items()}
    return {**values, "fields": columns, "data": message.data(8)}


def _image(message: Fields) -> dict[str, Any]:
    width, height, data = message.integer(2), message.integer(3), message.data(5)
    values = {"width": width, "height": height, "step": len(data) // max(height, 1), "data": data}
    return {**values, "encoding": ENCODINGS[message.integer(6)]}


def _camera_info(message: Fields) -> dict[str, Any]:
    return {
        "width": message.integer(2),
        "height": message.integer(3),
        "distortion_model": "plumb_bob",
        "d": message.part(4).reals(2).tolist(),
        "k": message.part(5).reals(1).copy(),
        "p": message.part(6).reals(1).copy(),
        "r": np.eye(3).ravel(),
    }
