"""controller.launch.py takes CHAMP's place with one argument."""

import unittest

import pytest

from support.launches import launch_of
from support.rig import URDF, Probe, go2

# isort: split
from sensor_msgs.msg import JointState
from trajectory_msgs.msg import JointTrajectory


@pytest.mark.launch_test
def generate_test_description():
    return launch_of("controller", urdf=URDF, champ="true")


class TestWhileRunning(unittest.TestCase):
    def test_the_servos_are_stood_up(self):
        with Probe() as probe:
            sent = probe.record(JointTrajectory, "/joint_group_effort_controller/joint_trajectory")
            states = probe.record(JointState, "/joint_states")
            standing = pytest.approx(go2().stand_angles, abs=0.05)
            probe.until(lambda: states and sent and list(sent[-1].points[0].positions) == standing)
            assert list(sent[0].points[0].positions) != standing
