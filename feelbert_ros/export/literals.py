"""Python's values as C's, and names as text that no other language can take for code."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterable, Iterator
from typing import Any

from feelbert_ros.compiler.record import Record, fields_of
from feelbert_ros.compiler.translation.code import number
from feelbert_ros.compiler.translation.files import INDENT, WIDTH
from feelbert_ros.compiler.translation.unit import plain_name


def quoted(text: str) -> str:
    """In ASCII. `?` could begin a trigraph, and `@` one of our templates' blanks."""
    plain = re.compile(rb'[^\x00-\x1f"?@\\\x7f-\xff]')
    data = (bytes([byte]) for byte in text.encode("utf-8", "replace"))
    return '"' + "".join(b.decode() if plain.match(b) else f"\\{b[0]:03o}" for b in data) + '"'


def slug(name: str) -> str:
    return re.sub(r"[^a-z0-9]+", "_", name.lower()).strip("_")[:40] or "robot"


def braced(items: Iterable[str], depth: int = 0) -> str:
    """A list of numbers, on as many lines as it needs."""
    margin = INDENT * (depth + 1)
    return "{" + f"\n{margin}".join(textwrap.wrap(", ".join(items), WIDTH - 4 - len(margin))) + "}"


def initializer(value: Any, depth: int = 0) -> str:
    """Of a number, a tuple, a list, a record or a dict of fields. Fields of zeros are left out."""
    if isinstance(value, int | float):
        return number(value).text
    if isinstance(value, Record | dict):
        parts = [f".{plain_name(n)} = {initializer(v, depth + 1)}" for n, v in _fields(value)]
    else:
        parts = [initializer(item, depth + 1) for item in value]
    line, margin = "{" + ", ".join(parts) + "}", INDENT * depth
    if len(margin) + len(line) < WIDTH - 20 and "\n" not in line:
        return line
    return "{\n" + "".join(f"{margin}{INDENT}{part},\n" for part in parts) + margin + "}"


def _fields(record: Record | dict[str, Any]) -> Iterator[tuple[str, Any]]:
    """At least one, as C99 has no empty braces."""
    fields = list(_items(record).items())
    yield from [(name, value) for name, value in fields if not _is_zero(value)] or fields[:1]


def _items(record: Record | dict[str, Any]) -> dict[str, Any]:
    if isinstance(record, dict):
        return record
    return {name: getattr(record, name) for name in fields_of(type(record))}


def _is_zero(value: Any) -> bool:
    if isinstance(value, int | float):
        return value == 0
    return all(map(_is_zero, _items(value).values() if isinstance(value, Record | dict) else value))
