"""The tables and notes that `check` prints."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Sequence

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.geometry import across
from feelbert_ros.robot.anatomy import LEG_NAMES, Anatomy, Leg
from feelbert_ros.settings.advice import speed_text
from feelbert_ros.settings.config import Config

WIDTH = 100


def report(anatomy: Anatomy, config: Config, notes: Sequence[str]) -> str:
    """`config` is resolved."""
    limits = (config.max_forward_speed, config.max_backward_speed, config.max_sideways_speed)
    forward, backward, sideways, turning = (
        speed_text(limit or 0.0) for limit in (*limits, config.max_yaw_rate)
    )
    speeds = f"{forward} m/s forward, {backward} backward, {sideways} sideways, {turning} rad/s"
    turn = (
        f", which is the URDF's turned by {list(config.root_rpy or ())}"
        if any(config.root_rpy or ())
        else ""
    )
    summary = [
        ["Robot", anatomy.name],
        ["Root link", anatomy.root_link + turn],
        [
            "IMU link",
            anatomy.imu_link or "none; an IMU is taken to report in the root link's frame",
        ],
        ["Mass", f"{anatomy.whole.mass:.2f} kg, centred at {_point(anatomy.whole.centre)} m"],
        ["Standing height", _height(anatomy)],
        ["Foot radius", f"{anatomy.foot_radius:.3f} m"],
        ["Speed limits", speeds],
        ["Step", f"{config.step_height:.3f} m high, {config.swing_time:.2f} s in the air"],
        ["Controller", f"{config.preset}, {config.actuation} actuation, {config.rate:g} Hz"],
    ]
    legs = [["Leg", "Foot link", "Reach (m)", "Standing foot (m)", "Knee points"]]
    joints = [["", "Joint", "Standing (rad)", "Limits (rad)", "Speed (rad/s)", "Torque (Nm)"]]
    for name, leg in zip(LEG_NAMES, anatomy.legs, strict=True):
        legs.append([name, leg.foot_link, f"{leg.length:.3f}", _point(leg.foot), knee_of(leg)])
        for index in range(3):
            joints.append([str(len(joints) - 1), *_joint_row(leg, index)])
    wrapped = "\n".join(map(_wrapped, notes))
    return "\n\n".join(filter(None, [*map(_table, (summary, legs, joints)), wrapped]))


def _wrapped(note: str) -> str:
    """A setting in backquotes stays on one line, to be copied."""
    glued = re.sub("`[^`]*`", lambda match: match[0].replace(" ", "\0"), f"Note: {note}")
    lines = textwrap.fill(glued, WIDTH, subsequent_indent="  ", break_on_hyphens=False)
    return lines.replace("\0", " ")


def _height(anatomy: Anatomy) -> str:
    """The root link's, unless that is not in the trunk, as a `base_footprint` is not."""
    root = anatomy.stand_height
    hips = root + float(np.mean([leg.pivots[0, 2] for leg in anatomy.legs]))
    if abs(hips - root) < 0.5 * hips:
        return f"{root:.3f} m"
    place = f"{abs(root):.3f} m {'below' if root < 0.0 else 'above'} the ground"
    return f"{hips:.3f} m at the hips; 'stand_height' is the root link's, which is {place}"


def _joint_row(leg: Leg, index: int) -> list[str]:
    lower, upper = leg.lower[index], leg.upper[index]
    return [
        leg.joint_names[index],
        _signed(leg.stand_angles[index]),
        "none" if np.isinf([lower, upper]).all() else f"{lower:+.2f} to {upper:+.2f}",
        *(
            f"{most[index]:.{1 if most[index] >= 1.0 else 2}f}"
            for most in (leg.max_speed, leg.max_torque)
        ),
    ]


def knee_of(leg: Leg) -> str:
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
