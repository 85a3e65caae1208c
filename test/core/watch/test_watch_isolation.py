"""Actuator fault isolation, in MuJoCo."""

import numpy as np
import pytest

from feelbert_ros.core.supervisor import WARN

from support.blocks import DT, IMPEDANCE, memory_of
from support.loops import Loop


def worst_evidence(loop, seconds):
    found = [
        loop.run(DT) and memory_of(loop)["isolation"]["suspects"]["evidence"].copy()
        for _ in range(round(seconds / DT))
    ]
    return np.max(found, axis=0)


@pytest.mark.parametrize("knee", [2, 5, 8, 11])
def test_a_dead_knee_alone_explains_what_the_trunk_does_not_feel(go2, knee):
    loop = Loop(go2, IMPEDANCE)
    loop.run(1.0)
    loop.plant.fail(knee, "dead")
    evidence = worst_evidence(loop, 0.25)
    assert evidence[knee] >= 1.0 and np.delete(evidence, knee).max() < WARN


def test_a_hand_on_that_hip_does_not(go2):
    loop = Loop(go2, IMPEDANCE)
    loop.run(1.0)
    loop.plant.apply(np.array([0.0, 0.0, -70.0]), 2.0, 0.3, np.array([-0.19, 0.14, 0.0]))
    assert worst_evidence(loop, 2.5).max() < WARN
