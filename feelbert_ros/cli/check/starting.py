"""The starting configuration that `check --write-config` writes."""

from __future__ import annotations

import json
import textwrap
from dataclasses import replace
from pathlib import Path

import numpy as np

from feelbert_ros.cli.check.report import WIDTH, knee_of
from feelbert_ros.common.arrays import Array
from feelbert_ros.robot.anatomy import Anatomy
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.declare import Declaration, declarations


def starting_yaml(anatomy: Anatomy, given: Config, resolved: Config) -> str:
    """Every setting: as `given` where it was, and otherwise commented out at its derived value."""
    shown = replace(
        resolved,
        feet=tuple(leg.foot_link for leg in anatomy.legs),
        imu_link=anatomy.imu_link or anatomy.root_link,
        knees=_knees(anatomy),
        max_joint_speed=_common([leg.max_speed for leg in anatomy.legs], "max_joint_speed"),
        max_joint_torque=_common([leg.max_torque for leg in anatomy.legs], "max_joint_torque"),
        root_rpy=(0.0, 0.0, 0.0),
    )
    lines = [
        f"# Feelbert's settings for {json.dumps(anatomy.name)}, for --config or --params-file.",
        "# Those that are commented out show what is derived from the robot: uncomment to change.",
        "/**:",
        "  ros__parameters:",
    ]
    for declared in declarations(Config):
        value = getattr(given, declared.name)
        lines += [f"    # {line}" for line in textwrap.wrap(_help(declared), WIDTH - 6)]
        if value is None:
            lines += [f"    # {declared.name}: {_scalar(getattr(shown, declared.name), 4)}", ""]
        else:
            lines += [f"    {declared.name}: {_scalar(value, 17)}", ""]
    return "\n".join(lines)


def _common(limits: list[Array], name: str) -> float | None:
    """The limit that all twelve joints have, if they agree and the setting can take it."""
    low, high = next(item.bounds for item in declarations(Config) if item.name == name) or (0, 0)
    value = float(limits[0][0])
    return value if np.ptp(limits) == 0.0 and low <= value <= high else None


def _knees(anatomy: Anatomy) -> str:
    front, rear = (knee_of(anatomy.legs[leg]) == "forward" for leg in (0, 2))
    if front == rear:
        return "forward" if front else "backward"
    return "outward" if front else "inward"


def _help(declared: Declaration) -> str:
    if declared.choices:
        return f"{declared.description} One of {', '.join(declared.choices)}."
    if declared.bounds:
        return f"{declared.description} From {declared.bounds[0]:g} to {declared.bounds[1]:g}."
    return declared.description


def _scalar(value: object, digits: int) -> str:
    """JSON is YAML, and quotes every name, which ROS might otherwise read as a number."""
    return json.dumps(float(f"{value:.{digits}g}") if isinstance(value, float) else value)


def write_new(path: Path, text: str) -> None:
    try:
        with path.open("x", encoding="utf-8") as file:
            file.write(text)
    except FileExistsError:
        raise ValueError(f"{path} exists already: remove it, or choose another name") from None
