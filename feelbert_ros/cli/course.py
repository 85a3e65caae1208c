"""`feelbert course`."""

from __future__ import annotations

import argparse
import contextlib
import json
import sys
from collections import Counter
from pathlib import Path

from feelbert_ros.cli.options import add_flawed_option, add_robot_options, load_robot
from feelbert_ros.control.controller import Controller
from feelbert_ros.course.follower import course_for
from feelbert_ros.course.run import Watcher, run_course
from feelbert_ros.course.score import score
from feelbert_ros.course.script import SPEEDS
from feelbert_ros.plants.conditions import Scene
from feelbert_ros.plants.create import PLANTS, create_plant
from feelbert_ros.robot.robot import anatomy_of

FAILED = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--speed", choices=SPEEDS, default="slow", help="default: slow")
    parser.add_argument("--plant", choices=PLANTS, help="default: ideal, or mujoco with a SEED")
    add_flawed_option(parser)
    parser.add_argument(
        "--servos", type=int, metavar="SEED", help="give it the servos of `calibrate --sim SEED`"
    )
    parser.add_argument("--world", metavar="F", help="for Gazebo: an SDF file, or `rooms`")
    parser.add_argument("--gui", action="store_true", help="show Gazebo's window, in real time")
    parser.add_argument(
        "--open-loop",
        action="store_true",
        help="send the paper's script of velocities, and correct nothing",
    )
    add_robot_options(parser)
    parser.add_argument("--json", action="store_true", help="print the score as JSON")
    parser.add_argument("--report", type=Path, metavar="DIR", help="write the plots into DIR")
    parser.add_argument(
        "--record", type=Path, metavar="FILE", help="write the run as an MCAP file, for ros2 bag"
    )


def run(arguments: argparse.Namespace) -> int:
    robot, config = load_robot(arguments)
    anatomy = anatomy_of(robot, config)
    if arguments.report is not None:
        from feelbert_ros.course.plots import write_report

        arguments.report.mkdir(parents=True, exist_ok=True)
    flawless = arguments.flawed is None and arguments.servos is None
    kind = arguments.plant or ("ideal" if flawless else "mujoco")
    if kind != "gazebo" and (arguments.world or arguments.gui):
        raise ValueError("--world and --gui go with --plant gazebo")
    scene = Scene(arguments.world, gui=arguments.gui, paced=arguments.gui)
    plant = create_plant(
        kind, robot, config, flaws=arguments.flawed, scene=scene, servos=arguments.servos
    )
    for note in plant.notes:
        print(f"Note: {note}", file=sys.stderr)
    course = course_for(arguments.speed, anatomy, config, arguments.open_loop)
    warnings: Counter[str] = Counter()
    with contextlib.ExitStack() as stack:
        watchers: list[Watcher] = [lambda _t, _c, _s, out, _truth: warnings.update(out.warnings)]
        if arguments.record is not None:
            from feelbert_ros.course.record import recording

            watchers.append(stack.enter_context(recording(arguments.record, robot, config)))
        log = run_course(course, Controller(robot, config), plant, config.rate, *watchers)
    result = score(log, anatomy)
    setup = {
        "robot": anatomy.name,
        "speed": arguments.speed,
        "plant": kind,
        "preset": config.preset,
        "actuation": config.actuation,
    } | ({} if arguments.flawed is None else {"flawed": arguments.flawed})
    if arguments.json:
        more = {"open_loop": not course.follows_odometry, "warnings": list(warnings)}
        print(json.dumps(setup | result.as_dict() | more, indent=2))
    else:
        print(", ".join(f"{name} {value}" for name, value in setup.items()))
        print(result.table())
        for warning, ticks in warnings.items():
            print(f"For {ticks / config.rate:.1f} s, {warning}.")
    if arguments.report is not None:
        write_report(log, result, arguments.report)
        if not arguments.json:
            print(f"The plots are in {arguments.report}.")
    if arguments.record is not None and not arguments.json:
        print(f"The recording is in {arguments.record}.")
    return FAILED if result.failed else 0
