"""The options that several subcommands share."""

from __future__ import annotations

import argparse
from dataclasses import replace
from pathlib import Path
from typing import Any

from feelbert_ros.core.act.motors.registry import MOTOR_KINDS
from feelbert_ros.robot.robot import Robot
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.files import read_parameters


def add_robot_options(parser: argparse.ArgumentParser, *, preset: bool = True) -> None:
    parser.add_argument("--urdf", type=Path, metavar="F", help="a URDF or xacro file (the Go2)")
    parser.add_argument("--config", type=Path, metavar="F", help="a YAML file of settings")
    add_actuation_option(parser)
    if preset:
        parser.add_argument(
            "--preset", choices=("default", "paper"), help="overrides the settings' own"
        )


def add_flawed_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--flawed",
        type=int,
        metavar="SEED",
        help="give the simulated robot a real one's flaws, drawn from SEED",
    )


def add_actuation_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--actuation", choices=tuple(MOTOR_KINDS), help="overrides the settings' own"
    )


def load_config(arguments: argparse.Namespace) -> Config:
    """That of `--config`, with the flags that override it."""
    config = Config() if arguments.config is None else Config.from_yaml(arguments.config)
    flags = {name: getattr(arguments, name, None) for name in ("preset", "actuation")}
    return replace(config, **{name: value for name, value in flags.items() if value})


def stated_in_file(arguments: argparse.Namespace) -> dict[str, Any]:
    """What `--config` sets for the controller, its node's own parameters included."""
    file = arguments.config
    return read_parameters(file, "feelbert_controller", Config) if file else {}


def load_robot(arguments: argparse.Namespace) -> tuple[Robot, Config]:
    """For a simulation, in which nobody could call `stand`."""
    config = replace(load_config(arguments), wait_for_stand=False)
    robot = Robot.go2() if arguments.urdf is None else Robot.from_urdf(arguments.urdf, config)
    return robot, config
