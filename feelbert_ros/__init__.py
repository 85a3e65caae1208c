"""Make a quadruped walk from its URDF and a velocity command. Importing this needs no ROS.

The names below are the public API. The submodules are internal, and may change.
"""

from feelbert_ros.control.controller import Controller
from feelbert_ros.control.messages import Command, Imu
from feelbert_ros.control.result import Result
from feelbert_ros.robot.robot import Robot
from feelbert_ros.settings.config import Config

__all__ = ["Command", "Config", "Controller", "Imu", "Result", "Robot"]
