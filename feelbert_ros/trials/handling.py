"""Ordinary handling of a sound Go2, one example of each kind. Any incident fails a case."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from feelbert_ros.control.messages import Command
from feelbert_ros.core.model import ports
from feelbert_ros.plants.conditions import Terrain
from feelbert_ros.robot.robot import anatomy_of
from feelbert_ros.trials.measures import Rig
from feelbert_ros.trials.rides import driving, handling
from feelbert_ros.trials.rides.judge import SPEED_LOSS, Incident, RideOver
from feelbert_ros.trials.rides.outfit import Outfit
from feelbert_ros.trials.rides.rider import Rider

Script = Callable[[Rider], None]

KEPT_SPEED = 0.85
RAMP = Terrain.ridge(math.radians(20.0), 0.8, 4.0)
STAIRS = Terrain.stairs(0.15, 0.3, 0.8, 10)


def incidents(script: Script, conditions: dict[str, Any], rig: Rig, number: int) -> list[Incident]:
    """Of one robot. `conditions` may also have its `actuation`, and how it is to `start`."""
    conditions, anatomy = dict(conditions), anatomy_of(rig.robot, rig.config)
    config = replace(rig.config, actuation=conditions.pop("actuation", "impedance"))
    start, ground = conditions.pop("start", "standing"), "level"
    if start != "standing":
        conditions["angles"] = np.concatenate([leg.rest_angles for leg in anatomy.legs])
        conditions["angles"][1] = 2.2 if start == "sprawled" else conditions["angles"][1]
    if "terrain" in conditions:
        ground, conditions["least_friction"] = "rough", 0.7
    rig = replace(rig, config=replace(config, wait_for_stand=True)).facing(**conditions)
    rider = Rider(Outfit(rig, ground, 0.0, start, False, ()), np.random.default_rng(number), None)
    with contextlib.suppress(RideOver):
        handling.start(rider)
        script(rider)
    return rider.judge.incidents


def _passes(script: Script, conditions: dict[str, Any], rig: Rig, number: int) -> bool:
    return not incidents(script, conditions, rig, number)


def _knock(rider: Rider) -> None:
    since = rider.time
    rider.plant.push(rider.towards(math.pi * (rider.happens(0.5) - 0.5), 10.0), 0.02)
    rider.loop.wait(3.0)
    rider.judge.is_calm(since, "a knock")


def _bear(force: tuple[float, ...], ahead: float, within: float, rider: Rider) -> None:
    since = rider.time
    rider.plant.apply(np.array(force), 5.0, 1.0, rider.on_trunk(ahead, 0.0))
    rider.loop.wait(6.0)
    rider.judge.is_calm(since, "the force")
    rider.judge.stays(since, within, "the force")


def _walk(command: Command, seconds: float, rider: Rider) -> None:
    rider.take_up(command)
    since = rider.time
    rider.loop.wait(seconds)
    if rider.judge.keeps_speed(since, rider.radius) < KEPT_SPEED:
        rider.judge.note(SPEED_LOSS, "it is too slow")


def _restart(request: str, at_rest: bool, rider: Rider) -> None:
    goal = rider.between(1.7, 2.1)
    rider.loop.ask(Command(0.5))
    while rider.now.x < goal and rider.time < 15.0:
        rider.loop.wait(0.04)
    if at_rest:
        rider.come_to_rest()
    getattr(rider.controller, request)()
    rider.go(Command(), 1.0 if request == "stop" else 6.0)
    rider.controller.stand()
    rider.wait_for(ports.STANDING, "it does not stand again")
    rider.loop.wait(2.0)


def _climb(rider: Rider) -> None:
    """It need not get up them, but may blame nothing else than the ground."""
    rider.go(Command(0.5), 10.0)


def _cross_slope(rider: Rider) -> None:
    rider.go(Command(0.5), 4.5)
    driving.contour(rider)


def _stall(rider: Rider) -> None:
    rider.go(Command(1.0), rider.between(2.0, 2.4))
    rider.loop.stall(0.12, link_only=False)
    _walk(Command(1.0), 2.0, rider)


def _dock(rider: Rider) -> None:
    since = rider.time
    for _ in range(5):
        rider.go(Command(0.2), 0.2)
        rider.go(Command(), 1.0)
    rider.come_to_rest()
    rider.judge.goes(since, 0.2 + 0j)


_STROLL = partial(_walk, Command(0.5), 3.0)
_LOADED = {"payload": 4.0, "payload_place": np.array([0.2, 0.0, 0.15]), "start": "lying"}

SCRIPTS: dict[str, tuple[Script, dict[str, Any]]] = {
    "a knock of 10 N·s": (_knock, {}),
    "a lean of 50 N": (partial(_bear, (0.0, 50.0, 0.0), 0.0, math.inf), {}),
    "80 N on the rump": (partial(_bear, (0.0, 0.0, -80.0), -0.2, 0.3), {}),
    "a leash of 35 N": (partial(_bear, (-35.0, 0.0, 0.0), 0.0, 0.3), {"friction": 0.8}),
    "rising with 4 kg in front": (_STROLL, _LOADED),
    "stop in mid-walk on a ramp": (partial(_restart, "stop", False), {"terrain": RAMP}),
    "stop at rest on a ramp": (partial(_restart, "stop", True), {"terrain": RAMP}),
    "lying down on stairs": (partial(_restart, "lie_down", False), {"terrain": STAIRS}),
    "rising with a thigh trailing": (_STROLL, {"start": "sprawled"}),
    "a tick of 120 ms": (_stall, {}),
    "one leg read in each tick": (
        partial(_walk, Command(1.0), 5.0),
        {"reading_every": 4, "staggered": True},
    ),
    "1 m/s on velocity drives": (partial(_walk, Command(1.0), 8.0), {"actuation": "velocity"}),
    "1 m/s and 1.2 rad/s": (partial(_walk, Command(1.0, 0.0, 1.2), 8.0), {}),
    "five nudges": (_dock, {}),
    "20 s at 1.2 m/s": (partial(_walk, Command(1.2), 20.0), {}),
    "30 s on servos with an IMU": (
        partial(_walk, Command(0.35), 30.0),
        {"actuation": "position", "imu": True},
    ),
    "across a ramp": (_cross_slope, {"terrain": RAMP}),
}
CASES = {name: partial(_passes, *each) for name, each in SCRIPTS.items()}
OPEN_RISERS = partial(_passes, _climb, {"terrain": replace(STAIRS, plank=0.04)})
