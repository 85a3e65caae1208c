"""The options of `check` that deal with other software's files."""

from __future__ import annotations

import argparse
from pathlib import Path

from feelbert_ros.cli.check.champ import Translation
from feelbert_ros.cli.check.ros2_control import paced, ros2_control_yaml
from feelbert_ros.cli.check.sections import commented, section, settings_of
from feelbert_ros.cli.check.starting import write_new
from feelbert_ros.cli.options import add_actuation_option, stated_in_file
from feelbert_ros.launching.nav2 import Names, Nav2Parameters
from feelbert_ros.robot.anatomy import Anatomy
from feelbert_ros.robot.robot import Robot, anatomy_of, description_of
from feelbert_ros.settings.config import Config


def add_export_arguments(parser: argparse.ArgumentParser) -> None:
    add_actuation_option(parser)
    parser.add_argument(
        "--from-champ",
        metavar="DIR",
        help="take the settings from CHAMP's gait, joints and links files, and print or write ours",
    )
    parser.add_argument(
        "--write-ros2-control", metavar="F", help="write the controllers' file for ros2_control"
    )
    parser.add_argument("--write-nav2", metavar="F", help="write Nav2's parameters for this robot")


def translate(args: argparse.Namespace, config: Config) -> Translation | None:
    if args.from_champ is None:
        return None
    stated = stated_in_file(args).keys() | ({"actuation"} if args.actuation else set())
    given = {name: getattr(config, name) for name in stated if hasattr(config, name)}
    return Translation(args.from_champ, args.urdf, given | settings_of(config))


def as_written(args: argparse.Namespace, config: Config) -> Config:
    """The settings that the file for ros2_control will have, if one is asked for."""
    if args.write_ros2_control is None:
        return config
    return paced(config, rate_is_set="rate" in stated_in_file(args))


def run_without_urdf(args: argparse.Namespace, champ: Translation | None) -> int:
    if champ is None or args.picture or args.write_ros2_control or args.write_nav2:
        raise ValueError("give the robot's URDF or xacro file")
    print(champ_text(args, champ))
    return 0


def champ_text(args: argparse.Namespace, champ: Translation) -> str:
    """The translation itself, unless it goes to a file."""
    if args.write_config is None:
        return champ.yaml().rstrip()
    write_new(Path(args.write_config).expanduser(), champ.yaml())
    return "\n".join([*champ.notes(), f"Wrote {args.write_config}"])


def write_nav2(args: argparse.Namespace, robot: Robot, config: Config) -> str:
    given, anatomy = stated_in_file(args), anatomy_of(robot)
    stamped, prefix = given.get("enable_stamped_cmd_vel", False), given.get("frame_prefix", "")
    nav2 = Nav2Parameters(description_of(robot), anatomy, config, Names("", prefix, stamped))
    head = (
        f"Nav2's parameters for {anatomy.name}, with a lidar on `scan`. Give this file as "
        "`params_file` to Feelbert, to Nav2's launch files, and as `slam_params_file` to "
        "slam_toolbox's."
    )
    ours = given | settings_of(config) | {"planar_odom": True}
    parts = [commented([head]) + section("/**/feelbert_controller", ours), nav2.yaml()]
    write_new(Path(args.write_nav2).expanduser(), "\n".join(parts))
    return f"Wrote {args.write_nav2}"


def write_ros2_control(
    args: argparse.Namespace, anatomy: Anatomy, config: Config, champ: Translation | None
) -> str:
    given = stated_in_file(args)
    legs = [name for leg in anatomy.legs for name in leg.joint_names]
    joints = given.get("joints", legs if champ is None else champ.joints)
    if missing := [name for name in legs if name not in joints]:
        raise ValueError(f"'joints' lacks '{missing[0]}'")
    text = ros2_control_yaml(anatomy, config, joints)
    write_new(Path(args.write_ros2_control).expanduser(), text)
    return f"Wrote {args.write_ros2_control}"
