"""Parts of the parameter files that `check` writes."""

from __future__ import annotations

import json
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from feelbert_ros.cli.check.report import WIDTH
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.declare import declarations


def settings_of(config: Config) -> dict[str, Any]:
    """Those that are not at their defaults."""
    values = {each: getattr(config, each.name) for each in declarations(Config)}
    return {each.name: value for each, value in values.items() if value != each.default}


def commented(paragraphs: Iterable[str]) -> str:
    lines = (line for text in paragraphs for line in textwrap.wrap(one_line(text), WIDTH - 2))
    return "".join(f"# {line}\n" for line in lines)


def one_line(text: str) -> str:
    """With an escape for each character that YAML refuses, or takes for the end of a line."""
    return "".join(each if each.isprintable() else json.dumps(each)[1:-1] for each in text)


def section(node: str, values: Mapping[str, Any]) -> str:
    """JSON is YAML, and quotes every name, which ROS might otherwise read as a number."""
    lines = [f"{node}:", "  ros__parameters:"]
    for key, value in values.items():
        if isinstance(value, Mapping):
            lines += [f"    {key}:", *(f"      {k}: {json.dumps(v)}" for k, v in value.items())]
        elif isinstance(value, tuple) and len(value) > 4:
            lines += [f"    {key}:", *(f"      - {_text(item)}" for item in value)]
        elif value != ():  # ROS has no type for an empty list
            lines.append(f"    {key}: {_text(value)}")
    return "\n".join(lines) + "\n"


def own_section(node: str, config: Config, joints: Sequence[str]) -> str:
    settings = {"actuation": config.actuation, **settings_of(config)}
    return section(node, settings | {"joints": tuple(joints)})


def _text(value: Any) -> str:
    return one_line(json.dumps(value, ensure_ascii=False))
