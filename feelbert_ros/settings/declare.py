"""Declares each setting once, with its type, default, bounds and description."""

from __future__ import annotations

import dataclasses
import functools
import math
import numbers
import reprlib
import types
import typing
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from feelbert_ros.common.text import listed, suggest

S = TypeVar("S", bound="Settings")

_KIND_NAMES = {float: "a number", int: "a whole number", bool: "true or false", str: "text"}


def setting(
    default: Any,
    description: str,
    *,
    bounds: tuple[float, float] | None = None,
    choices: tuple[str, ...] | None = None,
    count: int | None = None,
) -> Any:
    """A field of a `Settings` class. `bounds` and `choices` apply to each item of a list."""
    metadata = {"description": description, "bounds": bounds, "choices": choices, "count": count}
    return dataclasses.field(default=default, metadata=metadata)


@dataclass(frozen=True)
class Declaration:
    """All that is known of one setting."""

    name: str
    kind: type  # float, int, bool or str; of each item, for a list
    is_list: bool
    optional: bool  # whether it may be None
    default: Any
    description: str
    bounds: tuple[float, float] | None  # inclusive
    choices: tuple[str, ...] | None
    count: int | None  # the length that a list must have

    def checked(self, value: object) -> Any:
        """`value` as the declared type, or a `ValueError` that names the setting."""
        if value is None and self.optional:
            return None
        if not self.is_list:
            return self._checked_item(value)
        if isinstance(value, str | bytes | Mapping) or not isinstance(value, Iterable):
            raise self._refusal("a list", value)
        items = tuple(self._checked_item(item) for item in value)
        if self.count is not None and len(items) != self.count:
            raise ValueError(f"'{self.name}' must have {self.count} items, not {len(items)}")
        return items

    def _checked_item(self, value: object) -> float | int | bool | str:
        if self.kind is bool and isinstance(value, bool):
            return value
        if self.kind is str and isinstance(value, str):
            if self.choices is not None and value not in self.choices:
                hint = suggest(value, self.choices)
                if hint.endswith("?"):
                    hint = f"choose from {listed(self.choices)}: {hint}"
                raise ValueError(f"'{self.name}' cannot be {reprlib.repr(value)}; {hint}")
            return str(value)
        is_number = isinstance(value, numbers.Real) and not isinstance(value, bool)
        if self.kind in (float, int) and is_number:
            return self._checked_number(value)
        raise self._refusal(_KIND_NAMES[self.kind], value)

    def _checked_number(self, value: Any) -> float | int:
        try:
            number = float(value)
        except OverflowError:
            number = math.inf
        if not math.isfinite(number):
            raise self._refusal("a finite number", number)
        if self.kind is int and not number.is_integer():
            raise self._refusal(_KIND_NAMES[int], number)
        if self.bounds is not None and not self.bounds[0] <= number <= self.bounds[1]:
            raise self._refusal(f"between {self.bounds[0]:g} and {self.bounds[1]:g}", number)
        return int(value) if self.kind is int else number

    def _refusal(self, wanted: str, value: object) -> ValueError:
        shown = "empty" if value is None else reprlib.repr(value)
        return ValueError(f"'{self.name}' must be {wanted}, not {shown}")


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The base of frozen, keyword-only dataclasses whose fields are made by `setting`."""

    def __new__(cls: type[S], *args: object, **values: object) -> S:
        # The generated __init__ would answer a misspelt keyword with a bare TypeError.
        check_keys(values, [field.name for field in dataclasses.fields(cls)])
        return object.__new__(cls)

    def __post_init__(self) -> None:
        for declared in declarations(type(self)):
            object.__setattr__(self, declared.name, declared.checked(getattr(self, declared.name)))


def declarations(cls: type[Settings]) -> tuple[Declaration, ...]:
    """The settings of `cls`, in the order that it declares them."""
    return _declarations(typing.cast(type, cls))


def from_mapping(cls: type[S], mapping: Mapping[str, Any]) -> S:
    """A `cls` with the values of `mapping`, and defaults for the rest."""
    check_keys(mapping, [declared.name for declared in declarations(cls)])
    return cls(**mapping)


def check_keys(keys: Iterable[object], valid: list[str]) -> None:
    """Refuse the first of `keys` that is not valid, suggesting the nearest that is."""
    for key in keys:
        if key not in valid:
            raise ValueError(f"unknown setting {reprlib.repr(key)}; {suggest(str(key), valid)}")


@functools.cache
def _declarations(cls: type) -> tuple[Declaration, ...]:
    hints = typing.get_type_hints(cls)
    return tuple(_declaration(field, hints[field.name]) for field in dataclasses.fields(cls))


def _declaration(field: dataclasses.Field[Any], hint: Any) -> Declaration:
    optional = typing.get_origin(hint) in (types.UnionType, typing.Union)
    if optional:
        (hint,) = (option for option in typing.get_args(hint) if option is not type(None))
    is_list = typing.get_origin(hint) is tuple
    kind = typing.get_args(hint)[0] if is_list else hint
    if kind not in _KIND_NAMES:
        raise TypeError(f"the setting '{field.name}' cannot have the type {hint}")
    return Declaration(field.name, kind, is_list, optional, field.default, **field.metadata)
