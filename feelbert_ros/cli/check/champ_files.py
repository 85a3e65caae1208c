"""Finds and reads the three files of a CHAMP configuration, for ROS 1 or ROS 2."""

from __future__ import annotations

import reprlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

from feelbert_ros.common.text import listed, read_text
from feelbert_ros.settings.files import SIZE_LIMIT
from feelbert_ros.settings.sections import read_document

PARTS = ("gait", "joints", "links")
LEGS = ("left_front", "right_front", "left_hind", "right_hind")  # in the order that CHAMP sends
DEEPEST = 4  # folders, as in a package's config/champ/robot/gait/


def read_champ(folder: Path) -> dict[str, dict[str, Any]]:
    """Each part's keys, with text or lists of text for values. The legs' lists are checked."""
    if not folder.is_dir():
        problem = "is a file" if folder.exists() else "does not exist"
        raise ValueError(f"{folder} {problem}; --from-champ takes the folder of CHAMP's files")
    parts = {}
    for part in PARTS:
        path = _find(folder, part)
        text = read_text(path, SIZE_LIMIT)
        try:
            parts[part] = dict(_leaves(read_document(text)))
            if part != "gait":
                _check_legs(parts[part], part)
        except ValueError as error:
            raise ValueError(f"{path}: {error}") from None
    return parts


def _find(folder: Path, part: str) -> Path:
    patterns = ["*/" * depth + f"{part}.y*ml" for depth in range(DEEPEST + 1)]
    found = sorted(path for pattern in patterns for path in folder.glob(pattern))
    if not found:
        raise ValueError(f"{folder} has no {part}.yaml, which a CHAMP configuration has")
    if len(found) > 1:
        names = listed(str(path.relative_to(folder)) for path in found)
        raise ValueError(f"{folder} has {names}: give the folder of one robot")
    return found[0]


def _leaves(node: yaml.Node) -> Iterator[tuple[str, Any]]:
    if not isinstance(node, yaml.MappingNode):
        raise ValueError("it must hold lines of 'key: value', with a space after the colon")
    for key, value in node.value:
        name = str(key.value).rpartition(".")[2]
        if isinstance(value, yaml.MappingNode):
            yield from _leaves(value)
        elif isinstance(value, yaml.SequenceNode):
            yield name, [item.value for item in value.value]
        else:
            yield name, value.value


def _check_legs(values: dict[str, Any], part: str) -> None:
    """CHAMP reads three joints, though a foot's fixed one usually follows, and four links."""
    least = 3 if part == "joints" else 4
    for leg in LEGS:
        if leg not in values:
            raise ValueError(f"it has no '{leg}'")
        names = values[leg]
        is_list = isinstance(names, list) and all(isinstance(name, str) for name in names)
        if not (is_list and least <= len(names) <= 4):
            raise ValueError(f"'{leg}' must list the leg's four {part}, not {reprlib.repr(names)}")
