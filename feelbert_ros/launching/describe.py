"""The launch descriptions. Every parameter of the nodes is a launch argument too."""

from __future__ import annotations

import atexit
import difflib
import os
import shutil
import sys
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

import launch.logging
from ament_index_python import PackageNotFoundError, get_package_prefix
from launch.actions import DeclareLaunchArgument, GroupAction, OpaqueFunction, Shutdown
from launch_ros.actions import Node
from launch_ros.parameter_descriptions import ParameterValue

from feelbert_ros.common.share import share_path
from feelbert_ros.common.text import read_text
from feelbert_ros.launching.display import MODEL_TOPIC, rviz_config, rviz_takes
from feelbert_ros.launching.nav2 import Names, Nav2Parameters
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
from feelbert_ros.robot.robot import anatomy_of, description_of
from feelbert_ros.settings.files import SIZE_LIMIT
from launch import LaunchDescription

GO2S_PATIENCE = {"sigterm_timeout": "30"}  # s in which to lie down and hand the robot back
NAVIGATORS = {  # the package and executable of each node, in the order in which they are started
    "slam_toolbox": ("slam_toolbox", "async_slam_toolbox_node"),
    "controller_server": ("nav2_controller", "controller_server"),
    "planner_server": ("nav2_planner", "planner_server"),
    "behavior_server": ("nav2_behaviors", "behavior_server"),
    "velocity_smoother": ("nav2_velocity_smoother", "velocity_smoother"),
    "bt_navigator": ("nav2_bt_navigator", "bt_navigator"),
}
GET_NAV2 = "run `sudo apt install ros-$ROS_DISTRO-navigation2 ros-$ROS_DISTRO-slam-toolbox`"


def describe(*roles: str, pad: str | None = None, navigation: bool = False) -> Any:
    """A launch of the nodes `roles`. With `pad`, that is the default of an argument `pad`."""
    arguments = {
        "params_file": ("", "A YAML file of parameters."),
        "namespace": ("", "A namespace for the nodes, and the default prefix of the frames."),
        "rviz": ("true", "Start RViz and the visualizer."),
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
    rviz, joy = flag("rviz", arguments["rviz"]), PADS.get(pad)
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
        if _prefix_of(package) is None:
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
        other("rviz2", "rviz2", clock, arguments=["-d", _rviz_file(plan, navigation)])
    if joy:
        other("joy", joy, PAD_DRIVER)
    if navigation:
        nodes += _navigation(plan, arguments["nav2_params_file"])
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


def _prefix_of(package: str) -> Path | None:
    try:
        return Path(get_package_prefix(package))
    except (PackageNotFoundError, OSError):
        return None


def _built_by_colcon() -> bool:
    """Otherwise pip has put the nodes on PATH."""
    prefix = _prefix_of("feelbert_ros")
    return prefix is not None and (prefix / "lib" / "feelbert_ros").is_dir()


def _rviz_file(plan: Plan, navigation: bool) -> str:
    template = share_path(f"rviz/{'nav2' if navigation else 'feelbert'}.rviz").read_text()
    length = None if plan.robot is None else anatomy_of(plan.robot).leg_length
    if length is None and not rviz_takes(plan.frame_prefix):
        _warn("RViz cannot draw the robot, as frame_prefix does not end in '/': give `urdf` too")
    return _temporary("feelbert.rviz", rviz_config(template, plan.frame_prefix, length))


def _temporary(name: str, text: str) -> str:
    folder = tempfile.mkdtemp(prefix="feelbert_")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    Path(folder, name).write_text(text, encoding="utf-8")
    return str(Path(folder, name))


def _navigation(plan: Plan, params_file: str) -> list[Any]:
    """Mapping, and as much of Nav2 as takes a robot to a goal."""
    packages = [*(package for package, _ in NAVIGATORS.values()), "nav2_lifecycle_manager"]
    if missing := [package for package in packages if _prefix_of(package) is None]:
        raise ValueError(f"{missing[0]} is not installed: {GET_NAV2}")
    if os.environ.get("ROS_DISTRO") == "humble" or plan.robot is None:
        raise ValueError("nav2.launch.py needs ROS 2 Jazzy or later")
    simulator = plan.parameters["simulator"]
    if simulator["plant"] != "gazebo" or not simulator.get("sensors", True):
        raise ValueError("Nav2 needs a lidar, and so plant:=gazebo and sensors:=true")
    if params_file:
        read_text(params_file, SIZE_LIMIT)  # launch would only warn of a missing one
    else:
        stamped = plan.parameters["controller"].get("enable_stamped_cmd_vel", False)
        names, robot = Names(plan.namespace, plan.frame_prefix, stamped), plan.robot
        made = Nav2Parameters(description_of(robot), anatomy_of(robot), plan.config, names)
        params_file = _temporary("nav2.yaml", made.yaml())
    node = partial(Node, namespace=plan.namespace or None, output="screen")
    clock = {"use_sim_time": plan.use_sim_time}
    smoothed = [*plan.remappings, ("cmd_vel", "cmd_vel_nav"), ("cmd_vel_smoothed", "cmd_vel")]
    managed = {"autostart": True, "node_names": list(NAVIGATORS), "bond_timeout": 0.0}
    return [
        *(
            node(
                package=package,
                executable=executable,
                name=None if name == executable else name,  # a name would rename its costmap too
                parameters=[os.path.expanduser(params_file), clock],
                remappings=smoothed,
            )
            for name, (package, executable) in NAVIGATORS.items()
        ),
        node(
            package="nav2_lifecycle_manager", executable="lifecycle_manager", parameters=[managed]
        ),
    ]


def _warn_of_misspellings(words: list[str], names: list[str]) -> None:
    """Only a warning: an unknown argument may be that of a launch file which includes this one."""
    for name in (word.partition(":=")[0] for word in words if ":=" in word):
        if name not in names and (near := difflib.get_close_matches(name, names, 1, 0.75)):
            _warn(f"Feelbert has no argument '{name}'; did you mean '{near[0]}'?")


def _warn(text: str) -> None:
    launch.logging.get_logger("feelbert_ros").warning(text)
