"""controller.launch.py commands a ros2_control forward controller, for the user's own URDF."""

import unittest

import pytest

from support.launches import exit_statuses, launch_of
from support.rig import URDF, Probe, go2, twist

# isort: split
import launch_testing
from sensor_msgs.msg import JointState
from std_msgs.msg import Float64MultiArray

from feelbert_ros.common.share import share_path


@pytest.mark.launch_test
def generate_test_description():
    example = str(share_path("config/ros2_control.yaml"))
    return launch_of(
        "controller",
        urdf=URDF,
        params_file=example,
        velocity_controller="legs",
        command_timeout="0",
    )


class TestWhileRunning(unittest.TestCase):
    def test_it_waits_for_the_joints_and_then_moves_them(self):
        standing = JointState(name=go2().joint_names, position=go2().stand_angles.tolist())
        with Probe() as probe:
            commands = probe.record(Float64MultiArray, "/legs/commands")
            probe.reported(state="waiting", reason="/joint_states")
            assert list(probe.until(lambda: commands)[-1].data) == [0.0] * 12
            probe.send("/cmd_vel", twist(0.3))
            probe.until(
                lambda: max(commands[-1].data) > 0.5, lambda: probe.send("/joint_states", standing)
            )


@launch_testing.post_shutdown_test()
class TestAfterwards(unittest.TestCase):
    def test_it_ended_well(self, proc_info):
        assert exit_statuses(proc_info) == {"feelbert_controller": 0}
