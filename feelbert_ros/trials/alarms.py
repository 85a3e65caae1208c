"""A rough ride on flawed robots, which are sound: no check may find fault with them."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.control.messages import Command
from feelbert_ros.control.result import Result, codes_of, with_warnings
from feelbert_ros.core.model import ports
from feelbert_ros.course.run import tick
from feelbert_ros.trials.measures import Rig

RUBBLE, AREA = 0.06, (-3.5, 3.5, -3.5, 3.5)  # m
HOMEWARDS = 1.5  # m from the middle, beyond which it turns back
SPELL = 3.0  # s of one command, with a push in the middle
PUSH = 15.0  # N·s
LEAST, MOST = (-0.6, -0.3, -1.2), (1.0, 0.3, 1.2)
FALLING = 0.7  # s before a fall, in which a check is right to speak

_HARMLESS = ports.SPEED_LIMITED | ports.POSTURE_LIMITED | ports.SLOWED


@dataclass(frozen=True)
class Ride:
    duration: float
    fallen: bool
    alarms: frozenset[str]


def rough_ride(rig: Rig, seed: int, duration: float) -> Ride:
    """Random commands and pushes over rubble, for the flawed robot of that seed."""
    controller, plant = rig.facing(flaws=seed, rubble=RUBBLE, rubble_area=AREA).start()
    chance, rate = np.random.default_rng(seed), rig.config.rate
    first: dict[str, float] = {}
    spell = round(SPELL * rate)
    for index in range(round(duration * rate)):
        if index % spell == 0:
            command = _random_command(chance, plant.truth().pose)
        elif index % spell == spell // 2:
            push = cmath.rect(chance.uniform(0.0, PUSH), chance.uniform(0.0, math.tau))
            plant.push(np.array([push.real, push.imag, 0.0]))
        _, result = tick(controller, plant, command)
        for text, is_grave in _complaints(result):
            first.setdefault(text, -math.inf if is_grave else index / rate)
        if index % 10 == 0 and plant.truth().fallen:
            end = index / rate
            return Ride(end, True, frozenset(text for text in first if first[text] < end - FALLING))
    return Ride(duration, False, frozenset(first))


def _complaints(result: Result) -> Iterator[tuple[str, bool]]:
    """Each with whether its check brings the robot down, and so may have caused a fall."""
    codes = codes_of(result)
    if codes.mode not in (ports.STANDING, ports.WALKING, ports.STANDING_UP):
        yield result.reason, codes.cause in (ports.JOINT_FAILED, ports.TOO_WEAK)
    if flags := codes.warnings & ~_HARMLESS:
        yield from ((text, False) for text in with_warnings(result, flags).warnings)


def _random_command(chance: np.random.Generator, pose: Array) -> Command:
    speeds = chance.uniform(LEAST, MOST) * (chance.random(3) < 0.7)
    if abs(place := complex(*pose[:2])) > HOMEWARDS:
        speeds[2] = np.clip(cmath.phase(-place * cmath.rect(1.0, -pose[5])), LEAST[2], MOST[2])
    vx, vy, yaw_rate = (speeds * (chance.random() < 0.85)).tolist()
    roll, pitch = (chance.uniform(-0.15, 0.15, 2) * (chance.random() < 0.3)).tolist()
    return Command(vx, vy, yaw_rate, roll=roll, pitch=pitch)
