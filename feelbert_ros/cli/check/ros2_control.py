"""`check --write-ros2-control`: one file for the controller manager and for Feelbert."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any
from xml.sax.saxutils import quoteattr

from feelbert_ros.cli.check.sections import commented, one_line, own_section, section
from feelbert_ros.control.topics import FORWARDED
from feelbert_ros.robot.anatomy import Anatomy
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.gains import gain_limits

UPDATE_RATE = 500  # Hz


def paced(config: Config, *, rate_is_set: bool) -> Config:
    """An effort loop is closed through the manager and the node, so the two keep one pace."""
    if config.actuation != "effort":
        return config
    return replace(config, rate=float(round(config.rate) if rate_is_set else UPDATE_RATE))


def ros2_control_yaml(anatomy: Anatomy, config: Config, joints: Sequence[str]) -> str:
    """`joints` is the order of the commands, which carry no names."""
    if config.actuation not in FORWARDED:
        raise ValueError(
            f"ros2_control has no standard controller for {config.actuation} actuation: "
            f"give --actuation {', '.join(FORWARDED[:-1])} or {FORWARDED[-1]}"
        )
    update_rate = max(UPDATE_RATE, round(config.rate))
    if config.actuation == "effort":
        update_rate = round(config.rate)
        gain_limits(anatomy, config)
    manager: dict[str, Any] = {"update_rate": update_rate}
    if config.joint_feedback:
        broadcaster = "joint_state_broadcaster/JointStateBroadcaster"
        manager["joint_state_broadcaster"] = {"type": broadcaster}
    manager["legs"] = {"type": "forward_command_controller/ForwardCommandController"}
    head = (
        f"{anatomy.name} on ros2_control's {config.actuation} interface. Give this file to the "
        "controller manager, and then run:"
    )
    return "\n".join(
        [
            commented([head])
            + f"#   ros2 run controller_manager spawner {' '.join(list(manager)[1:])}"
            + " --param-file FILE\n"
            + "#   ros2 launch feelbert_ros controller.launch.py params_file:=FILE"
            + " forward_controller:=legs\n"
            + section("/**/controller_manager", manager),
            section("/**/legs", {"interface_name": config.actuation, "joints": tuple(joints)}),
            own_section("/**/feelbert_controller", config, joints),
            commented(["For the URDF's <ros2_control> element. A simulator starts them standing."])
            + "".join(f"#   {one_line(line)}\n" for line in _interfaces(anatomy, config)),
        ]
    )


def _interfaces(anatomy: Anatomy, config: Config) -> list[str]:
    lines = []
    for leg in anatomy.legs:
        for name, angle in zip(leg.joint_names, leg.stand_angles, strict=True):
            start = f'<param name="initial_value">{round(angle, 3) + 0.0:g}</param>'
            lines += [
                f"<joint name={quoteattr(name)}>",
                f'  <command_interface name="{config.actuation}"/>',
                f'  <state_interface name="position">{start}</state_interface>',
                '  <state_interface name="velocity"/>',
                "</joint>",
            ]
    return lines
