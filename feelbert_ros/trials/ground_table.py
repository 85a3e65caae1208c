"""The trials of hard ground. Each runs on eight flawed robots, with contact sensors and without."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from feelbert_ros.control.messages import Command
from feelbert_ros.plants.conditions import Terrain
from feelbert_ros.trials import ground, measures
from feelbert_ros.trials.measures import Rig
from feelbert_ros.trials.recovery import ROLLS, recovers
from feelbert_ros.trials.table import Outcome, Trial

ROBOTS, NEEDED = 8, 7
GRIP = 0.7  # the least friction on stairs and ramps
APPROACH, PHASE = 0.037, 0.047  # m and s, by which each robot starts later than the last

Case = Callable[[Rig, int], bool]  # for one robot, and its number among the eight


def ground_trials(seed: int) -> list[Trial]:
    """Each seed has other robots."""
    cases: dict[str, Case] = {}
    for rise in (8, 12, 15):
        cases[f"stairs of {rise} cm"] = partial(climbs, 0.01 * rise)
    for angle in (20, 25):
        cases[f"ramp of {angle}°"] = partial(crosses_ridge, math.radians(angle))
    cases["rubble of 12 cm"] = partial(crosses_rubble, 0.12)
    for impulse in (50, 60):
        cases[f"sideways push of {impulse} N·s"] = partial(survives, impulse)
    cases["over 2.5 m/s for 2.8"] = runs
    cases["friction 0.2"] = partial(walks_on_ice, 0.2)
    for pose in ROLLS:
        cases[f"up from its {pose} in 10 s"] = partial(gets_up, pose)
    cases["blocked by a step of 25 cm"] = partial(is_blocked, 0.25)
    cases["odom within 10 cm after stairs"] = partial(keeps_height, 0.15, 0.10)
    target = f"{NEEDED} of {ROBOTS}"
    trials = [Trial(name, target, partial(_count, case, seed)) for name, case in cases.items()]
    for speed, most in ((0.5, 0.35), (1.0, 0.45)):
        name = f"cost of transport at {speed:g} m/s"
        trials.append(Trial(name, f"median {most}", partial(_cost, speed, most, seed)))
    return trials


def climbs(rise: float, rig: Rig, number: int) -> bool:
    return _over(Terrain.stairs(rise, start=1.0 + APPROACH * number), rig).crossed


def keeps_height(rise: float, error: float, rig: Rig, number: int) -> bool:
    crossing = _over(Terrain.stairs(rise, start=1.0 + APPROACH * number), rig)
    return crossing.crossed and abs(crossing.height_error) <= error


def crosses_ridge(angle: float, rig: Rig, number: int) -> bool:
    return _over(Terrain.ridge(angle, start=1.0 + APPROACH * number), rig).crossed


def crosses_rubble(height: float, rig: Rig, number: int) -> bool:
    return ground.cross(rig.facing(rubble=height), rig.conditions.rubble_area[1] + 0.5).crossed


def survives(impulse: float, rig: Rig, number: int) -> bool:
    return measures.survives_push(rig, (-1) ** number * impulse, PHASE * number)


def runs(rig: Rig, number: int) -> bool:
    log = measures.walk(rig.facing(friction=0.9), Command(vx=2.8), 6.0)
    return bool(measures.speeds_reached(log)[0] > 2.5)


def walks_on_ice(friction: float, rig: Rig, number: int) -> bool:
    """At half of the command at least."""
    log = measures.walk(rig.facing(friction=friction), Command(vx=0.5), 8.0)
    return bool(measures.speeds_reached(log)[0] > 0.25)


def gets_up(pose: str, rig: Rig, number: int) -> bool:
    return recovers(rig, pose) <= 10.0


def is_blocked(height: float, rig: Rig, number: int) -> bool:
    return ground.stops_at(rig, height, 1.0 + APPROACH * number)


def _over(terrain: Terrain, rig: Rig) -> ground.Crossing:
    return ground.cross(rig.facing(terrain=terrain, least_friction=GRIP), terrain.end + 0.6)


def _robots(rig: Rig, seed: int, sensed: bool) -> list[Rig]:
    seeds = range(ROBOTS * seed, ROBOTS * (seed + 1))
    return [rig.facing(flaws=flaws, contact_sensors=sensed) for flaws in seeds]


def _count(case: Case, seed: int, rig: Rig) -> Outcome:
    sensed, blind = (
        sum(case(robot, number) for number, robot in enumerate(_robots(rig, seed, fitted)))
        for fitted in (True, False)
    )
    return f"{sensed} / {blind}", min(sensed, blind) >= NEEDED


def _cost(speed: float, most: float, seed: int, rig: Rig) -> Outcome:
    sensed, blind = (
        float(np.median([ground.cost_of_transport(robot, speed) for robot in robots]))
        for robots in (_robots(rig.facing(nimble=True), seed, fitted) for fitted in (True, False))
    )
    return f"{sensed:.3f} / {blind:.3f}", sensed <= most and blind <= most
