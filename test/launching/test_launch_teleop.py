"""teleop.launch.py turns a pad's messages into a walk, in a namespace."""

import unittest

import pytest

from support.launches import launch_of
from support.rig import Probe

# isort: split
from nav_msgs.msg import Odometry
from sensor_msgs.msg import Joy


@pytest.mark.launch_test
def generate_test_description():
    return launch_of("teleop", pad="ps", namespace="dog", forward_scale="-0.3")


class TestWhileRunning(unittest.TestCase):
    def test_the_stick_walks_the_robot(self):
        pushed = Joy(axes=[0.0, 1.0, 1.0, 0.0, 0.0, 1.0], buttons=[0, 0, 0, 0, 1, 0])
        with Probe() as probe:
            truths = probe.record(Odometry, "/dog/ground_truth", 1)
            probe.until(
                lambda: truths and truths[-1].pose.pose.position.x < -0.3,
                lambda: probe.send("/dog/joy", pushed),
            )
            assert truths[-1].header.frame_id == "dog/odom"
            assert not probe.node.count_publishers("/clock")
            probe.reported("/dog", state="standing")
