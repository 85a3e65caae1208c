"""The values of the core's parameters. They are for maintainers, and are no public interface."""

from __future__ import annotations

import contextlib
import math
import struct
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import yaml

from feelbert_ros.compiler.parameters import Declaration, Parameters, sections_of
from feelbert_ros.core.maths.vectors import Vec3

SHIPPED = Path(__file__).parents[1] / "core" / "tuning.yaml"
HEADING = (
    "# Each block in core/ and sight/ declares its parameters. `scripts/tune` searches them.\n"
)

Values = dict[str, float]  # by `section.name`, with `.0`, `.1` or `.2` after that of a `Vec3`

_SECTIONS = sections_of("feelbert_ros.core") + sections_of("feelbert_ros.sight")
_in_force: Values = {}


def _parameters() -> Iterator[tuple[type[Parameters], str, list[str]]]:
    """Each with the keys of its numbers."""
    for section in _SECTIONS:
        for name in section.declared:
            key, is_one = (
                f"{section.section}.{name}",
                section.__annotations__[name] in (float, "float"),
            )
            yield section, name, [key] if is_one else [f"{key}.{index}" for index in range(3)]


@cache
def declarations() -> dict[str, Declaration]:
    """Of each number, in the order of the C struct."""
    return {key: section.declared[name] for section, name, keys in _parameters() for key in keys}


def read(path: Path) -> Values:
    """A file that has every parameter, within its bounds or switched off, and nothing else."""
    try:
        tree = yaml.load(path.read_bytes(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    except yaml.YAMLError as error:
        raise ValueError(f"{path} is not YAML: {error}") from None
    values = dict(_flattened("", tree))
    if unknown := values.keys() - declarations().keys():
        raise ValueError(f"{path}: no block declares '{min(unknown)}'")
    if missing := declarations().keys() - values.keys():
        raise ValueError(f"{path}: '{min(missing)}' has no value")
    return {key: _checked(f"{path}: '{key}'", values[key], d) for key, d in declarations().items()}


def write(values: Values, path: Path) -> None:
    lines, last = [HEADING], None
    for section, name, keys in _parameters():
        if section is not last:
            lines.append(f"\n{section.section}:\n")
        numbers, last = ", ".join(_text(values[key]) for key in keys), section
        text = numbers if len(keys) == 1 else f"[{numbers}]"
        unit = section.declared[name].unit
        lines.append(f"  {name}: {text}" + (f"  # {unit}\n" if unit != "1" else "\n"))
    path.write_text("".join(lines), encoding="utf-8")


def in_force() -> Values:
    return dict(_in_force)


def packed() -> bytearray:
    """The C struct."""
    return bytearray(struct.pack(f"{len(_in_force)}d", *_in_force.values()))


@contextlib.contextmanager
def changed(values: Mapping[str, float]) -> Iterator[None]:
    """For the whole process. A compiled controller keeps those with which it was made."""
    before = in_force()
    if unknown := values.keys() - before.keys():
        raise ValueError(f"no block declares '{min(unknown)}'")
    _apply(before | dict(values))
    try:
        yield
    finally:
        _apply(before)


def _apply(values: Values) -> None:
    _in_force.update(values)
    for section, name, keys in _parameters():
        numbers = [float(values[key]) for key in keys]
        setattr(section, name, numbers[0] if len(keys) == 1 else Vec3(*numbers))


def _flattened(key: str, tree: Any) -> Iterator[tuple[str, Any]]:
    if not isinstance(tree, dict | list):
        yield key[1:], tree
        return
    for name, branch in tree.items() if isinstance(tree, dict) else enumerate(tree):
        yield from _flattened(f"{key}.{name}", branch)


def _checked(name: str, given: Any, declared: Declaration) -> float:
    try:
        value = math.nan if isinstance(given, bool) else float(given)
    except (TypeError, ValueError):
        value = math.nan
    if not (declared.low <= value <= declared.high or value == declared.off):
        raise ValueError(
            f"{name} must be from {declared.low:g} to {declared.high:g}, not {given!r}"
        )
    return value


def _text(value: float) -> str:
    return ".inf" if value == math.inf else repr(float(value))


_apply(read(SHIPPED))
