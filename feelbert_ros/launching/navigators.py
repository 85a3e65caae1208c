"""The nodes of Nav2 and slam_toolbox in nav2.launch.py."""

from __future__ import annotations

import os
from functools import partial
from typing import Any

from launch_ros.actions import Node

from feelbert_ros.common.text import read_text
from feelbert_ros.launching.nav2 import Names, Nav2Parameters
from feelbert_ros.launching.places import prefix_of, temporary
from feelbert_ros.launching.plan import Plan
from feelbert_ros.robot.robot import anatomy_of, description_of
from feelbert_ros.settings.files import SIZE_LIMIT

NAVIGATORS = {  # the package and executable of each node, in the order in which they are started
    "slam_toolbox": ("slam_toolbox", "async_slam_toolbox_node"),
    "controller_server": ("nav2_controller", "controller_server"),
    "planner_server": ("nav2_planner", "planner_server"),
    "behavior_server": ("nav2_behaviors", "behavior_server"),
    "velocity_smoother": ("nav2_velocity_smoother", "velocity_smoother"),
    "bt_navigator": ("nav2_bt_navigator", "bt_navigator"),
}
GET_NAV2 = "run `sudo apt install ros-$ROS_DISTRO-navigation2 ros-$ROS_DISTRO-slam-toolbox`"


def navigators(plan: Plan, params_file: str) -> list[Any]:
    """Mapping, and as much of Nav2 as takes a robot to a goal."""
    packages = [*(package for package, _ in NAVIGATORS.values()), "nav2_lifecycle_manager"]
    if missing := [package for package in packages if prefix_of(package) is None]:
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
        params_file = temporary("nav2.yaml", made.yaml())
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
