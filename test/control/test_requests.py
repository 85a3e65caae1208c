"""`damp`, and waiting for `stand`."""

import numpy as np
import pytest

from feelbert_ros import Command, Config
from feelbert_ros.core.model import ports
from feelbert_ros.plants.conditions import Terrain

from support.blocks import memory_of
from support.loops import Loop, cause_of, limits


@pytest.mark.parametrize("actuation", ["impedance", "effort"])
def test_damp_lets_a_walking_robot_sink_and_stand_gets_it_up(go2, actuation):
    loop = Loop(go2, Config(actuation=actuation, rate=250))
    loop.run(1.0, Command(vx=0.3))
    loop.controller.damp()
    loop.controller.stop()
    limp = loop.run(3.0, Command(vx=0.3))
    assert {r.state for r in limp} == {"halted"} and cause_of(limp[-1]) == ports.DAMPED
    assert not np.any([r.stiffness for r in limp]) and not np.any([r.velocity for r in limp])
    assert loop.true("pose")[-1, 2] < 0.15
    with pytest.raises(ValueError, match="halted"):
        loop.controller.lie_down()
    loop.controller.stand()
    assert loop.run(4.0)[-1].state == "standing"
    assert loop.true("pose")[-1, 2] == pytest.approx(loop.true("pose")[0, 2], abs=0.02)


@pytest.mark.parametrize("actuation", ["velocity", "position"])
def test_motors_that_cannot_go_limp_hold_still(go2, actuation):
    loop = Loop(go2, Config(actuation=actuation))
    last = loop.run(1.0, Command(vx=0.2))[-1]
    loop.controller.damp()
    held = loop.run(0.5, Command(vx=0.2))
    assert {r.state for r in held} == {"halted"} and not np.any([r.velocity for r in held])
    if actuation == "position":
        assert all(np.allclose(r.position, last.position) for r in held)


def test_wait_for_stand_keeps_a_folded_robot_limp_until_asked(go2):
    config = Config(actuation="impedance", wait_for_stand=True)
    loop = Loop(go2, config, angles=limits(go2, "rest_angles"))
    limp = loop.run(1.0, Command(vx=0.5))
    assert {r.state for r in limp} == {"waiting"} and cause_of(limp[-1]) == ports.UNASKED
    assert not np.any([r.stiffness for r in limp]) and not np.any([r.effort for r in limp])
    loop.controller.stand()
    assert loop.run(3.0)[-1].state == "standing"


@pytest.mark.parametrize("rough", [False, True])
def test_stop_holds_the_legs_but_for_a_foot_that_is_high_over_rough_ground(go2, rough):
    terrain = Terrain.stairs(0.1, start=0.5) if rough else Terrain()
    loop = Loop(go2, Config(actuation="impedance"), terrain=terrain)
    loop.run(2.5, Command(0.5))
    feet = memory_of(loop)["feet"]
    while not (feet["swinging"] & (np.abs(feet["progress"] - 0.5) < 0.05)).any():
        loop.run(0.01, Command(0.5))
        feet = memory_of(loop)["feet"]
    raised, before = np.repeat(feet["swinging"], 3).astype(bool), loop.results[-1].position
    loop.controller.stop()
    held = loop.run(1.5, Command(0.5))
    assert {each.state for each in held} == {"halted"}
    assert not np.any([each.velocity for each in held])
    moved = np.abs(held[-1].position - before)
    assert moved[~raised].max() == 0.0 and (moved[raised].max() > 0.0) == rough
    assert np.array_equal(held[40].position, held[-1].position) and not loop.truths[-1].fallen
