"""`feelbert calibrate`."""

from __future__ import annotations

import argparse
import contextlib
import os
import signal
import sys
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from feelbert_ros.calibration.guide import KEYS, STEPS, Guide
from feelbert_ros.cli.check.sections import commented, section, settings_of
from feelbert_ros.cli.check.starting import write_new
from feelbert_ros.cli.options import stated_in_file
from feelbert_ros.common.arrays import Array
from feelbert_ros.common.interrupts import interrupted_by
from feelbert_ros.plants.geared import drawn
from feelbert_ros.robot.robot import Robot, anatomy_of
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.transmission import Transmission

PERIOD, SPEED = 0.04, 0.5  # s, and rad/s of a servo
UNFINISHED = 1
WARNING = (
    "Put the robot on a stand, with its legs free, and keep its power switch in reach. "
    "At Enter all servos jump to the first pose; after that they move slowly."
)
CENTRED = " They go to their centres: fit each horn as near to the pose of its step as it goes."

Send = Callable[[Array], None]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("urdf", type=Path, metavar="URDF", help="a URDF or xacro file")
    add(
        "--config", type=Path, metavar="F", help="settings to keep, and a calibration to go on from"
    )
    add("--write-config", type=Path, metavar="F", required=True, help="the new file of settings")
    add = parser.add_mutually_exclusive_group(required=True).add_argument
    add("--serial", metavar="PORT", help="of a board that runs the export's `servos` sketch")
    add(
        "--ros", metavar="TOPIC", help="of a driver: joint_position_commands, or a joint_trajectory"
    )
    add("--sim", type=int, metavar="SEED", help="rehearse, on simulated servos")


def run(arguments: argparse.Namespace) -> int:
    config, file = _config(arguments.config), arguments.write_config.expanduser()
    given = stated_in_file(arguments)
    robot = Robot.from_urdf(arguments.urdf, config)
    if file.exists() or not os.access(file.absolute().parent, os.W_OK):
        raise ValueError(f"{file} exists already, or cannot be written: choose another name")
    if sys.stdin is None or not sys.stdin.isatty():
        raise ValueError("it takes its keys from a terminal, and has none")
    centred = arguments.serial is not None and config.motor_offsets is None
    guide = Guide(anatomy_of(robot), Transmission.of(config), centred=centred)
    truth = None if arguments.sim is None else drawn(arguments.sim, robot, config)
    with contextlib.ExitStack() as stack:
        from feelbert_ros.go2.terminal.keys import keys

        send = _connect(stack, arguments, given.get("joints") or robot.joint_names, robot)
        stack.enter_context(interrupted_by(signal.SIGHUP))
        typed = stack.enter_context(keys())
        print(WARNING + CENTRED * centred, KEYS, sep="\n", flush=True)
        while not {"\r", "\n", "q"} & set(pressed := typed()):
            time.sleep(PERIOD)
        if "q" in pressed:
            return UNFINISHED
        try:
            _trim(guide, typed, send, truth)
        finally:  # a cable that is pulled loses nothing
            _write(file, config, given, guide)
    return 0 if guide.is_done else UNFINISHED


def _config(file: Path | None) -> Config:
    if file is None:
        return Config(actuation="position", joint_feedback=False)
    config = Config.from_yaml(file)
    if config.actuation != "position":
        raise ValueError(f"it is for servos, so {file} must have `actuation: position`")
    return config


def _connect(
    stack: contextlib.ExitStack, arguments: argparse.Namespace, joints: Any, robot: Robot
) -> Send:
    if arguments.serial is not None:
        from feelbert_ros.calibration.serial_link import SerialServos

        return stack.enter_context(contextlib.closing(SerialServos(arguments.serial))).send
    if arguments.ros is not None:
        from feelbert_ros.nodes.main import use_wheels_index

        use_wheels_index()
        from feelbert_ros.launching.servo_link import RosServos

        servos = RosServos(arguments.ros, joints, robot.joint_names)
        return stack.enter_context(contextlib.closing(servos)).send
    return lambda angles: None


def _trim(guide: Guide, typed: Callable[[], str], send: Send, truth: Transmission | None) -> None:
    """With the `truth` of simulated servos, it says what an eye would see."""
    motors, number, seen = guide.transmission().motor_angles(guide.pose()), -1, ""
    while not guide.is_done:
        if guide.number != number:
            print(f"\n{guide.instruction()}", flush=True)
            number, seen = guide.number, ""
        wanted = guide.transmission().motor_angles(guide.pose())
        motors = motors + np.clip(wanted - motors, -SPEED * PERIOD, SPEED * PERIOD)
        send(motors)
        if truth is not None and seen != (seen := guide.look(truth.joint_angles(motors))):
            print(f"\r  Now {seen}.\x1b[K", end="", flush=True)
        time.sleep(PERIOD)
        for key in typed():
            if key == "q" or guide.is_done:
                return
            guide.press(key)


def _write(file: Path, config: Config, given: dict[str, Any], guide: Guide) -> None:
    found = guide.transmission()
    offsets, scales, couplings = (
        tuple((each.round(4) + 0.0).tolist())
        for each in (found.offsets, found.scales, found.couplings)
    )
    config = replace(config, motor_offsets=offsets, motor_scales=scales, knee_coupling=couplings)
    settings = settings_of(config)
    others = {name: value for name, value in given.items() if not hasattr(config, name)}
    head = "Feelbert's settings, with the servos' calibration."
    if not guide.is_done:
        head += f" It is NOT FINISHED, and ended at step {guide.number + 1} of {len(STEPS)}:"
        head += " give this file as --config to go on."
    parts = [commented([head]) + section("/**", settings)]
    parts += [section("/**/feelbert_controller", others)] * bool(others)
    write_new(file, "\n".join(parts))
    print(f"\nWrote {file}. {head} The servos hold their last pose.")
