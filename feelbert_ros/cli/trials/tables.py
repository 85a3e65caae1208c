"""The tables of `feelbert trials`."""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from typing import TYPE_CHECKING

from feelbert_ros.common.share import share_path
from feelbert_ros.core.act.motors.registry import MOTOR_KINDS
from feelbert_ros.plants.conditions import Conditions
from feelbert_ros.robot.robot import Robot
from feelbert_ros.trials.workers import Workers

if TYPE_CHECKING:
    from feelbert_ros.trials.measures import Rig
    from feelbert_ros.trials.table import Trial

MISSED = 1


def run(arguments: argparse.Namespace) -> int:
    if arguments.robots is not None and arguments.robots < 1:
        raise ValueError(f"--robots must be 1 or more, not {arguments.robots}")
    with Workers(
        None if arguments.ground or arguments.handling or arguments.sight else 1
    ) as workers:
        return _print(list(_tables(arguments, workers)))


def survey(arguments: argparse.Namespace) -> int:
    from feelbert_ros.trials.surveys import courses, paper, sweep

    if arguments.model or arguments.urdf or (arguments.actuation and arguments.sweep is None):
        raise ValueError("this table chooses its own robots and plants")
    actuations = [arguments.actuation] if arguments.actuation else ["velocity", "impedance"]
    with Workers() as workers:
        if arguments.paper:
            lines = paper.table()
        elif arguments.courses:
            lines = courses.table(arguments.courses, workers)
        else:
            lines = sweep.table(arguments.sweep, actuations, workers)
        for line in lines:
            print(line, flush=True)
    return 0


def _print(tables: list[tuple[str, Rig, list[Trial]]]) -> int:
    for _, rig, _ in tables:
        rig.start()  # a bad model is refused before anything is printed
    missed = 0
    for title, rig, trials in tables:
        print(f"{title:<32}{'target':<22}reached")
        for trial in trials:
            reached, met = trial.run(rig)
            missed += not met
            verdict = "" if trial.target == "none" else "ok" if met else "MISSED"
            print(f"{trial.name:<32}{trial.target:<22}{reached:<19} {verdict}", flush=True)
        print()
    print(f"Targets missed: {missed}." if missed else "Every target was met.")
    return MISSED if missed else 0


def _tables(
    arguments: argparse.Namespace, workers: Workers
) -> Iterator[tuple[str, Rig, list[Trial]]]:
    from feelbert_ros.trials import table
    from feelbert_ros.trials.ground_table import ROBOTS, ground_trials, handling_trials
    from feelbert_ros.trials.measures import Rig
    from feelbert_ros.trials.sight.table import sight_trials

    chosen = [arguments.actuation] if arguments.actuation else list(MOTOR_KINDS)
    plant = arguments.plant or "mujoco"
    other = next(
        (
            f"--{job}"
            for job in ("alarms", "ground", "handling", "sight")
            if getattr(arguments, job)
        ),
        None,
    )
    any_robot = arguments.ground or arguments.sight
    if arguments.urdf and not any_robot and (arguments.actuation != "position" or other):
        raise ValueError(
            "--urdf goes with --actuation position, --ground, --sight or --rides: the other "
            "targets are the Go2's"
        )
    if arguments.model is not None and arguments.actuation == "position":
        raise ValueError("--model is a Go2, and the trials of position actuation take --urdf")
    if other and (arguments.flawed is not None or arguments.actuation):
        raise ValueError(f"{other} chooses its own flaws, and impedance actuation")
    for actuation in ["impedance"] if other else chosen:
        model = None if actuation == "position" else arguments.model
        conditions = Conditions(model=model, seed=arguments.seed, flaws=arguments.flawed)
        for title, config in table.setups(actuation).items():
            robot = Robot.from_urdf(arguments.urdf, config) if arguments.urdf else Robot.go2()
            if actuation == "position" and not arguments.urdf:
                robot = Robot.from_urdf(share_path("urdf/hobby.urdf"), config)
            trials = table.alarms(arguments.seed) if arguments.alarms else table.trials(actuation)
            if arguments.ground or arguments.handling:
                counted = ground_trials if arguments.ground else handling_trials
                title = f"{'with / ' * (plant == 'mujoco')}without contact sensors"
                trials = counted(arguments.seed, arguments.robots or ROBOTS, workers)
            eye = None
            if arguments.sight:
                eye = {None: "camera", "any": "camera", "none": None}.get(
                    arguments.eye, arguments.eye
                )
                title = f"with {f'a {eye}' if eye else 'no sensor'}"
                trials = sight_trials(arguments.seed, arguments.robots or ROBOTS, workers)
            possible = [trial for trial in trials if plant in trial.plants]
            yield title, Rig(robot, config, conditions, plant, arguments.export, eye), possible
