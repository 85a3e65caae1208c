"""Experiments on hard ground, and of what walking costs."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from feelbert_ros.control.messages import Command
from feelbert_ros.control.words import WARNINGS
from feelbert_ros.core.maths.scalars import GRAVITY, clamp
from feelbert_ros.core.model.ports import BLOCKED
from feelbert_ros.course.run import tick
from feelbert_ros.plants.conditions import Terrain
from feelbert_ros.plants.plant import FALLEN_TILT, Truth
from feelbert_ros.trials.measures import RUN_UP, Rig

PATIENCE = 2.5  # times as long as the command would take


@dataclass(frozen=True)
class Crossing:
    crossed: bool
    fallen: bool
    distance: float
    duration: float
    height_error: float  # of the odometry, at the end
    warnings: frozenset[str]


def along_x(truth: Truth, speed: float) -> Command:
    """As an operator would steer."""
    _, y, _, _, _, yaw = truth.pose.tolist()
    return Command(speed, clamp(-0.5 * y, -0.1, 0.1), clamp(-1.5 * yaw, -0.6, 0.6))


def cross(rig: Rig, goal: float, speed: float = 0.5) -> Crossing:
    """Walk along x as far as `goal`."""
    controller, plant = rig.start()
    truth, rate = plant.truth(), rig.config.rate
    warnings: set[str] = set()
    for index in range(round(PATIENCE * goal / speed * rate)):
        _, result = tick(controller, plant, along_x(truth, speed))
        if index % 5 == 0:
            truth = plant.truth()
            if truth.fallen or truth.pose[0] > goal:
                break
            warnings.update(result.warnings)
    x, _, z = truth.pose[:3].tolist()
    crossed, error = x > goal and not truth.fallen, float(result.pose[2]) - z
    return Crossing(crossed, truth.fallen, x, index / rate, error, frozenset(warnings))


def cost_of_transport(rig: Rig, speed: float, duration: float = 4.0) -> float:
    """The motors' positive work over weight × distance; NaN after a fall."""
    controller, plant = rig.start()
    rate = rig.config.rate
    for index in range(round((RUN_UP + duration) * rate)):
        if index == round(RUN_UP * rate):
            plant.hardware.meter.work, start = 0.0, plant.truth().pose[:2]
        tick(controller, plant, Command(speed))
    end = plant.truth()
    distance = float(np.linalg.norm(end.pose[:2] - start))
    return math.nan if end.fallen else plant.hardware.meter.work / (GRAVITY * plant.mass * distance)


def stops_at(rig: Rig, height: float, start: float = 1.0) -> bool:
    """Whether it stays upright before a step that is too high, and says so. It may touch it."""
    controller, plant = rig.facing(terrain=Terrain.steps(height, start=start)).start()
    for _ in range(round(10.0 * rig.config.rate)):
        _, result = tick(controller, plant, Command(0.5))
    upright = np.abs(plant.truth().pose[3:5]).max() < FALLEN_TILT and result.state != "halted"
    return bool(upright) and WARNINGS[BLOCKED] in result.warnings
