"""Walks a simulated robot round the paper's course, prints the score, and exits."""

from feelbert_ros.launching.describe import describe
from launch import LaunchDescription


def generate_launch_description() -> LaunchDescription:
    return describe("controller", "simulator", "course")
