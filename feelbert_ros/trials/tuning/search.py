"""CMA-ES over some parameters, each scaled to its bounds."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.control import tuning
from feelbert_ros.trials.tuning.cost import Suite
from feelbert_ros.trials.workers import Workers

HELD_OUT = 2**31  # the search takes its seeds from below this, and a report from above it
DIGITS = 3


@dataclass(frozen=True)
class Plan:
    population: int
    seeds: int  # for each candidate; each generation has new ones, the same for all in it
    spread: float  # at the start, as a share of the bounds
    seed: int


def search(
    keys: Sequence[str], suite: Suite, plan: Plan, workers: Workers
) -> Iterator[tuple[tuning.Values, float]]:
    """After each generation: the middle of the distribution, and its candidates' mean cost.

    The best candidate of so noisy a cost would mostly be the luckiest.
    """
    import cma

    declared, now = tuning.declarations(), tuning.in_force()
    low, high = np.array([(declared[key].low, declared[key].high) for key in keys]).T

    def values_at(shares: Array) -> tuning.Values:
        exact = low + np.clip(shares[: len(keys)], 0.0, 1.0) * (high - low)
        rounded = np.clip([float(f"{each:.{DIGITS}g}") for each in exact], low, high)
        return dict(zip(keys, rounded.tolist(), strict=True))

    start = ((np.array([now[key] for key in keys]) - low) / (high - low)).clip(0.0, 1.0)
    chance = np.random.default_rng(plan.seed)
    options = {"bounds": [0.0, 1.0], "popsize": plan.population, "verbose": -9, "seed": np.nan}
    options["randn"] = lambda *shape: chance.standard_normal(shape)
    padded = np.append(start, [0.5] * (len(keys) == 1))  # cma needs two dimensions
    strategy = cma.CMAEvolutionStrategy(padded, plan.spread, options)
    for _ in itertools.count():
        candidates = strategy.ask()
        seeds = chance.integers(HELD_OUT, size=plan.seeds).tolist()
        costs = suite.scores(list(map(values_at, candidates)), seeds, workers)[0].mean(axis=1)
        strategy.tell(candidates, costs.tolist())
        yield values_at(strategy.result.xfavorite), float(costs.mean())
