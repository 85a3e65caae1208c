"""Records: the tick's state, as Python objects and as one flat block of memory.

A field holds a number, a tuple of numbers (nested or not), another record, a tuple of records, or
a list of fixed length, written `Annotated[list[item], length]`.
"""

from __future__ import annotations

from functools import cache
from typing import Annotated, Any, TypeVar, get_args, get_origin, get_type_hints

import numpy as np

SomeRecord = TypeVar("SomeRecord", bound="Record")

_hints = cache(get_type_hints)
_SCALARS = {float: np.float64, int: np.int64, bool: np.bool_}


class Record:
    """Named, mutable fields. Those not given start at zero."""

    def __init__(self, **values: Any) -> None:
        hints = fields_of(type(self))
        if unknown := values.keys() - hints.keys():
            raise TypeError(f"{type(self).__name__} has no field {sorted(unknown)[0]}")
        for name, hint in hints.items():
            setattr(self, name, _plain(hint, values.get(name)))


def fields_of(record: type) -> dict[str, Any]:
    """The type of each field."""
    return _hints(record, include_extras=True)


def is_record(hint: Any) -> bool:
    return get_origin(hint) is None and issubclass(hint, Record)


@cache
def items_of(hint: Any) -> tuple[type, Any, int]:
    """For a tuple or a list: which of the two it is, the type of its items, and their number."""
    if get_origin(hint) is Annotated:
        sequence, length = get_args(hint)
        return list, get_args(sequence)[0], length
    return tuple, get_args(hint)[0], len(get_args(hint))


@cache
def layout_of(hint: Any) -> np.dtype[Any]:
    """How a value of this type lies in memory."""
    if hint in _SCALARS:
        return np.dtype(_SCALARS[hint])
    if is_record(hint):
        return np.dtype([(name, layout_of(kind)) for name, kind in fields_of(hint).items()], True)
    _, item, length = items_of(hint)
    return np.dtype((layout_of(item).base, (length, *layout_of(item).shape)))


def store(record: Record, memory: np.void) -> None:
    """Write `record` into a block that has its layout."""
    for name in fields_of(type(record)):
        value = getattr(record, name)
        if isinstance(value, Record):
            store(value, memory[name])
        elif isinstance(value, tuple) and isinstance(value[0], Record):
            for item, place in zip(value, memory[name], strict=True):
                store(item, place)
        else:
            memory[name] = value


def load(record: type[SomeRecord], memory: np.void) -> SomeRecord:
    """Read a record from a block that has its layout."""
    return record(**{name: memory[name] for name in fields_of(record)})


def _plain(hint: Any, value: Any) -> Any:
    """`value` in Python's own types; zeros for `None`."""
    if hint in _SCALARS:
        return hint() if value is None else hint(value)
    if is_record(hint):
        if isinstance(value, Record):
            return value
        return hint() if value is None else load(hint, value)
    sequence, item, length = items_of(hint)
    if value is None:
        value = [None] * length
    elif isinstance(value, np.ndarray) and value.dtype.names is None:
        value = value.tolist()
    if len(value) != length:
        raise TypeError(f"expected {length} items, not {len(value)}")
    return sequence(_plain(item, each) for each in value)
