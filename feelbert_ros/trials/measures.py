"""Single experiments on a physical plant. Every figure comes from its true state."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.control.controller import Controller
from feelbert_ros.control.messages import Command
from feelbert_ros.course.follower import course_for
from feelbert_ros.course.log import Log
from feelbert_ros.course.run import run_course, stand_up, tick
from feelbert_ros.course.score import Score, score
from feelbert_ros.plants.conditions import Conditions
from feelbert_ros.plants.create import physical_plant
from feelbert_ros.plants.eyes import Eye, Scenery
from feelbert_ros.plants.powered import PoweredPlant
from feelbert_ros.robot.robot import Robot, anatomy_of
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.transmission import direct
from feelbert_ros.trials.size import Size

RUN_UP = 2.0  # seconds to reach a speed, before it is measured


@dataclass(frozen=True)
class Rig:
    """A robot, its controller's settings and the plant's conditions."""

    robot: Robot
    config: Config
    conditions: Conditions = Conditions()
    plant: str = "mujoco"
    export: str | None = None  # the precision of the exported C, to run in Python's place
    eye: str | None = None  # the kind of its depth sensor, for the trials and rides that use one

    @cached_property
    def size(self) -> Size:
        return Size.of(anatomy_of(self.robot, self.config))

    def facing(self, **conditions: Any) -> Rig:
        return replace(self, conditions=replace(self.conditions, **conditions))

    def start(self) -> tuple[Controller, PoweredPlant]:
        plant = physical_plant(self.plant, self.robot, self.config, self.conditions)
        return self.controller(), plant

    def eye_on(self, plant: PoweredPlant) -> Eye | None:
        if self.eye is None:
            return None
        if not isinstance(plant, Scenery):
            raise ValueError("the trials of sight need the mujoco plant")
        return Eye(plant, self.eye, self.conditions.flaws or 0)

    def controller(self) -> Controller:
        """For a robot that is rightly calibrated, and so as if its motors were its joints."""
        if self.export is None:
            return Controller(self.robot, direct(self.config))
        from feelbert_ros.export.loading import Exported

        return Exported(self.robot, direct(self.config), self.export)


def walk(
    rig: Rig,
    command: Command | Callable[[float], Command],
    duration: float,
    push: tuple[float, Array] | None = None,
) -> Log:
    """Follow `command`, with a (time, impulse) `push`. The log's references are the odometry."""
    controller, plant = rig.start()
    log, rate = Log(), rig.config.rate
    stand_up(controller, plant, rate)
    for index in range(round(duration * rate)):
        now = command if isinstance(command, Command) else command(index / rate)
        if push is not None and index == round(push[0] * rate):
            plant.push(push[1])
        _, result = tick(controller, plant, now)
        truth = plant.truth()
        log.add((index + 1) / rate, now, result.pose, truth)
        if truth.fallen:
            break
    return log


def speeds_reached(log: Log) -> Array:
    """Mean forward and sideways speed and yaw rate after the run-up; NaN after a fall."""
    if log.fallen:
        return np.full(3, math.nan)
    mean: Array = log.speeds[log.times > RUN_UP].mean(axis=0)
    return mean


def heading_error(log: Log) -> float:
    return math.nan if log.fallen else abs(float(log.poses[-1, 5]))


def odometry_error(log: Log) -> float:
    """How far the odometry ends from the truth, as a share of the distance from the start."""
    true, believed = log.poses[-1, :2], log.references[-1, :2]
    return math.nan if log.fallen else math.dist(true, believed) / math.hypot(*true)


def survives_push(rig: Rig, impulse: float, delay: float) -> bool:
    """A sideways push at 0.5 m/s, `delay` seconds after the run-up."""
    push = (RUN_UP + delay, np.array([0.0, impulse, 0.0]))
    return not walk(rig, Command(vx=0.5 * rig.size.speed), RUN_UP + 3.0, push).fallen


def stand(rig: Rig, duration: float) -> tuple[int, float]:
    """How often a foot lifts at zero command, and how far the trunk drifts from its start.

    The first second is left out of the drift: servos that are set down unloaded spring a little.
    """
    log = walk(rig, Command(), duration)
    contacts = log.contacts
    drift = float(np.linalg.norm(log.poses[log.times > 1.0, :2], axis=1).max(initial=0.0))
    return int((contacts[:-1] & ~contacts[1:]).sum()), math.nan if log.fallen else drift


def tilt_on_floor(rig: Rig, roll: float, pitch: float) -> float:
    """The standing trunk's largest tilt while the floor tilts so far in 3 s, and then stays."""
    from feelbert_ros.plants.physical import MujocoPlant  # Gazebo's bindings cannot turn gravity

    controller = rig.controller()
    plant = MujocoPlant(rig.robot, rig.config, rig.conditions)
    rate, tilt = rig.config.rate, 0.0
    stand_up(controller, plant, rate)
    for index in range(round(5.0 * rate)):
        share = min(index / rate / 3.0, 1.0)
        plant.tilt_floor(share * roll, share * pitch)
        tick(controller, plant, Command())
        tilt = max(tilt, math.hypot(*plant.truth().pose[3:5]))
    return tilt


def survives_reversal(rig: Rig, delay: float) -> bool:
    """From beyond the forward speed limit to beyond the backward one, in one tick."""
    turn = RUN_UP + 1.0 + delay
    return not walk(rig, lambda t: Command(vx=10.0 if t < turn else -10.0), turn + 4.0).fallen


def walk_course(rig: Rig, speed: str, open_loop: bool) -> Score:
    anatomy = anatomy_of(rig.robot, rig.config)
    course = course_for(speed, anatomy, rig.config, open_loop)
    return score(run_course(course, *rig.start(), rig.config.rate), anatomy)
