"""Reads settings from the YAML that serves both `--config` and ROS's `--params-file`."""

from __future__ import annotations

import difflib
import os
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import yaml

from feelbert_ros.common.text import read_text, suggest
from feelbert_ros.settings.declare import (
    Declaration,
    S,
    Settings,
    check_keys,
    declarations,
    from_mapping,
    setting,
)
from feelbert_ros.settings.nodes import NODE_SETTINGS
from feelbert_ros.settings.sections import Entry, Section, is_empty, read_sections

SIZE_LIMIT = 2**20  # bytes

_CONTROLLER = "feelbert_controller"
_WILDCARDS = ("**", "*")
_NUMBER = re.compile(r"[-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?")
_TRUTHS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


@dataclass(frozen=True, kw_only=True)
class _EveryNode(Settings):
    use_sim_time: bool = setting(False, "Follow /clock.")
    start_type_description_service: bool = setting(True, "Serve descriptions of message types.")


def read_settings(path: str | os.PathLike[str], cls: type[S], shared: type[Settings]) -> S:
    """A `cls` from the file, as its own node would get it.

    `shared` are the settings that any node may be given. They are read as the controller's.
    """
    node = next((name for name, own in NODE_SETTINGS.items() if own is cls), _CONTROLLER)
    values = _read(path, node, shared, must_apply=True)
    names = {declared.name for declared in declarations(cls)}
    return from_mapping(cls, {key: value for key, value in values.items() if key in names})


def read_parameters(
    path: str | os.PathLike[str], node_name: str, shared: type[Settings]
) -> dict[str, Any]:
    """What the file sets for one of our nodes, checked and of the declared types.

    A full name, such as "/robot1/feelbert_controller", is matched as ROS matches it. A bare name
    is matched in any namespace, and it is an error if two namespaces disagree.
    """
    return _read(path, node_name, shared, must_apply=False)


def _read(
    path: str | os.PathLike[str], node_name: str, shared: type[Settings], *, must_apply: bool
) -> dict[str, Any]:
    text = read_text(path, SIZE_LIMIT)
    name = node_name.rsplit("/", 1)[-1]
    try:
        sections = read_sections(text)
        ours = [section for section in sections if _is_ours(section)]
        checked = [(section, _values(section, shared)) for section in ours]
        applying = [
            (section, values) for section, values in checked if _matches(section, node_name)
        ]
        if not ours or (must_apply and not applying):
            raise ValueError(f"it has no section for Feelbert: begin one with '/**:' or '{name}:'")
        values = _merged(applying) if "/" in node_name else _in_any_namespace(applying, name)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
    taken = _declared([shared, _EveryNode, NODE_SETTINGS.get(name, _EveryNode)])
    return {key: value for key, value in values.items() if key in taken and value is not None}


def _is_ours(section: Section) -> bool:
    name = section.path[-1]
    if name in NODE_SETTINGS or name in _WILDCARDS:
        return True
    is_near = difflib.get_close_matches(name.lower(), NODE_SETTINGS, cutoff=0.88)
    if is_near and not name.startswith(tuple(NODE_SETTINGS)):
        raise ValueError(f"there is no node '{name}'; {suggest(name, NODE_SETTINGS)}")
    return False


def _matches(section: Section, node_name: str) -> bool:
    if "/" not in node_name:
        return section.path[-1] in (node_name, *_WILDCARDS)
    names = [name for name in node_name.split("/") if name]
    reached = {0}  # how many of the names the pattern so far can have matched
    for part in section.path:
        if part == "**":
            reached = set(range(min(reached, default=len(names) + 1), len(names) + 1))
        else:
            reached = {i + 1 for i in reached if i < len(names) and part in ("*", names[i])}
    return len(names) in reached


def _merged(sections: list[tuple[Section, dict[str, Any]]]) -> dict[str, Any]:
    """A later section overrides an earlier one, as in ROS.

    Where the later is for more nodes, that is seldom what was meant, so it is refused.
    """
    merged: dict[str, Any] = {}
    owners: dict[str, Section] = {}
    for section, values in sections:
        for key, value in values.items():
            owner = owners.get(key, section)
            if merged.get(key) != value and _breadth(section) > _breadth(owner):
                broad, narrow = ("/" + "/".join(each.path) for each in (section, owner))
                raise ValueError(
                    f"line {section.line}: '{broad}' would override the '{key}' of '{narrow}'; "
                    "put it first"
                )
            merged[key], owners[key] = value, section
    return merged


def _breadth(section: Section) -> int:
    return 2 if section.path == ("**",) else 1 if set(section.path) & set(_WILDCARDS) else 0


def _in_any_namespace(sections: list[tuple[Section, dict[str, Any]]], name: str) -> dict[str, Any]:
    """The values of the node `name`, which must be the same in each namespace that is mentioned."""
    namespaces = [section.path[:-1] for section, _ in sections if section.path[0] != "**"]
    nodes = ["/".join(("", *namespace, name)) for namespace in namespaces or [()]]
    values = {
        node: _merged([pair for pair in sections if _matches(pair[0], node)])
        for node in dict.fromkeys(nodes)
    }
    for node in values:
        if values[node] != values[nodes[0]]:
            raise ValueError(
                f"'{nodes[0]}' and '{node}' have different settings: give each a file of its own"
            )
    return values[nodes[0]]


def _declared(classes: Iterable[type[Settings]]) -> dict[str, Declaration]:
    return {declared.name: declared for cls in classes for declared in declarations(cls)}


def _values(section: Section, shared: type[Settings]) -> dict[str, Any]:
    name = section.path[-1]
    nodes = NODE_SETTINGS.values() if name in _WILDCARDS else [NODE_SETTINGS[name]]
    valid = _declared([shared, *nodes, _EveryNode])
    values = {}
    for entry in section.entries:
        if entry.key.split(".")[0] == "qos_overrides":
            continue  # ROS's own
        try:
            _check_key(entry, valid, name)
            value = _value(entry.value, valid[entry.key])
            values[entry.key] = None if value is None else valid[entry.key].checked(value)
        except ValueError as error:
            raise ValueError(f"line {entry.line}: {error}") from None
    return values


def _check_key(entry: Entry, valid: dict[str, Declaration], node_name: str) -> None:
    if entry.key not in valid:
        for owner, own in NODE_SETTINGS.items():
            if entry.key in _declared([own]):
                raise ValueError(f"'{entry.key}' is a setting of {owner}, not of {node_name}")
    check_keys([entry.key], list(valid))


def _value(node: yaml.Node, declared: Declaration) -> object:
    """The node as the declared kind where it reads as one, and otherwise as it stands."""
    if isinstance(node, yaml.SequenceNode):
        return [_value(item, declared) for item in node.value]
    if isinstance(node, yaml.MappingNode):
        raise ValueError(f"'{declared.name}' must have a value, not keys of its own")
    if is_empty(node) or (declared.optional and node.value in ("None", "null")):  # as dumped
        return None
    text = str(node.value)
    if declared.kind is bool:
        return _TRUTHS.get(text.strip().lower(), text)
    plain = text.strip().replace("\N{MINUS SIGN}", "-")
    if declared.kind is not str and _NUMBER.fullmatch(plain):
        return float(plain)
    return text
