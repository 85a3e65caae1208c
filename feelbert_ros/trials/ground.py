"""Experiments on hard ground, and of what walking costs."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from feelbert_ros.control.messages import Command
from feelbert_ros.control.result import codes_of
from feelbert_ros.core.maths.scalars import GRAVITY, clamp
from feelbert_ros.core.model.ports import BLOCKED, HALTED, WALKING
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
    warnings: int  # of any tick


@dataclass(frozen=True)
class Exertion:
    cost_of_transport: float  # the motors' positive work over weight × distance
    torque: float  # the root mean square over all joints, which is what heats them


def along_x(truth: Truth, speed: float) -> Command:
    """As an operator would steer."""
    _, y, _, _, _, yaw = truth.pose.tolist()
    return Command(speed, clamp(-0.5 * y, -0.1, 0.1), clamp(-1.5 * yaw, -0.6, 0.6))


def cross(rig: Rig, goal: float, speed: float = 0.5) -> Crossing:
    """Walk along x as far as `goal`."""
    controller, plant = rig.start()
    truth, rate = plant.truth(), rig.config.rate
    warnings = 0
    for index in range(round(PATIENCE * goal / speed * rate)):
        _, result = tick(controller, plant, along_x(truth, speed))
        codes = codes_of(result)
        warnings |= codes.warnings
        if index % 5 == 0:
            truth = plant.truth()
            given_up = codes.warnings & BLOCKED and codes.mode != WALKING
            if truth.fallen or truth.pose[0] > goal or given_up or codes.mode == HALTED:
                break
    x, _, z = truth.pose[:3].tolist()
    crossed, error = x > goal and not truth.fallen, float(result.pose[2]) - z
    return Crossing(crossed, truth.fallen, x, index / rate, error, warnings)


def exertion(rig: Rig, speed: float, duration: float = 4.0) -> Exertion:
    """Of a steady walk. Both figures are NaN after a fall."""
    controller, plant = rig.start()
    rate, meter = rig.config.rate, plant.hardware.meter
    for index in range(round((RUN_UP + duration) * rate)):
        if index == round(RUN_UP * rate):
            meter.work, meter.heat, start = 0.0, 0.0, plant.truth().pose[:2]
        tick(controller, plant, Command(speed))
    end = plant.truth()
    if end.fallen:
        return Exertion(math.nan, math.nan)
    distance = max(math.dist(end.pose[:2], start), 1e-9)
    cost = meter.work / (GRAVITY * plant.mass * distance)
    return Exertion(cost, math.sqrt(meter.heat / (12.0 * duration)))


def stops_at(rig: Rig, height: float, start: float = 1.0) -> bool:
    """Whether it stays upright before a step that is too high, and says so. It may touch it."""
    controller, plant = rig.facing(terrain=Terrain.steps(height, start=start)).start()
    for _ in range(round(10.0 * rig.size.speed * rig.config.rate)):
        _, result = tick(controller, plant, Command(0.5 * rig.size.speed))
    upright = np.abs(plant.truth().pose[3:5]).max() < FALLEN_TILT and result.state != "halted"
    return bool(upright and codes_of(result).warnings & BLOCKED)
