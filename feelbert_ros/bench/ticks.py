"""The paper's timing experiment: both courses, timed around `Controller.step`."""

from __future__ import annotations

import itertools
import time
from dataclasses import dataclass
from functools import cache

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.control.controller import Controller
from feelbert_ros.control.messages import Command
from feelbert_ros.control.result import Result
from feelbert_ros.course.script import Course
from feelbert_ros.plants.create import create_plant
from feelbert_ros.plants.plant import Sensors, Truth
from feelbert_ros.robot.robot import Robot, anatomy_of
from feelbert_ros.settings.config import Config

PAPER_TICKS = 23_085


@dataclass(frozen=True)
class Tick:
    """One tick of a closed-loop run."""

    command: Command
    sensors: Sensors
    truth: Truth
    microseconds: float  # with the simulator running between ticks, which cools the caches


def timed_step(controller: Controller, command: Command, sensors: Sensors) -> tuple[Result, float]:
    angles, contacts = sensors.joint_positions, sensors.contacts
    rates, imu = sensors.joint_velocities, sensors.imu
    start = time.perf_counter_ns()
    result = controller.step(command, angles, contacts, joint_velocities=rates, imu=imu)
    return result, (time.perf_counter_ns() - start) / 1e3


def walk_courses(robot: Robot, config: Config, plant_kind: str, least: int) -> list[list[Tick]]:
    """The fast and the slow course in turn, until there are `least` ticks. A fall ends a run."""
    runs: list[list[Tick]] = []
    for seed, speed in enumerate(itertools.cycle(("fast", "slow"))):
        if sum(map(len, runs)) >= least:
            break
        plant = create_plant(plant_kind, robot, config, seed=seed)
        controller = Controller(robot, config)
        course = Course(speed, anatomy_of(robot, config), 1.0 / config.rate)
        runs.append([])
        for index in range(round(course.duration * config.rate)):
            command, sensors, truth = (
                course.command(index / config.rate),
                plant.sense(),
                plant.truth(),
            )
            if truth.fallen and index > 0:
                break
            result, microseconds = timed_step(controller, command, sensors)
            plant.advance(result)
            runs[-1].append(Tick(command, sensors, truth, microseconds))
    return runs


def replay(controller: Controller, tick: Tick) -> float:
    """Microseconds for the same tick again. The controller is deterministic."""
    return timed_step(controller, tick.command, tick.sensors)[1]


@cache
def _system() -> tuple[Array, Array]:
    return np.random.default_rng(0).normal(size=(18, 18)), np.ones(18)


def time_solve() -> float:
    """Microseconds for `numpy.linalg.solve` of one 18×18 system."""
    matrix, vector = _system()
    start = time.perf_counter_ns()
    np.linalg.solve(matrix, vector)
    return (time.perf_counter_ns() - start) / 1e3


def summarise(microseconds: Array) -> dict[str, float]:
    median, high, higher, most = np.percentile(microseconds, (50, 99, 99.9, 100)).tolist()
    return {"count": len(microseconds), "median": median, "p99": high, "p99.9": higher, "max": most}
