"""The types that a kernel can use."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import Any, get_args, get_origin

from feelbert_ros.compiler.record import Record, fields_of, is_list, items_of
from feelbert_ros.compiler.translation.source import Untranslatable


@dataclass(frozen=True)
class Scalar:
    name: str  # in C


@dataclass(frozen=True)
class Tuple:
    """It never changes, so C passes it by value."""

    items: tuple[Kind, ...]
    named: type | None = None

    @property
    def uniform(self) -> bool:
        return len(set(self.items)) == 1

    def member(self, index: int) -> str:
        if self.named is not None:
            return list(fields_of(self.named))[index]
        return f"at[{index}]" if self.uniform else f"item{index}"


@dataclass(frozen=True)
class Struct:
    """A record. It changes in place, so C passes its address."""

    record: type


@dataclass(frozen=True)
class Row:
    """A list of fixed length, which changes in place too."""

    item: Kind
    length: int  # 0 if it is not known


Kind = Scalar | Tuple | Struct | Row

BOOL, INT, REAL, VOID = Scalar("bool"), Scalar("int"), Scalar("real"), Scalar("void")
NUMBERS = (BOOL, INT, REAL)  # each can stand for those after it

_SCALARS = {bool: BOOL, int: INT, float: REAL, type(None): VOID}


@cache
def kind_of(hint: Any) -> Kind:
    """From an annotation."""
    if hint in _SCALARS:
        return _SCALARS[hint]
    if is_list(hint):
        item, length = items_of(hint)
        return Row(kind_of(item), length)
    if get_origin(hint) is tuple:
        return tuple_of([kind_of(item) for item in get_args(hint)])
    if get_origin(hint) is None and isinstance(hint, type):
        if issubclass(hint, Record):
            return Struct(hint)
        if issubclass(hint, tuple) and hasattr(hint, "_fields"):
            return tuple_of([kind_of(item) for item in fields_of(hint).values()], hint)
    raise Untranslatable(f"{hint} is not a number, a tuple, a record or a list of fixed length")


def kind_of_constant(constant: Any) -> Kind:
    if type(constant) is tuple:
        return tuple_of([kind_of_constant(item) for item in constant])
    if isinstance(constant, int | float | tuple):
        hint: Any = type(constant)
        return kind_of(hint)
    raise Untranslatable(f"a constant is a number or a tuple, not a {type(constant).__name__}")


def tuple_of(items: list[Kind], named: type | None = None) -> Tuple:
    if not items or VOID in items:
        raise Untranslatable("a tuple needs items, and none of them can be `None`")
    return Tuple(tuple(items), named)


def common(one: Kind, other: Kind) -> Kind:
    """The type that holds both."""
    if one in NUMBERS and other in NUMBERS:
        return max(one, other, key=NUMBERS.index)
    if one != other:
        raise Untranslatable(f"{spoken(one)} and {spoken(other)} do not mix")
    return one


def spoken(kind: Kind) -> str:
    """As Python would call it."""
    if isinstance(kind, Scalar):
        return {REAL: "float", VOID: "None"}.get(kind, kind.name)
    if isinstance(kind, Struct):
        return kind.record.__name__
    if isinstance(kind, Row):
        return f"a list of {kind.length} {spoken(kind.item)}"
    return kind.named.__name__ if kind.named else f"({', '.join(map(spoken, kind.items))})"
