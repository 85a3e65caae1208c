"""The table of `feelbert trials --sight`. Each robot has its own flaws, and its own dimensions."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from feelbert_ros.control.messages import Command
from feelbert_ros.core.model import ports
from feelbert_ros.plants.conditions import Terrain
from feelbert_ros.plants.eyes import Cloud, Eye
from feelbert_ros.trials.ground_table import NEEDED, ROBOTS
from feelbert_ros.trials.measures import Rig
from feelbert_ros.trials.sight import grounds
from feelbert_ros.trials.sight.grounds import Draw, Obstacle
from feelbert_ros.trials.sight.passage import Passage, Walker
from feelbert_ros.trials.table import Outcome, Trial
from feelbert_ros.trials.workers import Workers

PACE, FALLS = 0.7, 1 / 50  # on house stairs: the least share of the command, and the most falls
WITHIN = 1.0  # m of a hazard, for a Go2's middle
WARNED = ports.SIGHT_STALE | ports.SIGHT_DOUBTED

HAZARDS: dict[str, tuple[Draw, int]] = {
    "a drop of 60 cm": (partial(grounds.step_down, 0.6), ports.DROP_AHEAD),
    "a gap of 50 cm": (partial(grounds.gap, 0.5), ports.GAP_AHEAD),
    "a wall of 45 cm": (partial(grounds.step_up, 0.45), ports.WALL_AHEAD),
}
FAULTS = ("covered", "late", "frozen", "misaimed", "grass")


def sight_trials(seed: int, robots: int, workers: Workers) -> list[Trial]:
    fleet = partial(_on_fleet, workers, range(robots * seed, robots * (seed + 1)))
    needed = math.ceil(NEEDED / ROBOTS * robots)
    most = math.floor(FALLS * robots)
    trials = [Trial(grounds.HOUSE, f"{PACE:.0%}, {most} falls", partial(_house, fleet, most))]

    def add(name: str, case: Callable[[Rig], bool], least: int) -> None:
        target = f"{least} of {robots}" if least else "none"
        trials.append(Trial(name, target, partial(_count, fleet, case, least)))

    for name, draw in list(grounds.TARGETS.items())[1:]:
        add(name, partial(crosses, draw), needed)
    for name, (draw, warning) in HAZARDS.items():
        add(f"stops at {name}", partial(stops, draw, warning), robots)
    for name in FAULTS:
        add(f"walks on and warns: {name}", partial(walks_on, name), needed)
    for name, draw in grounds.AIMS.items():
        add(name, partial(crosses, draw), 0)
    return trials


def passage(draw: Draw, rig: Rig) -> Passage:
    return Walker.drawn(draw, rig).cross()


def crosses(draw: Draw, rig: Rig) -> bool:
    return passage(draw, rig).crossed


def stops(draw: Draw, warning: int, rig: Rig) -> bool:
    """It stands near the hazard and names it, and then backs away when it is told to."""
    walker, size = Walker.drawn(partial(grounds.hazard, draw), rig), rig.size
    found = walker.cross()
    if not (found.stands and found.last_warnings & warning and found.short < WITHIN * size.length):
        return False
    for _ in range(round(2.0 * size.speed * rig.config.rate)):
        walker.tick(Command(-0.3 * size.speed))
    truth = walker.plant.truth()
    away = walker.obstacle.start - truth.pose[0] - found.short
    return bool(not truth.fallen and away > 0.3 * size.length)


def walks_on(fault: str, rig: Rig) -> bool:
    """Over stairs of 12 cm, which it crosses blind, or through grass."""
    chance, length = rig.conditions.chance(4), rig.size.length
    terrain = Terrain.stairs(0.12, chance.uniform(0.28, 0.34), chance.uniform(1.5, 1.8), 4)
    obstacle = Obstacle(terrain, terrain.profile[0][0], terrain.end)
    if fault == "grass":
        obstacle = replace(obstacle, terrain=Terrain())
        rig = rig.facing(grass=length * chance.uniform(0.08, 0.2))
    walker = Walker(rig, obstacle.scaled(length))
    if fault == "misaimed":
        pitch = chance.choice([-1.0, 1.0]) * math.radians(chance.uniform(8.0, 20.0))
        turned = (chance.uniform(-0.1, 0.1), pitch, chance.uniform(-0.2, 0.2))
        walker.eye = Eye(walker.plant, rig.eye or "camera", rig.conditions.flaws or 0, turned)
    elif fault != "grass":
        walker.spoil = _Spoiler(fault, round(chance.uniform(5.0, 25.0) * rig.size.speed))
    found = walker.cross()
    return found.crossed and bool(found.warnings & WARNED)


class _Spoiler:
    """From the cloud with the number `first` on."""

    def __init__(self, fault: str, first: int) -> None:
        self._fault, self._left = fault, first

    def __call__(self, cloud: Cloud) -> Cloud:
        self._left -= 1
        if self._left >= 0:
            self._last = cloud
            return cloud
        if self._fault == "covered":
            rays = cloud.points - cloud.origin
            near = 0.02 * rays / np.linalg.norm(rays, axis=1, keepdims=True)
            return cloud._replace(points=cloud.origin + near)
        return self._last if self._fault == "frozen" else cloud._replace(age=cloud.age + 1.0)


def _on_robot(case: Callable[[Rig], Any], rig: Rig, flaws: int) -> Any:
    return case(rig.facing(flaws=flaws, seed=flaws))


def _on_fleet(workers: Workers, seeds: range, case: Callable[[Rig], Any], rig: Rig) -> list[Any]:
    return list(workers.map(partial(_on_robot, case, rig), seeds))


def _count(fleet: Callable[..., Any], case: Callable[[Rig], bool], least: int, rig: Rig) -> Outcome:
    count = sum(fleet(case, rig))
    return str(count), count >= least


def _house(fleet: Callable[..., Any], most: int, rig: Rig) -> Outcome:
    """A robot that stalls counts as a fall. The pace is the median of those that cross."""
    found: list[Passage] = fleet(partial(passage, grounds.house_stairs), rig)
    paces = [each.pace for each in found if each.crossed]
    pace, falls = float(np.median(paces or [0.0])), len(found) - len(paces)
    return f"{pace:.0%}, {falls} falls", pace >= PACE and falls <= most
