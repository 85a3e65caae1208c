"""One ride: situations in a random order, until its time is up or the robot is down."""

from __future__ import annotations

import contextlib
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from feelbert_ros.course.run import Watcher
from feelbert_ros.trials.rides import driving, faults, handling
from feelbert_ros.trials.rides.judge import Incident, RideOver
from feelbert_ros.trials.rides.loop import SAMPLE, Sample
from feelbert_ros.trials.rides.outfit import Outfit, Subject, draw_outfit
from feelbert_ros.trials.rides.rider import Rider

Situation = Callable[[Rider], None]

# How often each comes, on each ground.
ON_LEVEL: dict[Situation, int] = {
    driving.cruise: 6,
    driving.sticks: 5,
    driving.nudges: 1,
    driving.stalls: 2,
    **dict.fromkeys((handling.tap, handling.push, handling.stop_and_stand), 2),
    **dict.fromkeys((handling.lean, handling.press, handling.pull), 1),
    **dict.fromkeys((handling.lie_and_stand, handling.damp_and_stand), 1),
}
ON_ROUGH: dict[Situation, int] = {
    driving.traverse: 10,
    handling.stop_and_stand: 2,
    handling.lie_and_stand: 1,
    handling.tap: 1,
}
SITUATIONS = {
    "level": ON_LEVEL,
    "stairs": ON_ROUGH,
    "rubble": ON_ROUGH,
    "ramp": ON_ROUGH | {driving.contour: 2},
}
NAMES = (*(each.__name__ for each in ON_LEVEL | SITUATIONS["ramp"]), "failed_joint")


@dataclass(frozen=True)
class Ride:
    seed: int
    seconds: float
    ground: str
    notes: tuple[str, ...]
    incidents: list[Incident]
    naming_times: list[float]
    speed_errors: list[float]
    wobble: float  # the mean over its seconds of the largest error of tilt, squared
    situations: list[tuple[float, str]]  # when each began
    samples: list[Sample]  # only where they were asked for


def outfit_of(subject: Subject, seed: int) -> Outfit:
    return draw_outfit(subject, np.random.default_rng([seed, 0]))


def ride(
    subject: Subject, seed: int, watcher: Watcher | None = None, *, sampled: bool = False
) -> Ride:
    """Each situation has random numbers of its own, so two controllers meet the same ones."""
    outfit, order = outfit_of(subject, seed), np.random.default_rng([seed, 1])
    rider, table = Rider(outfit, order, watcher), SITUATIONS[outfit.ground]
    table = {each: n for each, n in table.items() if each.__name__ in subject.situations} or table
    faulty = "failed_joint" in subject.situations if subject.situations else outfit.faulty
    situations, weights = list(table), np.array(list(table.values())) / sum(table.values())
    end = order.uniform(0.0, 0.5 * subject.seconds) if faulty else subject.seconds
    begun: list[tuple[float, str]] = []

    def live(situation: Situation, name: str = "") -> None:
        rider.chance = np.random.default_rng(order.integers(2**63))
        rider.judge.situation = name or situation.__name__.replace("_", " ")
        begun.append((rider.time, rider.judge.situation))
        situation(rider)

    with contextlib.suppress(RideOver):
        live(handling.start, f"start {outfit.start}")
        while rider.time < end:
            live(situations[order.choice(len(situations), p=weights)])
        if faulty:
            live(faults.failed_joint)
    judge = rider.judge
    found = (
        judge.incidents,
        rider.naming_times,
        judge.speed_errors,
        _wobble(judge.samples),
        begun,
        judge.samples * sampled,
    )
    return Ride(seed, rider.time, outfit.ground, outfit.notes, *found)


def _wobble(samples: list[Sample]) -> float:
    errors, count = [sample.tilt_error for sample in samples], round(1.0 / SAMPLE)
    worst = [max(errors[start : start + count]) for start in range(0, len(errors), count)]
    return float(np.mean(np.square(worst or [0.0])))
