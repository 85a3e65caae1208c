"""Gazebo for the tests, in a network namespace of its own where the system allows one."""

import shlex
import subprocess

import pytest

from feelbert_ros.common.share import share_path
from feelbert_ros.plants.gazebo.finding import VARIABLE, gazebo_python

_LOOPBACK_ONLY = """unshare --net {} sh -c 'ip link set lo up && exec "$@"' sh"""

CAMERA = """<gazebo reference="base">
  <sensor name="nose camera" type="depth">
    <pose>0.4 0 0 0 0 0</pose>
    <update_rate>5</update_rate>
    <camera>
      <horizontal_fov>1.0</horizontal_fov>
      <image><width>64</width><height>48</height><format>B8G8R8</format></image>
      <clip><near>0.1</near><far>10</far></clip>
    </camera>
    <plugin name="classic" filename="libgazebo_ros_camera.so"/>
  </sensor>
</gazebo>"""


def go2_with(extension):
    return share_path("urdf/go2.urdf").read_text().replace("</robot>", f"{extension}</robot>")


def use_gazebo(folder, monkeypatch):
    """Or skip the test."""
    try:
        python = gazebo_python()
    except ValueError:
        pytest.skip("Gazebo is not installed: scripts/gazebo does that")
    for command in map(_LOOPBACK_ONLY.format, ("", "--map-root-user")):
        if subprocess.run(f"{command} true", shell=True, capture_output=True).returncode == 0:
            wrapper = folder / "python-on-loopback"
            wrapper.write_text(f'#!/bin/sh\nexec {command} {shlex.quote(python)} "$@"\n')
            wrapper.chmod(0o755)
            monkeypatch.setenv(VARIABLE, str(wrapper))
            return
