"""Runs the controller for your own robot or simulator."""

from feelbert_ros.launching.describe import describe
from launch import LaunchDescription


def generate_launch_description() -> LaunchDescription:
    return describe("controller", pad="none")
