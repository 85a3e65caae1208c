"""go2.launch.py takes the mock over, and is given the time to hand it back."""

import atexit
import importlib.util
import unittest

import pytest

from support.launches import exit_statuses, launch_of
from support.rig import Probe

# isort: split
import launch_testing

from feelbert_ros.launching.sandbox import _claim_domain

MISSING = [name for name in ("cyclonedds", "mujoco") if not importlib.util.find_spec(name)]


# Not on import: launch_testing would then skip the whole folder.
@pytest.mark.skipif(bool(MISSING), reason=f"needs {' and '.join(MISSING)}")
@pytest.mark.launch_test
def generate_test_description():
    domain, claim = _claim_domain("0")
    atexit.register(claim.close)
    return launch_of("go2", sim="true", domain=str(domain))


class TestWhileRunning(unittest.TestCase):
    def test_it_stands_when_asked(self):
        with Probe() as probe:
            probe.reported(node="go2", state="waiting", reason="limp")
            assert probe.call("/stand").success
            probe.reported(node="go2", state="standing")


@launch_testing.post_shutdown_test()
class TestAfterwards(unittest.TestCase):
    def test_it_ended_well(self, proc_info, proc_output):
        assert exit_statuses(proc_info) == {"feelbert_go2": 0}
        assert b"back in its mode" in b"".join(each.text for each in proc_output)
