"""course.launch.py walks the course, prints its score, and ends by itself."""

import unittest

import pytest

from support.launches import exit_statuses, launch_of

# isort: split
import launch_testing


@pytest.mark.launch_test
def generate_test_description():
    return launch_of("course", speed="fast", real_time_factor="100")


class TestWhileRunning(unittest.TestCase):
    def test_the_score_is_printed_and_the_launch_ends(self, proc_output, proc_info):
        proc_output.assertWaitFor("It kept to the path", timeout=300, stream="stdout")
        proc_info.assertWaitForShutdown("feelbert_simulator", timeout=60)


@launch_testing.post_shutdown_test()
class TestAfterwards(unittest.TestCase):
    def test_every_node_ended_well(self, proc_info):
        names = ("feelbert_controller", "feelbert_simulator", "feelbert_course")
        assert exit_statuses(proc_info) == dict.fromkeys(names, 0)
