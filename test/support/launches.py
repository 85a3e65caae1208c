"""What the launch_testing tests share. Importing this skips a test where there is no launch_ros."""

import atexit
import contextlib
import functools

import pytest

# Not `launch`: in a checkout, our launch/ folder imports as an empty namespace.
pytest.importorskip("launch_ros", reason="launch_ros comes with a ROS installation")
pytest.importorskip("launch_testing", reason="launch_testing comes with a ROS installation")

from launch.actions import IncludeLaunchDescription  # noqa: E402
from launch.launch_description_sources import PythonLaunchDescriptionSource  # noqa: E402
from launch_testing.actions import ReadyToTest  # noqa: E402

from feelbert_ros.common.share import share_path  # noqa: E402
from feelbert_ros.launching.sandbox import own_domain  # noqa: E402
from launch import LaunchDescription  # noqa: E402

from support.rig import go2  # noqa: E402


@functools.cache
def _isolate():
    stack = contextlib.ExitStack()
    stack.enter_context(own_domain())
    atexit.register(stack.close)


def launch_of(name, **arguments):
    """One of our launch files, without RViz, in a local domain of its own."""
    go2()
    _isolate()
    source = PythonLaunchDescriptionSource(str(share_path(f"launch/{name}.launch.py")))
    included = IncludeLaunchDescription(
        source, launch_arguments={"rviz": "false", **arguments}.items()
    )
    return LaunchDescription([included, ReadyToTest()])


def exit_statuses(proc_info):
    """Of Feelbert's own nodes."""
    ours = [info for info in proc_info if "feelbert_" in info.process_name]
    return {info.process_name.rpartition("-")[0]: info.returncode for info in ours}
