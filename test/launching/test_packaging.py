"""What rosdep and pip are told, against what the nodes import."""

import re
import xml.etree.ElementTree as ET
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SOURCES = "".join(path.read_text("utf-8") for path in (ROOT / "feelbert_ros").rglob("*.py"))
NEEDED = list(ET.parse(ROOT / "package.xml").iter("exec_depend"))


def test_each_message_package_is_declared_to_rosdep_and_to_pip():
    imported = set(re.findall(r"^ *from (\w+)\.(?:msg|srv) import", SOURCES, re.M))
    assert {"trajectory_msgs", "std_srvs"} < imported <= {each.text for each in NEEDED}
    setup = (ROOT / "setup.py").read_text("utf-8")
    with_rclpy, without_wheel = {"rcl_interfaces", "rosgraph_msgs"}, {"tf2_msgs"}
    for name in imported - with_rclpy - without_wheel:
        assert f'"ros-{name.replace("_", "-")}==' in setup or f'"{name[:-5]}"' in setup, name


@pytest.mark.parametrize(
    ("distro", "extras"),
    [
        ("humble", {"python3-mujoco-pip", "rosbag2_storage_mcap"}),
        ("jazzy", set()),
        ("lyrical", set()),
    ],
)
def test_rosdep_is_asked_only_for_what_that_distribution_can_install(distro, extras):
    def holds(condition):
        """REP 149's conditions are Python's, with bare words."""
        text = condition.replace("$ROS_DISTRO", distro).replace("$PIP_BREAK_SYSTEM_PACKAGES", "0")
        return eval(re.sub(r"\b(?!and\b|or\b)(\w+)", r"'\1'", text))

    conditional = [each for each in NEEDED if each.get("condition")]
    assert {each.text for each in conditional if holds(each.get("condition"))} == extras
