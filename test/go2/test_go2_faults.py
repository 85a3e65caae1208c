"""Each fault brings the robot down, says why, and lets nothing but `stand` raise it."""

import math
import struct

import numpy as np
import pytest

from feelbert_ros.go2.wire.command import DAMPING
from feelbert_ros.go2.wire.crc import sealed
from feelbert_ros.go2.wire.layout import put
from feelbert_ros.go2.wire.state import SENSORS, TICK

from support.go2 import RIVAL, Yard


def stays_down(yard):
    """Though the fault has gone, and the command still comes."""
    before = len(yard.commands)
    yard.assert_down()
    assert {command for _, command in yard.commands[before:]} == {DAMPING}
    yard.asked = None
    yard.standing()
    assert not yard.truth.fallen


STALE = {
    "stopped coming": lambda state, old: None,
    "tick has stopped": lambda state, old: old,
    "repeats itself": lambda state, old: state[:28] + old[SENSORS] + state[SENSORS.stop :],
    "not a number": lambda state, old: state[:84] + struct.pack("<f", math.nan) + state[88:],
    "its tick": lambda state, old: state[: TICK.start] + old[TICK] + state[TICK.stop :],
}


@pytest.mark.parametrize("cause", STALE)
def test_stale_state_is_warned_of_and_then_damped(cause):
    yard = Yard().walking()
    old = yard.driver.feed.state
    yard.spoil = lambda state: STALE[cause](state, old)
    assert yard.until(lambda: yard.limp) <= 0.1
    assert yard.warned("ms late") < yard.now - 0.04
    assert yard.state == "halted" and cause in yard.reason
    with pytest.raises(ValueError, match=cause):
        yard.driver.stand()
    yard.spoil = lambda state: state
    stays_down(yard)


def test_a_short_gap_or_a_few_lost_states_do_not_stop_the_walk():
    yard, chance = Yard().walking(), np.random.default_rng(0)
    yard.spoil = lambda state: state if chance.random() > 0.1 else None
    assert yard.speeds()[0] == pytest.approx(0.5, abs=0.06) and not yard.warnings
    yard.spoil = lambda state: None
    yard.run(0.05)
    yard.spoil = lambda state: state
    yard.run(0.5)
    assert yard.speeds()[0] == pytest.approx(0.5, abs=0.06) and yard.warned("ms late")


def test_a_robot_that_stays_away_ends_the_driver():
    yard = Yard("normal", rate=100.0).ready()
    yard.spoil = lambda state: None
    yard.until(lambda: yard.driver.over)
    assert "stopped coming" in yard.driver.failure and yard.mock.built_in.mode == ""


@pytest.mark.parametrize(
    ("field", "good", "poor", "bad", "named"),
    [
        ("motor_state.11.temperature", 40, 72, 81, "RL_calf_joint"),
        ("motor_state.0.temperature", 250, 79, 130, "FR_hip_joint"),  # 250 is -6 °C
        ("bms_state.soc", 60, 18, 0, "battery"),
        ("power_v", 29.0, 24.8, 23.0, "battery"),
    ],
)
def test_heat_and_charge_are_warned_of_and_then_lay_the_robot_down(field, good, poor, bad, named):
    yard = Yard()
    yard.mock.set({field: good})
    yard.walking()
    for value, seconds in ((bad, 0.12), (good, 0.3)):  # one odd reading
        yard.mock.set({field: value})
        yard.run(seconds)
    assert not yard.warnings
    yard.mock.set({field: poor})
    yard.run(1.2)
    assert yard.state == "walking" and yard.warned(named)
    yard.mock.set({field: bad})
    sinking = []
    yard.until(lambda: sinking.append(-yard.truth.twist[2]) or yard.limp, 6.0)
    assert max(sinking) < 0.4 and yard.truth.pose[2] < 0.15 and named in yard.reason
    yard.mock.set({field: poor})
    yard.run(0.3)
    with pytest.raises(ValueError, match=named):
        yard.driver.stand()
    yard.mock.set({field: good})
    stays_down(yard)


def test_another_writer_damps_the_robot_for_as_long_as_it_writes():
    yard = Yard().walking()
    yard.rivals = lambda: [RIVAL]
    assert yard.until(lambda: yard.limp) < 0.02 and "something else wrote" in yard.reason
    with pytest.raises(ValueError, match="something else writes"):
        yard.driver.stand()
    yard.rivals = tuple
    stays_down(yard)


def test_a_second_robots_states_are_ignored():
    yard = Yard().walking()
    other = Yard().mock.step()
    yard.spoil = lambda state: yard.driver.hear_state(other, 9, yard.now) or state
    assert yard.speeds()[0] == pytest.approx(0.5, abs=0.06) and yard.warned("second robot")


def test_an_angle_beyond_belief_does_not_let_the_robot_start_again_by_itself():
    yard = Yard().walking()
    yard.spoil = lambda state: state[:84] + struct.pack("<f", 9.0) + state[88:]
    assert yard.until(lambda: yard.limp) < 0.1 and "FR_hip_joint" in yard.reason
    yard.spoil = lambda state: state
    stays_down(yard)


def test_a_motor_that_switches_off_is_named_and_the_robot_comes_down():
    yard = Yard().standing()
    yard.run(0.5)
    hear = yard.mock.hear

    def without_a_knee(command):
        put("LowCmd", changed := bytearray(command), {"motor_cmd.11.mode": 0})
        hear(sealed(changed))

    yard.mock.hear = without_a_knee
    yard.until(lambda: yard.state == "halted", 0.5)
    assert "RL_calf_joint" in yard.reason
    yard.assert_down()


def test_a_fall_leaves_the_robot_limp_and_it_is_not_offered_back():
    yard = Yard("normal").standing()
    yard.mock.plant.push(np.array([0.0, 150.0, 0.0]))
    yard.until(lambda: yard.state == "halted", 2.0)
    yard.run(0.1)
    assert not yard.driver.result.stiffness.any() and not yard.driver.result.effort.any()
    yard.driver.end()
    yard.until(lambda: yard.driver.over)
    assert yard.limp and yard.mock.built_in.mode == ""


@pytest.mark.parametrize(("process", "within"), [("killed", 0.01), ("frozen", 0.08)])
def test_the_watchdog_damps_for_a_driver_that_is_gone_and_then_ends(process, within):
    yard = Yard().walking()
    yard.process = process
    assert yard.until(lambda: yard.guarded) <= within
    yard.assert_down()
    yard.until(lambda: yard.guard.over, 0.7)


@pytest.mark.parametrize("seconds", [0.055, 0.08, 1.0])
def test_a_driver_that_thaws_damps_too_and_is_guarded_again(seconds):
    yard = Yard().walking()
    yard.process, before = "frozen", len(yard.commands)
    yard.run(seconds)
    yard.process = "running"
    yard.run(0.1)
    assert {command for _, command in yard.commands[before:]} == {DAMPING}
    assert "left the driver waiting" in yard.reason
    yard.guarded.clear()
    stays_down(yard)
    assert not yard.guarded and not yard.guard.over


def test_the_watchdog_never_writes_to_a_robot_that_the_driver_had_not_taken():
    yard = Yard("normal")
    yard.run(1.5)
    yard.process = "killed"
    yard.run(0.2)
    assert yard.guard.over and not yard.guarded
