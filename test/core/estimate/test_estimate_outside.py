"""The outside wrench: what the observer finds of a known one."""

import numpy as np
import pytest

from feelbert_ros import Command
from feelbert_ros.core.estimate.outside import MOST_LEVEL, Outside, borne_wrench
from feelbert_ros.core.maths.rotations import from_euler
from feelbert_ros.core.maths.scalars import GRAVITY
from feelbert_ros.core.maths.vectors import ZERO
from feelbert_ros.robot.robot import anatomy_of

from support.blocks import IMPEDANCE, memory_of
from support.loops import Loop, core_state


def mean_wrench(loop, command):
    loop.run(2.0, command)
    wrenches = []
    for _ in range(30):
        loop.run(0.05, command)
        wrenches.append(memory_of(loop)["outside"]["steady"].copy())
    return np.mean(wrenches, 0)


@pytest.mark.parametrize("speed", [0.0, 0.5])
@pytest.mark.parametrize("force", [(0.0, 0.0, -60.0), (-25.0, 15.0, 0.0)])
def test_it_finds_a_hands_force_and_moment(go2, force, speed):
    loop, lever = Loop(go2, IMPEDANCE), np.array([-0.15, 0.0, 0.05])
    before = mean_wrench(loop, Command(speed))
    loop.plant.apply(np.array(force), 10.0, 0.5, anatomy_of(go2).whole.centre + lever)
    found_force, found_moment = mean_wrench(loop, Command(speed)) - before
    assert found_force == pytest.approx(force, abs=8.0)
    assert found_moment == pytest.approx(np.cross(lever, force), abs=1.5)


def test_it_is_forgotten_when_the_robot_stops(go2):
    loop = Loop(go2, IMPEDANCE, payload=4.0)
    assert mean_wrench(loop, Command())[0, 2] == pytest.approx(-4.0 * GRAVITY, abs=8.0)
    loop.controller.stop()
    loop.run(0.05)
    assert not memory_of(loop)["outside"]["steady"].any()


def test_the_body_yields_to_a_strong_force_and_does_not_fight_hands_that_lift_it(go2):
    trunk = core_state(go2, IMPEDANCE).trunk
    weight, outside = trunk.mass * GRAVITY, Outside(steady=((500.0, 0.0, 500.0), ZERO))
    force, _ = borne_wrench(outside, from_euler((0.0, 0.0, 0.5 * np.pi)), trunk, False)
    assert force == pytest.approx((0.0, MOST_LEVEL * weight, 0.1 * weight))


def test_a_robot_that_is_barred_bears_its_load_but_does_not_lean_on_the_wall(go2):
    trunk, outside = core_state(go2, IMPEDANCE).trunk, Outside(steady=((-40.0, 0.0, -30.0), ZERO))
    assert borne_wrench(outside, from_euler(ZERO), trunk, True).linear == (0.0, 0.0, -30.0)
