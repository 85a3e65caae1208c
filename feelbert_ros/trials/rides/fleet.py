"""Many rides, on all cores. What they find depends on the seed alone."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from functools import partial

import numpy as np

from feelbert_ros.trials.rides.outfit import Subject
from feelbert_ros.trials.rides.ride import Ride, ride
from feelbert_ros.trials.workers import Workers


def seeds_from(seed: int) -> Iterator[int]:
    """It comes first itself, so the seed of any ride begins a run with that ride."""
    chance = np.random.default_rng([seed, 2])
    return itertools.chain([seed], (int(chance.integers(2**31)) for _ in itertools.count()))


def rides(subject: Subject, hours: float, seed: int, workers: Workers) -> Iterator[Ride]:
    """Whole ones, until they have lasted so long."""
    left = 3600.0 * hours
    for each in workers.map(partial(ride, subject), seeds_from(seed)):
        yield each
        if (left := left - each.seconds) <= 0.0:
            return
