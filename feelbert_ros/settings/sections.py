"""Splits a YAML file into the sections that ROS gives to each node.

Values stay as YAML nodes, so that each is read as its setting's declared type: YAML's own rules
would make text of `1e-3`, and `False` of a link named `no`.
"""

from __future__ import annotations

import difflib
from collections.abc import Iterator
from dataclasses import dataclass

import yaml

PARAMETERS_KEY = "ros__parameters"

_DEEPEST = 20
_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


@dataclass(frozen=True)
class Entry:
    """One key and its value."""

    key: str
    line: int
    value: yaml.Node


@dataclass(frozen=True)
class Section:
    """The parameters of the nodes whose full name matches `path`, in which * and ** are wild."""

    path: tuple[str, ...]
    line: int
    entries: tuple[Entry, ...]


def read_sections(text: str) -> list[Section]:
    """The sections, in the file's order. A flat mapping is one section, for every node."""
    root = read_document(text)
    if not isinstance(root, yaml.MappingNode):
        raise ValueError("it must hold lines of 'key: value', with a space after the colon")
    entries = _entries(root)
    if any(isinstance(entry.value, yaml.MappingNode) for entry in entries):
        return list(_sections(entries, ()))
    return [Section(("**",), 1, entries)]


def is_empty(node: yaml.Node) -> bool:
    return node.tag == "tag:yaml.org,2002:null"


def read_document(text: str) -> yaml.Node:
    try:
        _check_shape(text)
        documents = [node for node in yaml.compose_all(text, _LOADER) if not is_empty(node)]
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line if error.problem_mark else 0
        has_tab = "\t" in "".join(text.split("\n")[line : line + 1])
        problem = "a tab, where YAML needs spaces" if has_tab else error.problem
        raise ValueError(f"line {line + 1}: not valid YAML: {problem}") from None
    except yaml.YAMLError as error:
        raise ValueError(f"not valid YAML: {str(error).splitlines()[0]}") from None
    if not documents:
        raise ValueError("it has no settings")
    if len(documents) > 1:
        raise ValueError(f"line {documents[1].start_mark.line + 1}: a second YAML document begins")
    document: yaml.Node = documents[0]
    return document


def _check_shape(text: str) -> None:
    """Refuse what could make a small file huge or deep. ROS does not read aliases either."""
    depth = 0
    for event in yaml.parse(text, _LOADER):
        line = event.start_mark.line + 1 if event.start_mark else 1
        if isinstance(event, yaml.AliasEvent):
            raise ValueError(f"line {line}: aliases (*name) are not read; write the value out")
        depth += isinstance(event, yaml.CollectionStartEvent)
        depth -= isinstance(event, yaml.CollectionEndEvent)
        if depth > _DEEPEST:
            raise ValueError(f"line {line}: nested more than {_DEEPEST} deep")


def _entries(mapping: yaml.Node) -> tuple[Entry, ...]:
    entries: dict[str, Entry] = {}
    for key, value in mapping.value:
        line = key.start_mark.line + 1
        if not isinstance(key, yaml.ScalarNode):
            raise ValueError(f"line {line}: a key must be a name")
        if key.value in entries:
            first = entries[key.value].line
            raise ValueError(f"line {line}: '{key.value}' is already set on line {first}")
        entries[key.value] = Entry(key.value, line, value)
    return tuple(entries.values())


def _sections(entries: tuple[Entry, ...], path: tuple[str, ...]) -> Iterator[Section]:
    for entry in entries:
        is_mapping = isinstance(entry.value, yaml.MappingNode)
        where = f"line {entry.line}: '{entry.key}'"
        if entry.key == PARAMETERS_KEY:
            if not path:
                raise ValueError(f"{where} must be under '/**:' or a node's name")
            if not is_mapping and not is_empty(entry.value):
                raise ValueError(f"{where} must hold lines of 'key: value'")
            yield Section(path, entry.line, _entries(entry.value) if is_mapping else ())
        elif difflib.get_close_matches(entry.key.lower(), [PARAMETERS_KEY], cutoff=0.75):
            raise ValueError(f"{where} must be spelt '{PARAMETERS_KEY}', with two underscores")
        elif is_mapping:
            names = tuple(name for name in entry.key.split("/") if name)
            yield from _sections(_entries(entry.value), path + names)
        else:
            raise ValueError(
                f"{where} must be indented under '{PARAMETERS_KEY}:', "
                "and that under '/**:' or a node's name"
            )
