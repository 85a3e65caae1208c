"""A record's own attributes, over a block of memory that C works on too.

Kernels that are interpreted can take such a view as they would the record.
"""

from __future__ import annotations

import struct
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any, TypeVar, cast

from feelbert_ros.compiler.memory import layout_of
from feelbert_ros.compiler.record import Record, fields_of, is_list, is_record, items_of

SomeRecord = TypeVar("SomeRecord", bound=Record)
Reader = Callable[[memoryview, int], Any]
Writer = Callable[[memoryview, int, Any], None]

_CODES = {float: "d", int: "i", bool: "?"}


class _View:
    __slots__ = ("_memory", "_start")

    def __init__(self, memory: memoryview, start: int) -> None:
        self._memory, self._start = memory, start


def new_view(record: type[SomeRecord]) -> SomeRecord:
    """On zeros of its own. A list in it can be assigned to as a whole."""
    hint: Any = record
    memory = memoryview(bytearray(layout_of(hint).itemsize))
    return cast(SomeRecord, _view_class(hint)(memory, 0))


def memory_of(record: Any) -> memoryview:
    """Under a view of a record or of a list."""
    memory: memoryview = record._memory[record._start : record._start + record.SIZE]
    return memory


@cache
def _view_class(hint: Any) -> type[_View]:
    members: dict[str, Any] = {"__slots__": (), "SIZE": layout_of(hint).itemsize}
    if is_record(hint):
        places: Any = layout_of(hint).fields
        members |= {name: _field(kind, places[name][1]) for name, kind in fields_of(hint).items()}
        return type(hint.__name__, (_View,), members)
    item, length = items_of(hint)
    (read, write), size = _access(item), layout_of(item).itemsize
    offsets = range(0, length * size, size)

    def items(self: _View) -> Iterator[Any]:
        return (read(self._memory, self._start + offset) for offset in offsets)

    members["__getitem__"] = lambda self, i: read(self._memory, self._start + offsets[i])
    members["__setitem__"] = lambda self, i, new: write(self._memory, self._start + offsets[i], new)
    return type("List", (_View,), members | {"__len__": lambda _: length, "__iter__": items})


def _field(hint: Any, offset: int) -> property:
    read, write = _access(hint)
    return property(
        lambda self: read(self._memory, self._start + offset),
        lambda self, new: write(self._memory, self._start + offset, new),
    )


def _access(hint: Any) -> tuple[Reader, Writer]:
    if hint in _CODES:
        number = struct.Struct(_CODES[hint])
        return lambda memory, start: number.unpack_from(memory, start)[0], number.pack_into
    if is_record(hint):
        return _view_class(hint), _refuse
    item, length = items_of(hint)
    (read, write), size = _access(item), layout_of(item).itemsize
    offsets = range(0, length * size, size)

    def read_tuple(memory: memoryview, start: int) -> Any:
        return hint._make(read(memory, start + offset) for offset in offsets)

    def write_all(memory: memoryview, start: int, new: Any) -> None:
        for offset, each in zip(offsets, new, strict=True):
            write(memory, start + offset, each)

    return _view_class(hint) if is_list(hint) else read_tuple, write_all


def _refuse(memory: memoryview, start: int, new: Any) -> None:
    raise TypeError("a record is changed in place, and cannot be replaced")
