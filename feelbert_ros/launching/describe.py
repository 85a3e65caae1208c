"""The launch descriptions. Every parameter of the nodes is a launch argument too."""

from __future__ import annotations

import difflib
import os
import sys
from functools import partial
from pathlib import Path
from typing import Any

import launch.logging
from launch.actions import DeclareLaunchArgument, GroupAction, OpaqueFunction, Shutdown
from launch_ros.actions import Node
from launch_ros.parameter_descriptions import ParameterValue

from feelbert_ros.common.share import share_path
from feelbert_ros.launching.display import MODEL_TOPIC, rviz_config, rviz_takes
from feelbert_ros.launching.navigators import navigators
from feelbert_ros.launching.places import prefix_of, temporary
from feelbert_ros.launching.plan import (
    NAVIGATING,
    PAD_DRIVER,
    PADS,
    Plan,
    flag,
    make_plan,
    parameters_of,
)
from feelbert_ros.launching.sharing import OURS_ALONE, own_arguments
from feelbert_ros.launching.wiring import WIRING
from feelbert_ros.robot.robot import anatomy_of
from launch import LaunchDescription

GO2S_PATIENCE = {"sigterm_timeout": "30"}  # s in which to lie down and hand the robot back


def describe(*roles: str, pad: str | None = None, navigation: bool = False) -> Any:
    """A launch of the nodes `roles`. With `pad`, that is the default of an argument `pad`."""
    arguments = {
        "params_file": ("", "A YAML file of parameters."),
        "namespace": ("", "A namespace for the nodes, and the default prefix of the frames."),
        "rviz": ("true", "Start RViz and the visualizer; or a .rviz file of your own."),
    }
    if navigation:
        arguments["nav2_params_file"] = ("", "Nav2's parameters. Default: those of `check`.")
    if roles == ("controller",):
        arguments["use_sim_time"] = ("", "Follow /clock.")
        arguments |= {name: ("", description) for name, description in WIRING.items()}
    implied = NAVIGATING["controller"] | NAVIGATING["simulator"] if navigation else {}
    for name, declared in parameters_of([*roles, *(["teleop"] if pad else [])]).items():
        value = implied.get(name, declared.default)
        default = "" if value in (None, "") else f" Default: {value}."
        arguments[name] = ("", declared.description + default)
    if pad is not None:
        arguments["pad"] = (pad, f"The game pad's driver and mapping: {', '.join(PADS)} or none.")
    actions = [
        DeclareLaunchArgument(name, default_value=default, description=description)
        for name, (default, description) in arguments.items()
    ]
    start = OpaqueFunction(function=partial(_start, list(roles), list(arguments), navigation))
    # In a scope, or these defaults would become those of each launch file that is included later.
    return LaunchDescription([GroupAction([*actions, start], scoped=True)])


def _start(roles: list[str], names: list[str], navigation: bool, context: Any) -> list[Any]:
    _warn_of_misspellings(context.argv, [*names, *(OURS_ALONE + name for name in names)])
    everyones = context.launch_configurations
    arguments, notes = own_arguments(names, everyones, included=_is_included(context))
    for note in notes:
        launch.logging.get_logger("feelbert_ros").info(note)
    if (pad := arguments.get("pad", "none")) not in (*PADS, "none"):
        raise ValueError(f"'pad' cannot be '{pad}'; choose from {', '.join(PADS)} or none")
    view = os.path.expanduser(arguments["rviz"]) if arguments["rviz"].endswith(".rviz") else ""
    if view and not os.path.isfile(view):
        raise ValueError(f"'rviz' names {view}, which is no file")
    rviz, joy = bool(view) or flag("rviz", arguments["rviz"]), PADS.get(pad)
    roles = roles + ["visualizer"] * rviz + ["teleop"] * bool(joy)
    plan = make_plan(roles, arguments, navigation=navigation)

    namespace = plan.namespace or None
    node = partial(Node, namespace=namespace, remappings=plan.remappings, output="screen")
    nodes = [
        node(
            package="feelbert_ros" if _built_by_colcon() else None,
            executable=f"feelbert_{role}",
            parameters=[_typed(parameters)],
            on_exit=None if role in ("visualizer", "teleop") else Shutdown(),
            **(GO2S_PATIENCE if role == "go2" else {}),
        )
        for role, parameters in plan.parameters.items()
    ]

    def other(package: str, executable: str, parameters: dict[str, Any], **more: Any) -> None:
        if prefix_of(package) is None:
            _warn(f"{package} is not installed, so {executable} is not started")
        else:
            given = [_typed(parameters)]
            nodes.append(node(package=package, executable=executable, parameters=given, **more))

    clock = {"use_sim_time": plan.use_sim_time}
    if (description := plan.description) is not None:
        prefix = plan.frame_prefix if rviz_takes(plan.frame_prefix) else ""
        given = {"robot_description": description, "frame_prefix": prefix}
        other(
            "robot_state_publisher",
            "robot_state_publisher",
            {**given, **clock, "publish_frequency": 50.0},
            remappings=[*plan.remappings, ("robot_description", MODEL_TOPIC)],
        )
    if rviz:
        other("rviz2", "rviz2", clock, arguments=["-d", view or _rviz_file(plan, navigation)])
    if joy:
        other("joy", joy, PAD_DRIVER)
    if navigation:
        nodes += navigators(plan, arguments["nav2_params_file"])
    return nodes


def _is_included(context: Any) -> bool:
    """Whether `ros2 launch` was given another file than this one."""
    file = Path(context.get_locals_as_dict().get("current_launch_file_path", ""))
    by_name = {"feelbert_ros", file.name} <= set(sys.argv)
    return not by_name and os.path.realpath(file) not in map(os.path.realpath, sys.argv)


def _typed(parameters: dict[str, Any]) -> dict[str, Any]:
    """launch_ros would read plain text as YAML."""
    return {
        name: ParameterValue(value, value_type=str) if isinstance(value, str) else value
        for name, value in parameters.items()
        if value != ()  # ROS has no type for an empty list
    }


def _built_by_colcon() -> bool:
    """Otherwise pip has put the nodes on PATH."""
    prefix = prefix_of("feelbert_ros")
    return prefix is not None and (prefix / "lib" / "feelbert_ros").is_dir()


def _rviz_file(plan: Plan, navigation: bool) -> str:
    template = share_path(f"rviz/{'nav2' if navigation else 'feelbert'}.rviz").read_text()
    length = None if plan.robot is None else anatomy_of(plan.robot).leg_length
    if length is None and not rviz_takes(plan.frame_prefix):
        _warn("RViz cannot draw the robot, as frame_prefix does not end in '/': give `urdf` too")
    return temporary("feelbert.rviz", rviz_config(template, plan.frame_prefix, length))


def _warn_of_misspellings(words: list[str], names: list[str]) -> None:
    """Only a warning: an unknown argument may be that of a launch file which includes this one."""
    for name in (word.partition(":=")[0] for word in words if ":=" in word):
        if name not in names and (near := difflib.get_close_matches(name, names, 1, 0.75)):
            _warn(f"Feelbert has no argument '{name}'; did you mean '{near[0]}'?")


def _warn(text: str) -> None:
    launch.logging.get_logger("feelbert_ros").warning(text)
