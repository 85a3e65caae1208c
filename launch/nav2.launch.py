"""A robot in Gazebo that maps its world, and walks to the goals that are clicked in RViz."""

from feelbert_ros.launching.describe import describe
from launch import LaunchDescription


def generate_launch_description() -> LaunchDescription:
    return describe("controller", "simulator", navigation=True)
