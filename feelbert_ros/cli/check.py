"""`feelbert check`: what was understood of a robot, or why it cannot be used."""

from __future__ import annotations

import argparse
import json
import textwrap
from dataclasses import replace
from pathlib import Path

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.geometry import across
from feelbert_ros.robot.anatomy import LEG_NAMES, Anatomy, Leg
from feelbert_ros.robot.robot import Robot, anatomy_of
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.declare import Declaration, declarations
from feelbert_ros.settings.derive import resolve

_WIDTH = 100


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("urdf", metavar="URDF", help="the robot's URDF or xacro file")
    parser.add_argument("--config", metavar="F", help="a YAML file of settings")
    parser.add_argument(
        "--feet",
        nargs="+",
        metavar="LINK",
        help="the four foot links, where the URDF leaves them ambiguous",
    )
    parser.add_argument(
        "--write-config", metavar="F", help="write a commented starting configuration to a new file"
    )


def run(args: argparse.Namespace) -> int:
    config = Config() if args.config is None else Config.from_yaml(args.config)
    if args.feet is not None:
        config = replace(config, feet=tuple(" ".join(args.feet).replace(",", " ").split()))
    anatomy = anatomy_of(Robot.from_urdf(args.urdf, config))
    resolved = resolve(config, anatomy)
    report = _report(anatomy, resolved)
    if args.write_config is not None:
        _write_new(Path(args.write_config).expanduser(), _starting_yaml(anatomy, config, resolved))
        report += f"\n\nWrote {args.write_config}"
    print(report)
    return 0


def _report(anatomy: Anatomy, config: Config) -> str:
    speeds = (
        f"{config.max_forward_speed:.2f} m/s forward, {config.max_backward_speed:.2f} backward, "
        f"{config.max_sideways_speed:.2f} sideways"
    )
    summary = [
        ["Robot", anatomy.name],
        ["Root link", anatomy.root_link],
        [
            "IMU link",
            anatomy.imu_link or "none; an IMU is taken to report in the root link's frame",
        ],
        ["Mass", f"{anatomy.whole.mass:.2f} kg, centred at {_point(anatomy.whole.centre)} m"],
        ["Standing height", f"{anatomy.stand_height:.3f} m"],
        ["Foot radius", f"{anatomy.foot_radius:.3f} m"],
        ["Speed limits", f"{speeds}, {config.max_yaw_rate:.2f} rad/s"],
        ["Step", f"{config.step_height:.3f} m high, {config.swing_time:.2f} s in the air"],
        ["Controller", f"{config.preset}, {config.actuation} actuation, {config.rate:g} Hz"],
    ]
    legs = [["Leg", "Foot link", "Reach (m)", "Standing foot (m)", "Knee points"]]
    joints = [["", "Joint", "Standing (rad)", "Limits (rad)", "Speed (rad/s)", "Torque (Nm)"]]
    for name, leg in zip(LEG_NAMES, anatomy.legs, strict=True):
        legs.append([name, leg.foot_link, f"{leg.length:.3f}", _point(leg.foot), _knee(leg)])
        for index in range(3):
            joints.append([str(len(joints) - 1), *_joint_row(leg, index)])
    notes = [
        textwrap.fill(f"Note: {note}", _WIDTH, subsequent_indent="  ") for note in anatomy.notes
    ]
    return "\n\n".join(filter(None, [*map(_table, (summary, legs, joints)), "\n".join(notes)]))


def _joint_row(leg: Leg, index: int) -> list[str]:
    lower, upper = leg.lower[index], leg.upper[index]
    return [
        leg.joint_names[index],
        _signed(leg.stand_angles[index]),
        "none" if np.isinf([lower, upper]).all() else f"{lower:+.2f} to {upper:+.2f}",
        f"{leg.max_speed[index]:.1f}",
        f"{leg.max_torque[index]:.1f}",
    ]


def _knee(leg: Leg) -> str:
    line = leg.foot - leg.pivots[1]
    x, y, _ = across(leg.pivots[2] - leg.pivots[1], line / np.linalg.norm(line))
    if abs(y) > 2.0 * abs(x):
        return "left" if y > 0.0 else "right"
    return "forward" if x > 0.0 else "backward"


def _signed(value: float) -> str:
    return f"{round(value, 3) + 0.0:+.3f}"  # adding zero turns -0.0 into 0.0


def _point(point: Array) -> str:
    return " ".join(map(_signed, point))


def _table(rows: list[list[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def _starting_yaml(anatomy: Anatomy, given: Config, resolved: Config) -> str:
    """Every setting: as `given` where it was, and otherwise commented out at its derived value."""
    shown = replace(
        resolved,
        feet=tuple(leg.foot_link for leg in anatomy.legs),
        imu_link=anatomy.imu_link or anatomy.root_link,
        knees=_knees(anatomy),
    )
    lines = [
        f"# Feelbert's settings for {json.dumps(anatomy.name)}, for --config or --params-file.",
        "# Those that are commented out show what is derived from the robot: uncomment to change.",
        "/**:",
        "  ros__parameters:",
    ]
    for declared in declarations(Config):
        value = getattr(given, declared.name)
        lines += [f"    # {line}" for line in textwrap.wrap(_help(declared), _WIDTH - 6)]
        if value is None:
            lines += [f"    # {declared.name}: {_scalar(getattr(shown, declared.name), 4)}", ""]
        else:
            lines += [f"    {declared.name}: {_scalar(value, 17)}", ""]
    return "\n".join(lines)


def _knees(anatomy: Anatomy) -> str:
    front, rear = (_knee(anatomy.legs[leg]) == "forward" for leg in (0, 2))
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


def _write_new(path: Path, text: str) -> None:
    try:
        with path.open("x", encoding="utf-8") as file:
            file.write(text)
    except FileExistsError:
        raise ValueError(f"{path} exists already: remove it, or choose another name") from None
