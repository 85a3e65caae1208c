"""controller.launch.py, included between two files that declare arguments as Nav2's do."""

import tempfile
import unittest
from pathlib import Path

import pytest

from support.launches import launch_of
from support.rig import URDF, Probe

# isort: split
from launch.actions import DeclareLaunchArgument, OpaqueFunction

from launch import LaunchDescription


@pytest.mark.launch_test
def generate_test_description():
    folder, seen = tempfile.TemporaryDirectory(), {}
    theirs = Path(folder.name, "nav2_params.yaml")
    theirs.write_text("controller_server:\n  ros__parameters: {controller_frequency: 20.0}\n")
    *ours, ready = launch_of("controller", urdf=URDF).entities
    actions = [
        DeclareLaunchArgument("params_file", default_value=str(theirs)),
        *ours,
        DeclareLaunchArgument("use_sim_time", default_value="False"),
        OpaqueFunction(function=lambda context: seen.update(context.launch_configurations)),
        ready,
    ]
    return LaunchDescription(actions), {"folder": folder, "seen": seen}


class TestWhileRunning(unittest.TestCase):
    def test_each_side_keeps_its_own_defaults(self, seen):
        with Probe() as probe:
            probe.reported(state="waiting", reason="/joint_states")
        assert seen["use_sim_time"] == "False" and seen["params_file"].endswith("nav2_params.yaml")
