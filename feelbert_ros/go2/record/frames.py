"""What the driver sends its recorder."""

from __future__ import annotations

import struct
from collections.abc import Iterator

STATE, COMMAND, OTHERS_COMMAND, REQUEST, RESPONSE, TICK, STATUS = range(7)

_HEAD = struct.Struct("<BqI")  # the kind, the time in ns, and the length


def frame(kind: int, stamp: int, data: bytes) -> bytes:
    return _HEAD.pack(kind, stamp, len(data)) + data


def split(stream: bytearray) -> Iterator[tuple[int, int, bytes]]:
    """Take the whole frames off the front of `stream`."""
    while len(stream) >= _HEAD.size:
        kind, stamp, length = _HEAD.unpack_from(stream)
        if len(stream) < (end := _HEAD.size + length):
            return
        data = bytes(stream[_HEAD.size : end])
        del stream[:end]
        yield kind, stamp, data
