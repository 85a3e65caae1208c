"""Requests to the robot's services, and their responses."""

from __future__ import annotations

import struct
from typing import NamedTuple

from feelbert_ros.go2.wire.layout import PLAIN

SWITCHER, SPORT = "motion_switcher", "sport"
SERVICES = (SWITCHER, SPORT)

CHECK_MODE, SELECT_MODE, RELEASE_MODE = 1001, 1002, 1003  # of the switcher
STAND_DOWN = 1005  # of sport

SUCCESS, UNKNOWN_API, BUSY, UNKNOWN_MODE = 0, 3203, 7002, 7004

# Each ends with the length of its text. A request's lease, priority and `noreply` are zero.
_REQUEST, _RESPONSE = struct.Struct("<qq16xI"), struct.Struct("<qqiI")


class Request(NamedTuple):
    id: int
    api: int
    parameter: str  # JSON

    def pack(self) -> bytes:
        return _pack(_REQUEST, self[:2], self.parameter)

    @classmethod
    def unpack(cls, sample: bytes) -> Request:
        (number, api), text = _unpack(_REQUEST, sample)
        return cls(number, api, text)


class Response(NamedTuple):
    id: int
    api: int
    code: int
    data: str  # JSON

    def pack(self) -> bytes:
        return _pack(_RESPONSE, self[:3], self.data)

    @classmethod
    def unpack(cls, sample: bytes) -> Response:
        (number, api, code), text = _unpack(_RESPONSE, sample)
        return cls(number, api, code, text)


def topic_of(service: str, way: str) -> str:
    return f"rt/api/{service}/{way}"


def _pack(form: struct.Struct, numbers: tuple[int, ...], text: str) -> bytes:
    encoded = text.encode() + b"\0"
    no_binary = bytes(-len(encoded) % 4 + 4)
    return PLAIN + form.pack(*numbers, len(encoded)) + encoded + no_binary


def _unpack(form: struct.Struct, sample: bytes) -> tuple[list[int], str]:
    start = len(PLAIN) + form.size
    if len(sample) < start:
        raise ValueError("the message is cut short")
    *numbers, length = form.unpack_from(sample, len(PLAIN))
    return numbers, sample[start : start + length].rstrip(b"\0").decode(errors="replace")
