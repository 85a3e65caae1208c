"""The arguments of `check`, and what it does with them."""

from __future__ import annotations

import argparse
from dataclasses import replace
from pathlib import Path

from feelbert_ros.cli.check import exports
from feelbert_ros.cli.check.report import report
from feelbert_ros.cli.check.starting import starting_yaml, write_new
from feelbert_ros.robot.robot import Robot, anatomy_of, description_of
from feelbert_ros.settings.advice import notes_on
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.derive import resolve


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("urdf", metavar="URDF", nargs="?", help="the robot's URDF or xacro file")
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
    parser.add_argument(
        "--picture", metavar="F", help="draw the robot standing, into a .png, .svg or .pdf file"
    )
    exports.add_export_arguments(parser)


def run(args: argparse.Namespace) -> int:
    config = Config() if args.config is None else Config.from_yaml(args.config)
    if args.feet is not None:
        config = replace(config, feet=tuple(" ".join(args.feet).replace(",", " ").split()))
    config = replace(config, actuation=args.actuation or config.actuation)
    if champ := exports.translate(args, config):
        config = champ.config
    if args.urdf is None:
        return exports.run_without_urdf(args, champ)
    config = exports.as_written(args, config)
    robot = Robot.from_urdf(args.urdf, config)
    anatomy = anatomy_of(robot)
    resolved = resolve(config, anatomy)
    parts = [report(anatomy, resolved, notes_on(anatomy, config))]
    if args.picture is not None:
        from feelbert_ros.cli.check.picture import write_picture

        write_picture(Path(args.picture).expanduser(), description_of(robot), anatomy)
        parts.append(f"Drew {args.picture}")
    if args.write_ros2_control is not None:
        parts.append(exports.write_ros2_control(args, anatomy, config, champ))
    if args.write_nav2 is not None:
        parts.append(exports.write_nav2(args, robot, config))
    if champ is not None:
        parts.append(exports.champ_text(args, champ))
    elif args.write_config is not None:
        write_new(Path(args.write_config).expanduser(), starting_yaml(anatomy, config, resolved))
        parts.append(f"Wrote {args.write_config}")
    print("\n\n".join(parts))
    return 0
