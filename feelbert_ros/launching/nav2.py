"""Parameters of Nav2 and slam_toolbox for one robot, for Jazzy and later. No ROS here.

Only what depends on the robot is given, and what Nav2 has no default for.
"""

from __future__ import annotations

import json
import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import yaml

from feelbert_ros.control.frames import FOOTPRINT
from feelbert_ros.core.maths.scalars import GRAVITY
from feelbert_ros.plants.gazebo.eyes import FARTHEST, NEAREST, lidar_height
from feelbert_ros.plants.solids import standing_outline
from feelbert_ros.robot.anatomy import Anatomy
from feelbert_ros.robot.description import Description
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.derive import resolve

Section = dict[str, Any]

CRUISE = 0.25  # √(g·L): 0.5 m/s for a Go2
SHARE = 0.7  # of each of the robot's limits, since it limits two speeds together sooner
STRIDE = 0.1  # leg lengths by which the feet reach out of the standing robot's outline
TILT = 0.06  # rad, of a walking trunk and so of its lidar
PULL = 8.0  # a goal's cost for a leg's length or a radian. With Nav2's own, the robot circles it

# Nav2's controller keeps the wall clock. If its model's step were its period, as it advises, it
# would shift its plan by a step each time, and so swing about the goal beside a slow simulator.
RATE, STEP, STEPS = 20.0, 0.1, 28  # Hz; and s, of its horizon


@dataclass(frozen=True)
class Names:
    """The frames and topics of one robot."""

    namespace: str = ""  # or "/name"
    prefix: str = ""
    stamped: bool = False  # `cmd_vel`

    def frame(self, name: str) -> str:
        return self.prefix + name


