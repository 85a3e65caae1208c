"""`feelbert trials`."""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from feelbert_ros.cli.options import add_flawed_option
from feelbert_ros.common.share import share_path
from feelbert_ros.core.act.motors.registry import MOTOR_KINDS
from feelbert_ros.plants.conditions import Conditions
from feelbert_ros.robot.robot import Robot

if TYPE_CHECKING:
    from feelbert_ros.trials.measures import Rig
    from feelbert_ros.trials.table import Trial

MISSED = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--actuation", choices=tuple(MOTOR_KINDS), help="only this one")
    parser.add_argument(
        "--model",
        type=Path,
        metavar="F",
        help="a MuJoCo model of the Go2, such as Unitree's go2.xml, in place of our URDF",
    )
    parser.add_argument(
        "--urdf", type=Path, metavar="F", help="a small robot for the trials of position actuation"
    )
    parser.add_argument("--seed", type=int, default=0, help="of the noise and robots; default: 0")
    instead = parser.add_mutually_exclusive_group()
    instead.add_argument(
        "--alarms", action="store_true", help="instead, look for false alarms on 30 flawed robots"
    )
    instead.add_argument(
        "--ground", action="store_true", help="instead, stairs, hard pushes and more, on 8 of them"
    )
    add_flawed_option(parser)


def run(arguments: argparse.Namespace) -> int:
    if arguments.seed < 0:
        raise ValueError(f"--seed must be 0 or more, not {arguments.seed}")
    tables = list(_tables(arguments))
    for _, rig, _ in tables:
        rig.start()  # a bad model is refused before anything is printed
    missed = 0
    for title, rig, trials in tables:
        print(f"{title:<32}{'target':<22}reached")
        for trial in trials:
            reached, met = trial.run(rig)
            missed += not met
            verdict = "ok" if met else "MISSED"
            print(f"{trial.name:<32}{trial.target:<22}{reached:<19} {verdict}", flush=True)
        print()
    print(f"Targets missed: {missed}." if missed else "Every target was met.")
    return MISSED if missed else 0


def _tables(arguments: argparse.Namespace) -> Iterator[tuple[str, Rig, list[Trial]]]:
    from feelbert_ros.trials import table
    from feelbert_ros.trials.ground_table import ground_trials
    from feelbert_ros.trials.measures import Rig

    chosen = [arguments.actuation] if arguments.actuation else list(MOTOR_KINDS)
    other = "--alarms" if arguments.alarms else "--ground" if arguments.ground else None
    if arguments.urdf is not None and (arguments.actuation != "position" or other):
        raise ValueError("--urdf goes with --actuation position: the other targets are the Go2's")
    if arguments.model is not None and arguments.actuation == "position":
        raise ValueError("--model is a Go2, and the trials of position actuation take --urdf")
    if other and (arguments.flawed is not None or arguments.actuation):
        raise ValueError(f"{other} chooses its own flaws, and impedance actuation")
    for actuation in ["impedance"] if other else chosen:
        model = None if actuation == "position" else arguments.model
        conditions = Conditions(model=model, seed=arguments.seed, flaws=arguments.flawed)
        for title, config in table.setups(actuation).items():
            robot = Robot.go2()
            if actuation == "position":
                robot = Robot.from_urdf(arguments.urdf or share_path("urdf/hobby.urdf"), config)
            trials = table.alarms(arguments.seed) if arguments.alarms else table.trials(actuation)
            if arguments.ground:
                title, trials = "with / without contact sensors", ground_trials(arguments.seed)
            yield title, Rig(robot, config, conditions), trials
