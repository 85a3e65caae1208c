"""The trials of hard ground. Each runs on flawed robots, with contact sensors and without.

The sizes are a Go2's. Another robot meets them in proportion to its legs and its mass.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from feelbert_ros.control.messages import Command
from feelbert_ros.plants.conditions import Terrain
from feelbert_ros.trials import ground, handling, measures
from feelbert_ros.trials.measures import Rig
from feelbert_ros.trials.recovery import ROLLS, recovers
from feelbert_ros.trials.table import Outcome, Trial
from feelbert_ros.trials.workers import Workers

ROBOTS, NEEDED = 8, 7
GRIP = 0.7  # the least friction on stairs and ramps
APPROACH, PHASE = 0.037, 0.047  # m and s, by which each of eight robots starts later than the last

Case = Callable[[Rig, int], bool]  # for one robot, and its number


def cases() -> dict[str, Case]:
    """Those with a target."""
    found: dict[str, Case] = {}
    for rise in (8, 12, 15):
        found[f"stairs of {rise} cm"] = partial(climbs, 0.01 * rise)
    for angle in (20, 25):
        found[f"ramp of {angle}°"] = partial(crosses_ridge, math.radians(angle))
    found["rubble of 12 cm"] = partial(crosses_rubble, 0.12)
    found["sideways push of 50 N·s"] = partial(survives, 50.0)
    found["over 2.5 m/s for 2.8"] = runs
    found["friction 0.2"] = partial(walks_on_ice, 0.2)
    for pose in ROLLS:
        found[f"up from its {pose} in 10 s"] = partial(gets_up, pose)
    found["blocked by a step of 25 cm"] = partial(is_blocked, 0.25)
    found["odom within 10 cm after stairs"] = partial(keeps_height, 0.15, 0.10)
    return found


def aims() -> dict[str, Case]:
    return {
        "stairs of 18 cm": partial(climbs, 0.18),
        "no incident at open risers": handling.OPEN_RISERS,
        "ramp of 30°": partial(crosses_ridge, math.radians(30.0)),
        **{f"sideways push of {size} N·s": partial(survives, size) for size in (30, 40, 60)},
    }


def ground_trials(seed: int, robots: int, workers: Workers) -> list[Trial]:
    """Each seed has other robots."""
    fleet, needed = _fleet(seed, robots, workers)
    trials = [
        Trial(
            name, f"{least} of {robots}" if least else "none", partial(_count, fleet, case, least)
        )
        for some, least in ((cases(), needed), (aims(), 0))
        for name, case in some.items()
    ]
    for speed, most in ((0.5, 0.35), (1.0, 0.36), (2.0, 0.6)):
        name, measure = f"cost of transport at {speed:g} m/s", partial(transport_cost, speed)
        trials.append(Trial(name, f"median {most}", partial(_median, fleet, measure, most)))
    name, measure = "RMS torque at 0.5 m/s (N·m)", partial(torque, 0.5)
    return [*trials, Trial(name, "median 5.5", partial(_median, fleet, measure, 5.5))]


def handling_trials(seed: int, robots: int, workers: Workers) -> list[Trial]:
    fleet, needed = _fleet(seed, robots, workers)
    return [
        Trial(name, f"{needed} of {robots}", partial(_count, fleet, case, needed))
        for name, case in handling.CASES.items()
    ]


def _fleet(seed: int, robots: int, workers: Workers) -> tuple[Callable[..., Any], int]:
    """What runs a case on each robot, and how many must pass."""
    seeds = range(robots * seed, robots * (seed + 1))
    return partial(_on_fleet, workers, seeds), math.ceil(NEEDED / ROBOTS * robots)


def climbs(rise: float, rig: Rig, number: int) -> bool:
    return _over(_stairs(rise, rig, number), rig).crossed


def keeps_height(rise: float, error: float, rig: Rig, number: int) -> bool:
    crossing = _over(_stairs(rise, rig, number), rig)
    return crossing.crossed and abs(crossing.height_error) <= error * rig.size.length


def crosses_ridge(angle: float, rig: Rig, number: int) -> bool:
    return _over(Terrain.ridge(angle, _start(rig, number), 2.0 * rig.size.length), rig).crossed


def crosses_rubble(height: float, rig: Rig, number: int) -> bool:
    size, start = rig.size, max(rig.size.length, 1.0)
    area = (start, start + 3.0 * size.length, -1.5 * start, 1.5 * start)
    rough = rig.facing(rubble=height * size.length, rubble_area=area)
    return ground.cross(rough, area[1] + 0.5 * size.length, 0.5 * size.speed).crossed


def survives(impulse: float, rig: Rig, number: int) -> bool:
    size, delay = rig.size, PHASE * (number % ROBOTS)
    return measures.survives_push(rig, (-1) ** number * impulse * size.mass * size.speed, delay)


def runs(rig: Rig, number: int) -> bool:
    log = measures.walk(rig.facing(friction=0.9), Command(vx=2.8 * rig.size.speed), 6.0)
    return bool(measures.speeds_reached(log)[0] > 2.5 * rig.size.speed)


def walks_on_ice(friction: float, rig: Rig, number: int) -> bool:
    """At half of the command at least."""
    log = measures.walk(rig.facing(friction=friction), Command(vx=0.5 * rig.size.speed), 8.0)
    return bool(measures.speeds_reached(log)[0] > 0.25 * rig.size.speed)


def gets_up(pose: str, rig: Rig, number: int) -> bool:
    return recovers(rig, pose) <= 10.0


def is_blocked(height: float, rig: Rig, number: int) -> bool:
    return ground.stops_at(rig, height * rig.size.length, _start(rig, number))


def transport_cost(speed: float, rig: Rig, number: int) -> float:
    return ground.exertion(rig.facing(nimble=True), speed * rig.size.speed).cost_of_transport


def torque(speed: float, rig: Rig, number: int) -> float:
    return ground.exertion(rig.facing(nimble=True), speed * rig.size.speed).torque


def _start(rig: Rig, number: int) -> float:
    return rig.size.length * (1.0 + APPROACH * (number % ROBOTS))


def _stairs(rise: float, rig: Rig, number: int) -> Terrain:
    return Terrain.stairs(rise * rig.size.length, 0.3 * rig.size.length, _start(rig, number))


def _over(terrain: Terrain, rig: Rig) -> ground.Crossing:
    rough = rig.facing(terrain=terrain, least_friction=GRIP)
    return ground.cross(rough, terrain.end + 0.6 * rig.size.length, 0.5 * rig.size.speed)


def _on_robot(case: Callable[[Rig, int], Any], rig: Rig, robot: tuple[int, int, bool]) -> Any:
    number, flaws, sensed = robot
    return case(rig.facing(flaws=flaws, contact_sensors=sensed), number)


def _on_fleet(workers: Workers, seeds: range, case: Callable[[Rig, int], Any], rig: Rig) -> Any:
    """A row for the robots with contact sensors, and one for those without: all Gazebo has."""
    kinds = (False,) if rig.plant == "gazebo" else (True, False)
    robots = [(*each, sensed) for sensed in kinds for each in enumerate(seeds)]
    return np.reshape(list(workers.map(partial(_on_robot, case, rig), robots)), (len(kinds), -1))


def _count(fleet: Callable[..., Any], case: Case, needed: int, rig: Rig) -> Outcome:
    counts = fleet(case, rig).sum(axis=1).tolist()
    return " / ".join(map(str, counts)), min(counts) >= needed


def _median(fleet: Callable[..., Any], measure: Any, most: float, rig: Rig) -> Outcome:
    """A robot that fell counts as the worst."""
    figures = np.nan_to_num(fleet(measure, rig), nan=math.inf, posinf=math.inf)
    medians = np.median(figures, axis=1).tolist()
    return " / ".join(f"{median:.3f}" for median in medians), max(medians) <= most
