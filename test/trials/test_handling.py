"""Each row of `feelbert trials --handling`, on a few robots."""

import pytest

from feelbert_ros import Config
from feelbert_ros.control import tuning
from feelbert_ros.plants.conditions import Conditions
from feelbert_ros.trials.handling import CASES
from feelbert_ros.trials.measures import Rig


def passes(go2, name, robots):
    rigs = (Rig(go2, Config(actuation="impedance"), Conditions(flaws=n)) for n in range(robots))
    return sum(CASES[name](rig, number) for number, rig in enumerate(rigs))


@pytest.mark.parametrize("name", CASES)
def test_most_flawed_robots_get_the_right_result(go2, name):
    """A single run is chaotic, and can turn on the rounding of another processor."""
    assert passes(go2, name, 5) >= 3


def test_a_row_fails_without_the_mechanism_that_answers_it(go2):
    with tuning.changed({"tread_snapping.near": 1e-6}):
        assert passes(go2, "20 s at 1.2 m/s", 3) <= 1
