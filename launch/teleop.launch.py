"""Drives a simulated robot from a game pad."""

from feelbert_ros.launching.describe import describe
from launch import LaunchDescription


def generate_launch_description() -> LaunchDescription:
    return describe("controller", "simulator", pad="game_controller")
