"""How a robot lies, and whether it could get up."""

from __future__ import annotations

import math

from feelbert_ros.common.geometry import rotation_from_rpy
from feelbert_ros.control.controller import Controller
from feelbert_ros.control.messages import Command
from feelbert_ros.core.act.righting import ON_BACK, ON_BELLY
from feelbert_ros.course.run import tick
from feelbert_ros.plants.conditions import Conditions
from feelbert_ros.plants.physical import MujocoPlant
from feelbert_ros.plants.plant import Truth
from feelbert_ros.robot.robot import Robot
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.transmission import direct
from feelbert_ros.trials.recovery import LYING, time_to_stand

ROLLS = {"back": math.pi, "side": 0.5 * math.pi, "nose": 0.5 * math.pi, "tail": 0.5 * math.pi}


def lies_on(truth: Truth) -> str:
    """One of `ROLLS`, or nothing if the trunk is upright."""
    forward, left, up = rotation_from_rpy(truth.pose[3:])[2].tolist()
    if up >= ON_BELLY:
        return ""
    if up < ON_BACK:
        return "back"
    return "side" if abs(left) > abs(forward) else "tail" if forward > 0.0 else "nose"


def rolls_over(robot: Robot, config: Config, roll: float) -> bool:
    """Rehearse it on level ground: whether the poses work depends on the robot's whole shape."""
    plant = MujocoPlant(robot, config, Conditions(roll=roll))
    controller = Controller(robot, direct(config))
    for _ in range(round(LYING * config.rate)):
        tick(controller, plant, Command())
    return math.isfinite(time_to_stand(controller, plant, config.rate))
