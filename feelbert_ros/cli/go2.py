"""`feelbert go2`."""

from __future__ import annotations

import argparse
import contextlib
import sys
from pathlib import Path

from feelbert_ros.cli.options import add_flawed_option
from feelbert_ros.robot.robot import Robot
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.declare import declarations
from feelbert_ros.settings.files import read_parameters
from feelbert_ros.settings.nodes import Go2Settings


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--interface",
        metavar="NAME",
        help="the network interface of the robot's cable; default: loopback, which reaches none",
    )
    parser.add_argument("--domain", type=int, metavar="N", help="default: 1 on loopback, else 0")
    parser.add_argument("--check", action="store_true", help="only listen, and show the state")
    parser.add_argument("--sim", action="store_true", help="start a mock Go2 too, to rehearse on")
    add_flawed_option(parser)
    parser.add_argument("--lidar", action="store_true", help="see the ground with its own lidar")
    parser.add_argument("--record", metavar="FILE", help="record the run in a new MCAP file")
    parser.add_argument(
        "--stick-speed", type=float, metavar="V", help="of the stick and the keys; default: 0.5 m/s"
    )
    parser.add_argument("--urdf", metavar="F", help="a Go2's URDF, in place of ours")
    parser.add_argument("--config", type=Path, metavar="F", help="a YAML file of settings")


def run(arguments: argparse.Namespace) -> int:
    if sys.platform != "linux":
        raise ValueError("the Go2's driver runs on Linux only")
    from feelbert_ros.go2.session import Session
    from feelbert_ros.go2.terminal.check import check
    from feelbert_ros.go2.terminal.console import drive

    robot, config, settings = load(arguments)
    if arguments.check:
        check(robot, config, settings)
        return 0
    with contextlib.closing(Session(robot, config, settings)) as session:
        drive(session, settings)
    if session.driver.failure is not None:
        raise ValueError(session.driver.failure)
    return 0


def load(arguments: argparse.Namespace) -> tuple[Robot, Config, Go2Settings]:
    """The file is read as the node reads it. Only the command line can reach a robot."""
    given = {}
    if arguments.config is not None:
        given = read_parameters(arguments.config, "feelbert_go2", Config)
    if arguments.interface is None and given.get("interface", "lo") != "lo":
        raise ValueError(f"to drive on '{given['interface']}', give it as --interface too")
    flags = ("interface", "domain", "flawed", "record", "stick_speed", "urdf")
    given |= {name: value for name in flags if (value := getattr(arguments, name)) is not None}
    given |= {name: True for name in ("sim", "lidar") if getattr(arguments, name)}
    config, settings = (
        kind(**{each.name: given[each.name] for each in declarations(kind) if each.name in given})
        for kind in (Config, Go2Settings)
    )
    assert isinstance(config, Config) and isinstance(settings, Go2Settings)
    if settings.urdf is not None:
        return Robot.from_urdf(settings.urdf, config), config, settings
    if settings.robot_description is not None:
        return Robot.from_description(settings.robot_description, config), config, settings
    return Robot.go2(), config, settings
