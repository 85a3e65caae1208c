"""From a launch file's arguments to each node's parameters. No ROS here."""

from __future__ import annotations

import contextlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from feelbert_ros.common.share import share_path
from feelbert_ros.nodes.shared.wire import NULLS
from feelbert_ros.robot.robot import Robot, description_of
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.declare import Declaration, declarations
from feelbert_ros.settings.files import read_parameters
from feelbert_ros.settings.nodes import NODE_SETTINGS

PADS = {"game_controller": "game_controller_node", "xbox": "joy_node", "ps": "joy_node"}
_TRUTHS = {"true": True, "false": False}
_WITH_ROBOT = ("controller", "simulator", "course")


@dataclass(frozen=True)
class Plan:
    namespace: str  # "" or "/name"
    frame_prefix: str
    use_sim_time: bool
    description: str | None  # None leaves it to the `robot_description` topic
    parameters: dict[str, dict[str, Any]]  # of each role


def parameters_of(roles: Iterable[str]) -> dict[str, Declaration]:
    kinds = [*(NODE_SETTINGS[f"feelbert_{role}"] for role in roles), Config]
    return {declared.name: declared for kind in kinds for declared in declarations(kind)}


def flag(name: str, text: str) -> bool:
    if text.lower() not in _TRUTHS:
        raise ValueError(f"'{name}' must be true or false, not '{text}'")
    return _TRUTHS[text.lower()]


def make_plan(roles: list[str], arguments: Mapping[str, str]) -> Plan:
    """An argument overrides `params_file`, which overrides the pad's file. Empty is not given.

    What the nodes have in common is taken from the controller, so that they cannot disagree.
    """
    given = {name: text for name, text in arguments.items() if text}
    namespace = "/" + given["namespace"].strip("/") if given.get("namespace", "").strip("/") else ""
    values = {role: _values(role, namespace, given) for role in roles}
    shared = values["controller"]
    shared.setdefault("frame_prefix", namespace[1:] + "/" if namespace else "")
    if "simulator" in roles:
        shared["use_sim_time"] = not values["simulator"].get("free_running", False)
    elif "use_sim_time" in given:
        shared["use_sim_time"] = flag("use_sim_time", given["use_sim_time"])
    simulated = shared.pop("use_sim_time", False)

    config = Config(**{d.name: shared[d.name] for d in declarations(Config) if d.name in shared})
    description = None
    if (urdf := shared.pop("urdf", None)) is not None:
        description = description_of(Robot.from_urdf(urdf, config)).text
    elif (text := shared.get("robot_description")) is not None:
        description = description_of(Robot.from_description(text, config)).text
    elif "simulator" in roles:
        description = description_of(Robot.go2()).text
    if urdf is not None:
        shared["urdf"] = urdf  # the nodes look for its meshes beside it
    elif description is not None:
        shared["robot_description"] = description

    parameters = {}
    for role in roles:
        taken = {d.name for d in declarations(NODE_SETTINGS[f"feelbert_{role}"])}
        taken |= {d.name for d in declarations(Config)} if role in _WITH_ROBOT else set()
        merged = values[role] | shared
        parameters[role] = {name: merged[name] for name in taken & merged.keys()}
        # The others never read the clock, and following it would wake them on each tick.
        parameters[role]["use_sim_time"] = simulated and role in ("controller", "teleop")
    return Plan(namespace, shared["frame_prefix"], simulated, description, parameters)


def _values(role: str, namespace: str, given: Mapping[str, str]) -> dict[str, Any]:
    node = f"{namespace}/feelbert_{role}"
    values: dict[str, Any] = {}
    if role == "teleop":
        values |= read_parameters(share_path(f"config/pad_{given['pad']}.yaml"), node, Config)
    if "params_file" in given:
        values |= read_parameters(given["params_file"], node, Config)
    for name, declared in parameters_of([role]).items():
        if name in given:
            values[name] = declared.checked(_parsed(given[name], declared))
    return {name: value for name, value in values.items() if value is not None}


def _parsed(text: str, declared: Declaration) -> object:
    if declared.optional and text in NULLS:
        return None
    if declared.is_list:
        items = [item.strip(" '\"") for item in text.strip("[] ").split(",")]
        return [_parsed(item, replace(declared, is_list=False, optional=False)) for item in items]
    if declared.kind is bool:
        return flag(declared.name, text)
    if declared.kind is not str:
        with contextlib.suppress(ValueError):
            return float(text)
    return text
