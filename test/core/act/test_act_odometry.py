"""The variances of `odom`, against MuJoCo's truth."""

import math

import numpy as np
import pytest

from feelbert_ros import Command, Config
from feelbert_ros.control.result import variances_of

from support.blocks import IMPEDANCE
from support.loops import Loop


@pytest.mark.parametrize("actuation", ["impedance", "velocity", "position"])
@pytest.mark.parametrize("flaws", [1, 2])
def test_they_cover_the_errors_and_are_not_idle(go2, actuation, flaws):
    loop = Loop(go2, Config(actuation=actuation), flaws=flaws)
    for command in (Command(0.4), Command(0.2, 0.1, 0.4), Command(-0.2), Command()):
        loop.run(3.0, command)
    believed = [[*result.pose, *result.twist] for result in loop.results]
    errors = believed - np.hstack([loop.true("pose"), loop.true("twist")])
    errors[:, 5] = np.remainder(errors[:, 5] + math.pi, math.tau) - math.pi
    deviations = np.sqrt([variances_of(result) for result in loop.results])
    assert (np.abs(errors) < 3.0 * deviations).mean(axis=0).min() > 0.9
    assert deviations[-1, 0] < 1.0 and deviations[:, 2].max() < 0.05


def test_they_grow_with_the_way_and_not_while_it_stands(go2):
    loop = Loop(go2, IMPEDANCE)
    stood, walked = (variances_of(loop.run(5.0, each)[-1])[0] for each in (Command(), Command(0.5)))
    assert stood < 0.03**2 < 0.08**2 < walked
