"""The launch arguments that connect the controller to someone else's motors. No ROS here."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from feelbert_ros.control.topics import FORWARDED

CHAMPS_CONTROLLER = "joint_group_effort_controller"
WIRING = {
    "forward_controller": "The ros2_control forward controller whose interface is `actuation`.",
    "velocity_controller": "The same, for joint velocities alone.",
    "trajectory_controller": "The joint trajectory controller to send angles to.",
    "champ": "Drive a servo driver that was written for CHAMP, and reports nothing.",
}


def implied_settings(given: Mapping[str, str], *, champ: bool) -> dict[str, Any]:
    """Defaults, which the user's own settings override."""
    if champ:
        return {"actuation": "position", "joint_feedback": False}
    return {"actuation": "position"} if "trajectory_controller" in given else {}


def remappings_for(
    given: Mapping[str, str], actuation: str, *, champ: bool
) -> list[tuple[str, str]]:
    """A controller that would never be sent anything is refused."""
    trajectory = given.get("trajectory_controller", CHAMPS_CONTROLLER if champ else None)
    routes = {
        "forward_controller": (f"joint_{actuation}_commands", "commands", FORWARDED),
        "velocity_controller": ("joint_velocity_commands", "commands", ("velocity", "impedance")),
        "trajectory_controller": ("joint_trajectory", "joint_trajectory", ("position",)),
    }
    remappings = []
    for name, (ours, theirs, actuations) in routes.items():
        controller = trajectory if name == "trajectory_controller" else given.get(name)
        if controller is not None:
            if actuation not in actuations:
                raise ValueError(
                    f"'{name if name in given else 'champ'}' needs {' or '.join(actuations)} "
                    f"actuation, and 'actuation' is {actuation}"
                )
            remappings.append((ours, f"{controller.rstrip('/')}/{theirs}"))
    return remappings
