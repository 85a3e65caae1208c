"""Records: the state that kernels work on, as Python objects. In C, each is a struct.

A field holds a number, another record, a `NamedTuple` whose items are of one type, or a list of
fixed length, written `Annotated[list[item], length]`.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Annotated, Any, get_args, get_origin, get_type_hints

# As a kernel's parameter only: an array that belongs to someone else, of any length.
Reals = Annotated[list[float], 0]
Integers = Annotated[list[int], 0]

_hints = cache(get_type_hints)


class Record:
    """Named, mutable fields. Those not given start at zero."""

    def __init__(self, **values: Any) -> None:
        kind: type = type(self)
        makers = _makers(kind)
        if unknown := values.keys() - makers.keys():
            raise TypeError(f"{kind.__name__} has no field {sorted(unknown)[0]}")
        for name, make in makers.items():
            setattr(self, name, make(values.get(name)))


def fields_of(record: type) -> dict[str, Any]:
    """The type of each field."""
    return _hints(record, include_extras=True)


def is_record(hint: Any) -> bool:
    return get_origin(hint) is None and issubclass(hint, Record)


def is_list(hint: Any) -> bool:
    return get_origin(hint) is Annotated


@cache
def items_of(hint: Any) -> tuple[Any, int]:
    """For a named tuple or a list: the type of its items, and their number."""
    if is_list(hint):
        sequence, length = get_args(hint)
        return get_args(sequence)[0], length
    [item] = set(fields_of(hint).values())
    return item, len(hint._fields)


@cache
def _makers(record: type) -> dict[str, Callable[[Any], Any]]:
    return {name: _maker(hint) for name, hint in fields_of(record).items()}


def _maker(hint: Any) -> Callable[[Any], Any]:
    """A function that gives its argument in the tick's own types, and zeros for `None`."""
    if hint in (float, int, bool):
        return lambda value: hint() if value is None else hint(value)
    if is_record(hint):
        return lambda value: hint() if value is None else value
    item, length = items_of(hint)
    make_item, gather = _maker(item), list if is_list(hint) else hint._make

    def make(value: Any) -> Any:
        if value is None:
            value = [None] * length
        elif hasattr(value, "tolist"):
            value = value.tolist()
        if len(value) != length:
            raise TypeError(f"expected {length} items, not {len(value)}")
        return gather(map(make_item, value))

    return make
