"""`feelbert drive`."""

from __future__ import annotations

import argparse
from dataclasses import replace

from feelbert_ros.cli.options import add_robot_options, load_robot
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.files import read_parameters


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_robot_options(parser)
    parser.add_argument(
        "--host", default="127.0.0.1", help="default: 127.0.0.1, which only this computer reaches"
    )
    parser.add_argument("--port", type=int, help="default: 8080, or a free one if that is in use")


def run(arguments: argparse.Namespace) -> int:
    from feelbert_ros.viewer.driver import Driver
    from feelbert_ros.viewer.server import address_of, serve

    robot, config = load_robot(arguments)
    with serve(arguments.host, arguments.port) as server:
        print(f"Drive the robot at {address_of(server)} (Ctrl-C ends it)", flush=True)
        driver = Driver(server, robot, configs_of(arguments, config), config.preset)
        for note in driver.notes:
            print(f"Note: {note}", flush=True)
        driver.run()


def configs_of(arguments: argparse.Namespace, config: Config) -> dict[str, Config]:
    """The settings for each preset. Unless told otherwise, each has the motors it is best with."""
    told = arguments.actuation is not None or (
        arguments.config is not None
        and "actuation" in read_parameters(arguments.config, "feelbert_controller", Config)
    )
    return {
        preset: replace(config, preset=preset, actuation=config.actuation if told else actuation)
        for preset, actuation in (("default", "impedance"), ("paper", "velocity"))
    }
