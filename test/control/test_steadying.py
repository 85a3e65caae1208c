"""The twist that Nav2 reads."""

import numpy as np
import pytest

from feelbert_ros import Command, Config
from feelbert_ros.control.frames import level_speeds
from feelbert_ros.control.steadying import SteadyTwist

from support.loops import Loop


def twists(loop, steady, seconds, command):
    """(ticks, 2, 3): the speeds as measured, and as steadied."""
    rows = []
    for _ in range(round(100 * seconds)):
        (result,) = loop.run(0.01, command)
        raw = level_speeds(result.pose, result.twist)
        rows.append((raw, steady.update(loop.controller, raw, 0.01)))
    return np.array(rows)


@pytest.mark.parametrize("actuation", ["velocity", "impedance"])
def test_the_sway_of_a_crawl_is_taken_out(go2, actuation):
    loop = Loop(go2, Config(actuation=actuation))
    raw, steady = twists(loop, SteadyTwist(), 8.0, Command(0.02))[400:].swapaxes(0, 1)
    assert np.ptp(raw[:, :2], axis=0).max() > 0.1
    assert (steady.std(axis=0) < 0.1 * raw.std(axis=0))[:2].all() and steady[:, 0].min() > 0.0
    assert steady.mean(axis=0) == pytest.approx((0.02, 0.0, 0.0), abs=0.003)


def test_it_gives_what_was_measured_and_not_what_was_asked(go2):
    loop, steady = Loop(go2, ideal=True), SteadyTwist()
    for _ in range(300):
        loop.run(0.01, Command(0.5))
        speeds = steady.update(loop.controller, (0.1, -0.05, 0.2), 0.01)
    assert speeds == pytest.approx((0.1, -0.05, 0.2))
