"""Whether a robot walks at the speeds that `feelbert check` prints, as a Markdown table.

A cell is the worst of full speed forward, backward, sideways and turning, in MuJoCo: the speed
reached as a share of that printed, and how far the robot turned or strayed that it should not have.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from xml.etree.ElementTree import tostring

import numpy as np
from defusedxml.ElementTree import parse

from feelbert_ros.common.share import share_path
from feelbert_ros.control.messages import Command
from feelbert_ros.robot.robot import Robot, anatomy_of
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.derive import resolve
from feelbert_ros.trials.measures import Rig, walk
from feelbert_ros.trials.workers import Workers

SIZES = ((0.3, 0.106), (2.5, 0.22), (16.1, 0.426), (90.0, 0.75))  # kg, and m of leg
JOINT_SPEEDS = (0.5, 1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0, 12.0, 30.0)
CYCLES, SHORTEST = 4, 6.0  # gait cycles that are measured, and the least seconds


def scaled_go2(mass: float, leg: float) -> Robot:
    """Lengths, masses, inertias and torques in proportion."""
    root = parse(share_path("urdf/go2.urdf")).getroot()
    assert root is not None
    long, heavy = leg / 0.426, mass / 16.087
    factors = dict.fromkeys(("xyz", "size", "radius", "length"), long)
    factors |= dict.fromkeys(("ixx", "ixy", "ixz", "iyy", "iyz", "izz"), heavy * long**2)
    factors |= {"value": heavy, "effort": heavy * long}
    for element in root.iter():
        for name in factors.keys() & element.attrib.keys():
            values = (float(word) * factors[name] for word in element.attrib[name].split())
            element.set(name, " ".join(map(repr, values)))
    return Robot.from_description(tostring(root, encoding="unicode"))


def full_speed(robot: Robot, config: Config) -> list[tuple[float, float]]:
    """For each way, the share of its speed that is reached, and the heading's error (rad).

    The error of a turn is its drift, in leg lengths. Both are NaN after a fall.
    """
    anatomy = anatomy_of(robot, config)
    limits = resolve(config, anatomy)
    cycle = (limits.swing_time or 0.0) / (1.0 - (limits.min_duty_factor or 0.0))
    run_up = max(cycle, 2.5)
    duration = run_up + cycle * max(CYCLES, math.ceil(SHORTEST / cycle))
    speeds = (limits.max_forward_speed, limits.max_backward_speed, limits.max_sideways_speed)
    forward, backward, sideways, turning = np.array([*speeds, limits.max_yaw_rate], dtype=float)
    results = []
    for axis, speed in ((0, forward), (0, -backward), (1, sideways), (2, turning)):
        command = Command(*(speed * np.eye(3)[axis]).tolist())
        log = walk(Rig(robot, config), command, duration)
        if log.fallen:
            results.append((math.nan, math.nan))
            continue
        reached = log.speeds[log.times > run_up, axis].mean()
        drift = math.hypot(*log.poses[-1, :2]) / anatomy.leg_length
        veer = float(np.abs(np.unwrap(log.poses[:, 5])).max())
        results.append((float(reached / speed), drift if axis == 2 else veer))
    return results


def cell(robot: Robot, config: Config) -> str:
    try:
        shares, errors = np.array(full_speed(robot, config)).T
    except ValueError:
        return "refused"
    if np.isnan(shares).any():
        return "falls"
    forward = resolve(config, anatomy_of(robot, config)).max_forward_speed
    return f"{forward:.2g} m/s: {shares[np.abs(shares - 1.0).argmax()]:.0%}, {errors[:3].max():.2f}"


def row(actuations: Sequence[str], case: tuple[str, Robot, float | None]) -> str:
    name, robot, speed = case
    cells = [cell(robot, Config(actuation=kind, max_joint_speed=speed)) for kind in actuations]
    return f"| {name} | {speed or 'its own'} | {' | '.join(cells)} |"


def table(paths: Sequence[Path], actuations: Sequence[str], workers: Workers) -> Iterator[str]:
    """With no paths, the Go2 at each size and joint speed."""
    cases: list[tuple[str, Robot, float | None]]
    cases = [(path.name, Robot.from_urdf(path), None) for path in paths]
    for mass, leg in () if paths else SIZES:
        cases += [(f"{mass:g} kg", scaled_go2(mass, leg), speed) for speed in JOINT_SPEEDS]
    yield f"| Robot | Joints (rad/s) | {' | '.join(kind.title() for kind in actuations)} |"
    yield "|---" * (2 + len(actuations)) + "|"
    yield from workers.map(partial(row, actuations), cases)
