"""Drives a Unitree Go2, or with `sim:=true` a mock of one."""

from feelbert_ros.launching.describe import describe
from launch import LaunchDescription


def generate_launch_description() -> LaunchDescription:
    return describe("go2", pad="none")
