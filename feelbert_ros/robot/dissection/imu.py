"""Finds the link that the IMU reports in."""

from __future__ import annotations

import re

from feelbert_ros.common.text import listed, suggest
from feelbert_ros.robot.description import Description

# As a word of the name: "trunk_imu", "IMULink" and "bodyImu", but not "simulated".
_NAMED_IMU = re.compile(r"(?<![A-Za-z])imu|Imu|(?<![A-Z])IMU")


def find_imu(description: Description, named: str | None) -> tuple[str | None, list[str]]:
    """The link `named`, else one on the trunk with an IMU sensor or an IMU's name; and notes."""
    trunk = description.rigid_with(description.root_link)
    if named is not None:
        if named not in description.links:
            hint = suggest(named, description.links)
            raise ValueError(f"'imu_link' names '{named}', which is not a link; {hint}")
        if named not in trunk:
            joint = next(joint for joint in description.joints_to(named) if joint.type != "fixed")
            raise ValueError(
                f"'imu_link' names '{named}', which joint '{joint.name}' moves: "
                "the IMU must be rigid with the trunk"
            )
        return named, []
    sensors = [link for link in description.imu_sensors if link in trunk]
    links = sensors or [link for link in trunk if _NAMED_IMU.search(link)]
    # A camera's or a lidar's own IMU hangs deeper in the tree, under a longer name.
    links.sort(key=lambda link: (len(description.joints_to(link)), len(link), link))
    if len(links) > 1:
        return links[0], [f"Of {listed(links)}, the first is the IMU; 'imu_link' changes that."]
    return (links[0] if links else None), []