class Nav2Parameters:
    def __init__(
        self, description: Description, anatomy: Anatomy, config: Config, names: Names
    ) -> None:
        config, length = resolve(config, anatomy), anatomy.leg_length
        self._names, self._base, self._length = names, names.frame(FOOTPRINT), length
        points = standing_outline(description, anatomy)[:, :2]
        self._low, self._high = (
            points.min(axis=0) - STRIDE * length,
            points.max(axis=0) + STRIDE * length,
        )
        self._radius = math.hypot(*np.maximum(-self._low, self._high))
        cruise = CRUISE * math.sqrt(GRAVITY * length)
        self._forward = min(cruise, SHARE * (config.max_forward_speed or 0.0))
        self._backward = min(0.6 * cruise, SHARE * (config.max_backward_speed or 0.0))
        self._sideways = min(0.5 * cruise, SHARE * (config.max_sideways_speed or 0.0))
        self._turning = min(0.8 * cruise / length, SHARE * (config.max_yaw_rate or 0.0))
        self._acceleration = SHARE * (config.max_acceleration or 0.0)
        self._cell = 0.05 if length > 0.3 else 0.025
        self._sight = max(6.0 * length, 1.5)  # within which the lidar marks obstacles
        self._lowest = config.step_height or 0.0  # what the feet clear is no obstacle
        self._highest = lidar_height(description, anatomy) + TILT * self._sight

    def yaml(self) -> str:
        costmaps = {name: {name: {"ros__parameters": each}} for name, each in self._costmaps()}
        nodes = {name: {"ros__parameters": each} for name, each in self._sections().items()}
        tree, namespace = _plain(nodes | costmaps), self._names.namespace
        tree = {namespace: tree} if namespace else tree
        return yaml.safe_dump(tree, sort_keys=False, default_flow_style=None, width=100)

    def _sections(self) -> dict[str, Section]:
        base, odom, chart = self._base, self._names.frame("odom"), self._names.frame("map")
        commanding = {"enable_stamped_cmd_vel": self._names.stamped}
        spin = self._acceleration / self._radius
        return {
            "slam_toolbox": {
                "base_frame": base,
                "odom_frame": odom,
                "map_frame": chart,
                "map_name": f"{self._names.namespace}/map",
                "scan_topic": f"{self._names.namespace}/scan",
                "resolution": self._cell,
                "min_laser_range": 1.1 * NEAREST,
                "max_laser_range": 0.7 * FARTHEST,  # rooms are no smaller for a small robot
                "minimum_travel_distance": 0.6 * self._length,
                "minimum_travel_heading": 0.3,
                "map_update_interval": 2.0,
                "transform_timeout": 0.5,
            },
            "amcl": {
                "base_frame_id": base,
                "odom_frame_id": odom,
                "global_frame_id": chart,
                "robot_model_type": "nav2_amcl::OmniMotionModel",
            },
            "bt_navigator": {
                "robot_base_frame": base,
                "global_frame": chart,
                "odom_topic": "odom",
                "default_server_timeout": 500,  # ms; a simulator may have the processor
                "wait_for_service_timeout": 10_000,
            },
            "controller_server": commanding | self._controller(spin),
            "planner_server": {"GridBased": {"plugin": "nav2_navfn_planner::NavfnPlanner"}},
            "behavior_server": commanding
            | {
                "robot_base_frame": base,
                "local_frame": odom,
                "global_frame": chart,
                "max_rotational_vel": self._turning,
                "min_rotational_vel": 0.3 * self._turning,
                "rotational_acc_lim": spin,
            },
            "velocity_smoother": commanding
            | {
                "scale_velocities": True,
                "max_velocity": [self._forward, self._sideways, self._turning],
                "min_velocity": [-self._backward, -self._sideways, -self._turning],
                "max_accel": [self._acceleration, self._acceleration, spin],
                "max_decel": [-self._acceleration, -self._acceleration, -spin],
            },
            "waypoint_follower": {"global_frame_id": chart},
            "smoother_server": {"robot_base_frame": base},
            "route_server": {"base_frame": base, "route_frame": chart},
            "collision_monitor": commanding | self._collision_monitor(odom),
            "docking_server": commanding
            | {
                "base_frame": base,
                "fixed_frame": odom,
                "dock_plugins": ["simple_charging_dock"],
                "simple_charging_dock": {"plugin": "opennav_docking::SimpleChargingDock"},
            },
        }

    def _controller(self, spin: float) -> Section:
        least, near = 0.002 * self._forward, 1.2 * self._length
        ahead = self._forward * STEPS * STEP
        critics: dict[str, Section] = {
            "Constraint": {},
            "Cost": {"consider_footprint": True, "near_goal_distance": near},
            "Goal": {"threshold_to_consider": ahead, "cost_weight": PULL / self._length},
            "GoalAngle": {"threshold_to_consider": near, "cost_weight": PULL},
            "PathAlign": {"threshold_to_consider": near, "offset_from_furthest": 20},
            "PathFollow": {"threshold_to_consider": ahead},
            "PathAngle": {"threshold_to_consider": near, "max_angle_to_furthest": 0.6},
            "PreferForward": {"threshold_to_consider": near},
        }
        return {
            "controller_frequency": RATE,
            "odom_topic": "odom",
            "failure_tolerance": 0.5,
            "min_x_velocity_threshold": least,
            "min_y_velocity_threshold": least,
            "min_theta_velocity_threshold": 0.001,
            "progress_checker_plugins": ["progress_checker"],
            "progress_checker": {
                "plugin": "nav2_controller::PoseProgressChecker",
                "required_movement_radius": 0.25 * ahead,
                "required_movement_angle": 0.5 * self._turning,
                "movement_time_allowance": 15.0,
            },
            "goal_checker_plugins": ["general_goal_checker"],
            "general_goal_checker": {
                "plugin": "nav2_controller::StoppedGoalChecker",
                "trans_stopped_velocity": 0.3 * self._forward,
                "rot_stopped_velocity": 0.3 * self._turning,
                "stateful": False,
                "xy_goal_tolerance": 0.7 * self._cell,
                "yaw_goal_tolerance": 0.15,
            },
            "controller_plugins": ["FollowPath"],
            "FollowPath": {
                "plugin": "nav2_mppi_controller::MPPIController",
                "motion_model": "Omni",
                "Omni": {"plugin": "mppi::OmniMotionModel"},  # from Lyrical on
                "time_steps": STEPS,
                "model_dt": STEP,
                "batch_size": 1000,
                "prune_distance": 1.2 * ahead,
                "vx_max": self._forward,
                "vx_min": -self._backward,
                "vy_max": self._sideways,
                "wz_max": self._turning,
                "vx_std": 0.4 * self._forward,
                "vy_std": 0.6 * self._sideways,
                "wz_std": 0.4 * self._turning,
                "ax_max": self._acceleration,
                "ax_min": -self._acceleration,
                "ay_max": self._acceleration,
                "ay_min": -self._acceleration,
                "az_max": spin,
                "critics": [f"{name}Critic" for name in critics],
                **{f"{name}Critic": values for name, values in critics.items() if values},
            },
        }

    def _costmaps(self) -> list[tuple[str, Section]]:
        (back, right), (front, left) = self._low.round(3).tolist(), self._high.round(3).tolist()
        heights = {"min_obstacle_height": self._lowest, "max_obstacle_height": self._highest}
        scan = {
            "topic": f"{self._names.namespace}/scan",
            "data_type": "LaserScan",
            "marking": True,
            "clearing": True,
            "inf_is_valid": True,
            "obstacle_max_range": self._sight,
            "raytrace_max_range": 1.2 * self._sight,
        }
        both = {
            "robot_base_frame": self._base,
            "resolution": self._cell,
            "footprint": json.dumps([[front, left], [front, right], [back, right], [back, left]]),
            "always_send_full_costmap": True,
            # Unlike the voxel layer, this one works at any height of the sensor.
            "obstacle_layer": {
                "plugin": "nav2_costmap_2d::ObstacleLayer",
                "observation_sources": "scan",
                "scan": scan | heights,
                **heights,
            },
            "inflation_layer": {
                "plugin": "nav2_costmap_2d::InflationLayer",
                "inflation_radius": 1.5 * self._radius,
                "cost_scaling_factor": 1.5 / self._radius,
            },
        }
        side = math.ceil(2.0 * (self._forward * STEPS * STEP + self._radius))
        local = {
            "global_frame": self._names.frame("odom"),
            "rolling_window": True,
            "width": side,
            "height": side,
            "update_frequency": 5.0,
            "publish_frequency": 2.0,
            "plugins": ["obstacle_layer", "inflation_layer"],
        }
        chart = {
            "global_frame": self._names.frame("map"),
            "track_unknown_space": True,
            "update_frequency": 1.0,
            "publish_frequency": 1.0,
            "plugins": ["static_layer", "obstacle_layer", "inflation_layer"],
            "static_layer": {
                "plugin": "nav2_costmap_2d::StaticLayer",
                "map_topic": f"{self._names.namespace}/map",
                "map_subscribe_transient_local": True,
            },
        }
        return [("local_costmap", local | both), ("global_costmap", chart | both)]

    def _collision_monitor(self, odom: str) -> Section:
        return {
            "base_frame_id": self._base,
            "odom_frame_id": odom,
            "cmd_vel_in_topic": "cmd_vel_smoothed",
            "cmd_vel_out_topic": "cmd_vel",
            "polygons": ["FootprintApproach"],
            "FootprintApproach": {
                "type": "polygon",
                "action_type": "approach",
                "footprint_topic": "local_costmap/published_footprint",
                "time_before_collision": 1.0,
                "min_points": 6,
            },
            "observation_sources": ["scan"],
            "scan": {"type": "scan", "topic": "scan"},
        }


def _plain(value: Any) -> Any:
    """A copy with short numbers, and with no part twice, as ROS reads no YAML alias."""
    if isinstance(value, dict):
        return {key: _plain(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_plain(each) for each in value]
    return float(f"{value:.3g}") if isinstance(value, float) else value
