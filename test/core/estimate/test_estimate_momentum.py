"""The momentum observer, against MuJoCo's truth."""

import numpy as np
import pytest

from feelbert_ros import Command
from feelbert_ros.core.maths.scalars import GRAVITY

from support.blocks import DT, IMPEDANCE, memory_of
from support.loops import Loop


def test_the_feet_of_a_standing_robot_bear_its_weight_and_its_payload(go2):
    for payload in (0.0, 4.0):
        loop = Loop(go2, IMPEDANCE, payload=payload)
        loop.run(1.5)
        forces = memory_of(loop)["loads"]["legs"]["force"]
        assert forces.sum(axis=0) == pytest.approx((0.0, 0.0, loop.plant.mass * GRAVITY), abs=12.0)


def test_a_foot_in_mid_swing_feels_next_to_nothing(go2):
    loop, felt = Loop(go2, IMPEDANCE, flaws=3), []
    loop.run(2.0, Command(0.6))
    for _ in range(150):
        loop.run(DT, Command(0.6))
        memory = memory_of(loop)
        felt += [*memory["estimate"]["feet"]["force"][abs(memory["feet"]["progress"] - 0.5) < 0.2]]
    assert len(felt) > 50 and np.median(np.linalg.norm(felt, axis=1)) < 0.1


def test_it_learns_how_late_the_motors_answer(go2):
    def learnt(delay):
        loop = Loop(go2, IMPEDANCE, flaws=1, delays=(delay, delay))
        loop.run(4.0, Command(0.5))
        return memory_of(loop)["loads"]["delay"]

    assert learnt(0.012) - learnt(0.002) == pytest.approx(0.02, rel=0.5)
