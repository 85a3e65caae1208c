"""`damp`, and waiting for `stand`."""

import numpy as np
import pytest

from feelbert_ros import Command, Config
from feelbert_ros.core.model import ports
from feelbert_ros.core.supervisor import SETTLING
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


def test_on_even_ground_a_stop_freezes_the_legs_in_mid_swing(go2):
    loop = Loop(go2, Config(actuation="impedance"))
    before = loop.run(2.5, Command(0.5))[-1].position
    assert memory_of(loop)["feet"]["swinging"].any()
    loop.controller.stop()
    held = loop.run(1.5, Command(0.5))
    assert {each.state for each in held} == {"halted"}
    assert not np.any([each.velocity for each in held])
    assert np.array_equal(held[-1].position, before) and not loop.truths[-1].fallen


def climbing(robot, seconds=4.5):
    loop = Loop(robot, Config(actuation="impedance"), terrain=Terrain.stairs(0.12))
    loop.run(seconds, Command(vx=0.5))
    return loop


@pytest.mark.parametrize("seconds", [4.4, 4.5, 4.6])
def test_a_stop_on_stairs_shows_at_once_heeds_no_command_and_ends_frozen(go2, seconds):
    loop = climbing(go2, seconds)
    loop.controller.stop()
    before, unheeded = loop.truths[-1].pose, Command(vx=0.5, height=0.2)
    held = loop.run(SETTLING + 1.0, unheeded)
    assert {each.state for each in held} == {"halted"}
    assert not np.any([each.velocity for each in held])
    assert np.array_equal(held[round(100 * SETTLING)].position, held[-1].position)
    after = loop.truths[-1]
    assert not after.fallen and after.contacts.sum() >= 3
    assert abs(after.pose[0] - before[0]) < 0.2 and after.pose[2] > before[2] - 0.05


def test_without_its_imu_a_stop_freezes_it_at_once(go2):
    """A node's last command is made so, and must be safe to keep."""
    loop = climbing(go2)
    loop.controller.stop()
    result = loop.controller.step(Command(), loop.truths[-1].joint_positions, None)
    assert result.state == "halted" and np.array_equal(result.position, loop.results[-1].position)


def test_damp_does_not_wait_for_a_stop_and_stand_ends_one(go2):
    for request, state, stiff in (("damp", "halted", False), ("stand", "standing_up", True)):
        loop = climbing(go2)
        loop.controller.stop()
        loop.run(0.2)
        getattr(loop.controller, request)()
        result = loop.run(0.01)[-1]
        assert result.state == state and np.any(result.stiffness) == stiff
    assert loop.run(SETTLING + 1.5)[-1].state == "standing"
