"""Records as flat blocks of memory, laid out as C lays out their structs."""

from __future__ import annotations

from functools import cache
from typing import Any, TypeVar

import numpy as np

from feelbert_ros.compiler.record import Record, fields_of, is_record, items_of

SomeRecord = TypeVar("SomeRecord", bound=Record)

_SCALARS = {float: np.float64, int: np.intc, bool: np.bool_}


@cache
def layout_of(hint: Any) -> np.dtype[Any]:
    """How a value of this type lies in memory."""
    if hint in _SCALARS:
        return np.dtype(_SCALARS[hint])
    if is_record(hint):
        return np.dtype([(name, layout_of(kind)) for name, kind in fields_of(hint).items()], True)
    item, length = items_of(hint)
    return np.dtype((layout_of(item).base, (length, *layout_of(item).shape)))


def store(record: Record, memory: np.void) -> None:
    """Write `record` into a block that has its layout."""
    for name in fields_of(type(record)):
        value = getattr(record, name)
        if isinstance(value, Record):
            store(value, memory[name])
        elif isinstance(value, list) and isinstance(value[0], Record):
            for item, place in zip(value, memory[name], strict=True):
                store(item, place)
        else:
            memory[name] = value


def load(record: type[SomeRecord], memory: np.void) -> SomeRecord:
    """Read a record from a block that has its layout."""
    return record(**dict(zip(fields_of(record), memory.item(), strict=True)))
