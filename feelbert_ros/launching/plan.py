"""From a launch file's arguments to each node's parameters. No ROS here."""

from __future__ import annotations

import contextlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from feelbert_ros.common.share import share_path
from feelbert_ros.launching.display import displayed
from feelbert_ros.launching.wiring import implied_settings, remappings_for
from feelbert_ros.nodes.shared.wire import NULLS
from feelbert_ros.robot.robot import Robot, description_of
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.declare import Declaration, declarations
from feelbert_ros.settings.files import read_parameters
from feelbert_ros.settings.nodes import NODE_SETTINGS

PADS = {"game_controller": "game_controller_node", "xbox": "joy_node", "ps": "joy_node"}
# game_controller_node repeats its message only after a spell without events, and a stick that
# jitters inside the dead zone allows none. Without a dead zone, each event is a message itself.
PAD_DRIVER = {"autorepeat_rate": 20.0, "deadzone": 0.0, "coalesce_interval_ms": 20}
_DEADZONE = 0.05  # the drivers' own, which teleop then applies
_TRUTHS = {"true": True, "false": False, "1": True, "0": False}
NAVIGATING: dict[str, dict[str, Any]] = {
    "controller": {"actuation": "impedance", "planar_odom": True},
    "simulator": {"plant": "gazebo", "world": "rooms"},
}
_WITH_ROBOT = ("controller", "go2", "simulator", "course")


@dataclass(frozen=True)
class Plan:
    namespace: str  # "" or "/name"
    frame_prefix: str
    use_sim_time: bool
    robot: Robot | None  # None leaves robot_state_publisher to the user
    config: Config
    parameters: dict[str, dict[str, Any]]  # of each role
    remappings: list[tuple[str, str]]

    @property
    def description(self) -> str | None:
        """For robot_state_publisher."""
        robot = self.robot
        return None if robot is None else displayed(description_of(robot), self.frame_prefix)


def parameters_of(roles: Iterable[str]) -> dict[str, Declaration]:
    kinds = [*(NODE_SETTINGS[f"feelbert_{role}"] for role in roles), Config]
    return {declared.name: declared for kind in kinds for declared in declarations(kind)}


def flag(name: str, text: str) -> bool:
    if text.lower() not in _TRUTHS:
        raise ValueError(f"'{name}' must be true or false, not '{text}'")
    return _TRUTHS[text.lower()]


def make_plan(roles: list[str], arguments: Mapping[str, str], *, navigation: bool = False) -> Plan:
    """An argument overrides `params_file`, which overrides the pad's file. Empty is not given.

    What the nodes have in common is taken from the controller, so that they cannot disagree.
    """
    given = {name: text for name, text in arguments.items() if text}
    namespace = "/" + given["namespace"].strip("/") if given.get("namespace", "").strip("/") else ""
    values = {role: _values(role, namespace, given) for role in roles}
    if navigation:
        values |= {role: defaults | values[role] for role, defaults in NAVIGATING.items()}
    champ = flag("champ", given.get("champ", "false"))
    chief = "go2" if "go2" in roles else "controller"
    shared = values[chief] = implied_settings(given, champ=champ) | values[chief]
    shared.setdefault("frame_prefix", namespace[1:] + "/" if namespace else "")
    if "simulator" in roles:
        shared["use_sim_time"] = not values["simulator"].get("free_running", False)
    elif "use_sim_time" in given:
        shared["use_sim_time"] = flag("use_sim_time", given["use_sim_time"])
    simulated = shared.pop("use_sim_time", False)

    config = Config(**{d.name: shared[d.name] for d in declarations(Config) if d.name in shared})
    remappings = remappings_for(given, config.actuation, champ=champ)
    if namespace and "simulator" in roles:  # which then keeps a clock of its own
        remappings.append(("/clock", f"{namespace}/clock"))  # whole, for nodes in deeper ones
    robot = None
    if (urdf := shared.get("urdf")) is not None:
        robot = Robot.from_urdf(urdf, config)
    elif (text := shared.get("robot_description")) is not None:
        robot = Robot.from_description(text, config)
    elif "simulator" in roles or "go2" in roles:
        robot = Robot.go2()
    if robot is not None and urdf is None:  # with a path, the nodes look for meshes beside it
        shared["robot_description"] = description_of(robot).text
    if robot is not None and "simulator" not in roles:  # which publishes it otherwise
        shared.setdefault("publish_description", True)

    parameters = {}
    for role in roles:
        taken = {d.name for d in declarations(NODE_SETTINGS[f"feelbert_{role}"])}
        taken |= {d.name for d in declarations(Config)} if role in _WITH_ROBOT else set()
        merged = values[role] | shared
        parameters[role] = {name: merged[name] for name in taken & merged.keys()}
        # The others never read the clock, and following it would wake them on each tick.
        parameters[role]["use_sim_time"] = simulated and role in ("controller", "teleop")
    return Plan(namespace, shared["frame_prefix"], simulated, robot, config, parameters, remappings)


def _values(role: str, namespace: str, given: Mapping[str, str]) -> dict[str, Any]:
    node = f"{namespace}/feelbert_{role}"
    values: dict[str, Any] = {}
    if role == "teleop":
        values["deadzone"] = _DEADZONE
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
        return [_parsed_item(item, declared) for item in items if item]
    return _parsed_item(text, declared)


def _parsed_item(text: str, declared: Declaration) -> object:
    if declared.kind is bool:
        return flag(declared.name, text)
    if declared.kind is not str:
        with contextlib.suppress(ValueError):
            return float(text)
    return text
