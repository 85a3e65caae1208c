"""`feelbert trials`."""

from __future__ import annotations

import argparse
from pathlib import Path

from feelbert_ros.cli.options import add_flawed_option
from feelbert_ros.plants.conditions import Conditions
from feelbert_ros.robot.robot import Robot
from feelbert_ros.settings.config import Config

MISSED = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--actuation", choices=("velocity", "impedance"), help="only this one; default: both"
    )
    parser.add_argument(
        "--model",
        type=Path,
        metavar="F",
        help="a MuJoCo model of the Go2, such as Unitree's go2.xml, in place of our URDF",
    )
    parser.add_argument("--seed", type=int, default=0, help="of the sensors' noise; default: 0")
    add_flawed_option(parser)


def run(arguments: argparse.Namespace) -> int:
    from feelbert_ros.trials.measures import Rig
    from feelbert_ros.trials.table import trials

    if arguments.seed < 0:
        raise ValueError(f"--seed must be 0 or more, not {arguments.seed}")
    conditions = Conditions(model=arguments.model, seed=arguments.seed, flaws=arguments.flawed)
    missed = 0
    for actuation in [arguments.actuation] if arguments.actuation else ["velocity", "impedance"]:
        rig = Rig(Robot.go2(), Config(actuation=actuation), conditions)
        rig.start()  # a bad model is refused before anything is printed
        print(f"{actuation + ' plant':<32}{'target':<22}reached")
        for trial in trials(actuation):
            reached, met = trial.run(rig)
            missed += not met
            verdict = "ok" if met else "MISSED"
            print(f"{trial.name:<32}{trial.target:<22}{reached:<20}{verdict}", flush=True)
        print()
    print(f"Targets missed: {missed}." if missed else "Every target was met.")
    return MISSED if missed else 0
