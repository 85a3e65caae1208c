"""Getting up from the back or a side. Every figure comes from the plant's true state."""

from __future__ import annotations

import math

from feelbert_ros.control.controller import Controller
from feelbert_ros.control.messages import Command
from feelbert_ros.course.run import tick
from feelbert_ros.plants.plant import Plant
from feelbert_ros.trials.measures import Rig

ROLLS = {"back": math.pi, "left": -0.5 * math.pi, "right": 0.5 * math.pi}  # by what it lies on
LYING, STAYING, LONGEST = 1.5, 1.0, 25.0  # seconds


def recovers(rig: Rig, pose: str) -> float:
    """Seconds from `recover` until it stands, or infinity. `pose` is what it is laid on.

    It first lies limp for a while, in which a top-heavy robot can roll from its side to its back.
    """
    if pose not in ROLLS:
        raise ValueError(f"pose must be one of {', '.join(ROLLS)}, not {pose!r}")
    controller, plant = rig.facing(roll=ROLLS[pose], imu=True).start()
    for _ in range(round(LYING * rig.config.rate)):
        tick(controller, plant, Command())
    return time_to_stand(controller, plant, rig.config.rate)


def time_to_stand(controller: Controller, plant: Plant, rate: float) -> float:
    """Ask it to recover. It stands once it says so, is truly up, and stays so for a second."""
    try:
        controller.recover()
    except ValueError:
        return math.inf
    stood = 0
    for index in range(round(LONGEST * rate)):
        _, result = tick(controller, plant, Command())
        if result.state == "halted":
            break
        up = result.state in ("standing", "walking") and not plant.truth().fallen
        stood = stood + 1 if up else 0
        if stood >= STAYING * rate and result.state == "standing":
            return (index + 2 - stood) / rate
    return math.inf
