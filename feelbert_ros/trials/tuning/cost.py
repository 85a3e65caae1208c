"""One number for how badly a tuning does, over rides and trials on several robots."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.control import tuning
from feelbert_ros.control.messages import Command
from feelbert_ros.core.maths.scalars import clamp
from feelbert_ros.plants.conditions import Conditions
from feelbert_ros.plants.eyes import EYES
from feelbert_ros.plants.plant import FALLEN_TILT
from feelbert_ros.settings.config import Config
from feelbert_ros.trials import ground_table, handling
from feelbert_ros.trials.measures import Rig
from feelbert_ros.trials.rides import judge
from feelbert_ros.trials.rides.loop import SAMPLE, Loop, Sample
from feelbert_ros.trials.rides.outfit import Subject
from feelbert_ros.trials.rides.ride import ride
from feelbert_ros.trials.sight import grounds
from feelbert_ros.trials.sight.margins import Margins
from feelbert_ros.trials.sight.passage import Walker
from feelbert_ros.trials.workers import Workers

# A failed trial costs as much as a fall.
WEIGHTS = {
    judge.FALL: 1.0,
    judge.MISSED_FAULT: 1.0,
    judge.FALSE_ALARM: 0.5,
    judge.VIOLENCE: 0.3,
    judge.SPEED_LOSS: 0.2,
    judge.DRIFT: 0.2,
    judge.ODOMETRY: 0.1,
}
CUT_SHORT = 1.0  # for the whole of a ride that was not lived, or an early fall would pay
WOBBLE = 20.0  # for each rad², which tells of a fall that nearly came
SPEED_ERROR = 1.0  # for a mean error of all the speed
HEAT = 0.1  # for each N·m
MEASURED = {  # each with its weight
    f"cost of transport at {speed:g} m/s": (partial(ground_table.transport_cost, speed), 1.0)
    for speed in (0.5, 1.0, 2.0)
} | {"RMS torque at 0.5 m/s (N·m)": (partial(ground_table.torque, 0.5), HEAT)}
PUSHED = "tilt after a push of 50 N·s"
SEEN = grounds.TARGETS | grounds.AIMS
ROLLING = 0.25  # for each (rad/s)²
DAWDLING = 1.0  # for each share of the command under 72%, or well over it
GRAZING, SCRAPING = 1.0, 4.0  # for a leg and a trunk that touch the ground all the time
SLIPPING = 3.0  # for a foot that is always on an edge

Score = tuple[float, Counter[str]]  # a cost, and the events behind it


def trial_names() -> list[str]:
    blind = [*ground_table.cases(), *ground_table.aims(), *handling.CASES, *MEASURED, PUSHED]
    return [*blind, *SEEN]


@dataclass(frozen=True)
class Suite:
    """Each seed gives each subject a ride, and each robot with impedance actuation its trials."""

    subjects: tuple[Subject, ...]
    trials: tuple[str, ...] = ()
    rides: bool = True

    def __post_init__(self) -> None:
        if not self.jobs():
            raise ValueError("there is nothing to run: trials need impedance actuation")

    def jobs(self) -> list[tuple[int, str | None]]:
        """A subject's index, with the name of a trial, or `None` for a ride."""
        tried = {
            each.robot: index
            for index, each in enumerate(self.subjects)
            if each.config.actuation == "impedance"
        }
        rides = [(index, None) for index in range(len(self.subjects)) if self.rides]
        return [*rides, *((index, name) for index in tried.values() for name in self.trials)]

    def scores(
        self, tunings: Sequence[tuning.Values], seeds: Sequence[int], workers: Workers
    ) -> tuple[Array, list[Counter[str]]]:
        """For each tuning: the cost with each seed, and all its events."""
        jobs = [(each, seed, *job) for each in tunings for seed in seeds for job in self.jobs()]
        done = list(workers.map(partial(_score, self), jobs))
        costs = np.reshape([cost for cost, _ in done], (len(tunings), len(seeds), -1)).mean(axis=2)
        each = len(done) // len(tunings)
        starts = range(0, len(done), each)
        return costs, [sum((e for _, e in done[i : i + each]), Counter()) for i in starts]


def _score(suite: Suite, job: tuple[tuning.Values, int, int, str | None]) -> Score:
    values, seed, index, name = job
    with tuning.changed(values):
        subject = suite.subjects[index]
        return _of_ride(subject, seed) if name is None else _of_trial(subject, name, seed)


def _of_ride(subject: Subject, seed: int) -> Score:
    done = ride(subject, seed)
    events = Counter(incident.kind for incident in done.incidents)
    cost = sum(WEIGHTS[kind] * min(count, 2) for kind, count in events.items())
    if events.keys() & {judge.FALL, judge.FALSE_ALARM}:
        cost += CUT_SHORT * max(1.0 - done.seconds / subject.seconds, 0.0)
    cost += WOBBLE * done.wobble
    return cost + SPEED_ERROR * float(np.minimum(done.speed_errors or [0.0], 1.0).mean()), events


def _of_trial(subject: Subject, name: str, seed: int) -> Score:
    rig = Rig(
        subject.robot,
        Config(actuation="impedance"),
        Conditions(model=subject.model, flaws=seed, seed=seed),
    )
    if name == PUSHED:
        tilt = _tilt_after_push(rig, seed)
        return tilt**2 + (tilt >= FALLEN_TILT), Counter([name] * (tilt >= FALLEN_TILT))
    if name in SEEN:
        return _of_passage(rig, name, subject.eye if subject.eye in EYES else "camera")
    if name in MEASURED:
        measure, weight = MEASURED[name]
        cost = weight * measure(rig, seed)
        return (2.0, Counter([name])) if math.isnan(cost) else (cost, Counter())
    failed = not (ground_table.cases() | ground_table.aims() | handling.CASES)[name](rig, seed)
    return float(failed), Counter([name] * failed)


def _of_passage(rig: Rig, name: str, eye: str) -> Score:
    """A failure costs less, the further it came."""
    walker = Walker.drawn(SEEN[name], replace(rig, eye=eye))
    margins = Margins(walker)
    passage = walker.cross(lenient=True, note=margins.note)
    cost = ROLLING * min(passage.wobble, 4.0) + (not passage.crossed) * (2.0 - passage.done)
    cost += GRAZING * passage.grazed + margins.of_scraping + SLIPPING * margins.of_slipping
    cost += 0.5 * (passage.scraped > 0.0) + min(SCRAPING * passage.scraped, 0.5)
    haste = 1.0 if name.startswith(grounds.HOUSE) else 0.05
    cost += haste * DAWDLING * clamp(0.72 - passage.pace, 0.0, 0.4)
    cost += DAWDLING * clamp(passage.pace - 1.1, 0.0, 0.4)
    return cost, Counter([name] * (not passage.crossed or passage.scraped > 0.0))


def _tilt_after_push(rig: Rig, seed: int) -> float:
    """That of the ground trials, with a measure of how near it came to a fall."""
    loop, size, chance = Loop(rig), rig.size, np.random.default_rng(seed)
    samples: list[Sample] = []
    loop.on_sample = samples.append
    loop.ask(Command(0.5 * size.speed))
    loop.wait(chance.uniform(1.3, 1.7) * size.speed)
    loop.plant.push(np.array([0.0, (-1) ** seed * 50.0 * size.mass * size.speed, 0.0]))
    for _ in range(round(1.6 * size.speed / SAMPLE)):
        loop.wait(SAMPLE)
        if loop.plant.truth().fallen:
            return FALLEN_TILT
    return math.acos(min(each.upright for each in samples))
