"""Tunings beside the one in force, on seeds that no search has seen."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np

from feelbert_ros.control import tuning
from feelbert_ros.trials.tuning.cost import Suite
from feelbert_ros.trials.tuning.search import HELD_OUT
from feelbert_ros.trials.workers import Workers

SURE = 2.0  # standard errors


def compared(
    others: Mapping[str, tuning.Values], suite: Suite, count: int, workers: Workers
) -> Iterator[str]:
    """Lines of a table. Each tuning meets the same robots and situations."""
    seeds, width = range(HELD_OUT, HELD_OUT + count), max(map(len, [*others, "as it is"])) + 2
    [ours], [our_events] = suite.scores([{}], seeds, workers)
    yield f"{f'{count} new seeds':<{width}}{'cost':>7}{'change':>17}  {'verdict':<19}events"
    events = ", ".join(f"{name} {n}" for name, n in our_events.most_common())
    yield f"{'as it is':<{width}}{ours.mean():7.3f}{'':>17}  {'':<19}{events or 'none'}"
    for name, values in others.items():
        [costs], [found] = suite.scores([values], seeds, workers)
        change, error = (costs - ours).mean(), (costs - ours).std(ddof=1) / np.sqrt(count)
        verdict = (
            "lost in the noise"
            if abs(change) <= SURE * error
            else "worse"
            if change > 0
            else "better"
        )
        if np.array_equal(costs, ours):
            verdict = "not exercised"
        found.subtract(our_events)
        events = ", ".join(f"{kind} {n:+}" for kind, n in found.most_common() if n)
        figures = f"{costs.mean():7.3f}{change:+9.3f} ± {error:.3f}"
        yield f"{name:<{width}}{figures}  {verdict:<19}{events}"
