"""Standing, walking and lying down, by the remote and by request."""

import numpy as np
import pytest

from feelbert_ros import Command, Config
from feelbert_ros.core.model import ports
from feelbert_ros.go2.driver.pilot import Pilot
from feelbert_ros.go2.wire import remote
from feelbert_ros.go2.wire.command import DAMPING
from feelbert_ros.go2.wire.layout import blank
from feelbert_ros.go2.wire.remote import Remote
from feelbert_ros.go2.wire.state import SENSORS
from feelbert_ros.settings.nodes import Go2Settings

from support.go2 import Yard


@pytest.mark.parametrize(("flaws", "rate"), [(None, 500.0), (0, 500.0), (1, 250.0), (2, 100.0)])
def test_start_stands_the_stick_walks_and_l2_a_lies_down(flaws, rate):
    yard = Yard("normal", flaws=flaws, rate=rate, stick_speed=1.0).ready()
    yard.press(remote.STAND)
    yard.until(lambda: yard.state == "standing", 4.0)
    yard.run(0.3)
    assert yard.truth.pose[2] == pytest.approx(0.30, abs=0.03)
    yard.hold(left_y=1.0)
    yard.run(1.0)
    assert yard.speeds() == pytest.approx([1.0, 0.0, 0.0], abs=0.1)
    yard.hold(remote.LIE_DOWN, left_y=1.0)
    yard.until(lambda: yard.limp, 6.0)
    assert yard.state == "lying_down"
    yard.assert_down()
    assert (yard.warnings, yard.guarded, yard.mock.rejected) == ({}, [], 0)


def test_the_sticks_are_gentle_and_go_the_way_that_they_are_pushed():
    yard = Yard().standing()
    for sticks, speeds in (
        ({"left_y": 0.08, "right_x": -0.08}, (0.0, 0.0, 0.0)),
        ({"left_y": 1.0}, (0.5, 0.0, 0.0)),
        ({"left_y": -1.0}, (-0.3, 0.0, 0.0)),
        ({"left_x": 1.0}, (0.0, -0.3, 0.0)),
        ({"right_x": 1.0}, (0.0, 0.0, -0.8)),
    ):
        yard.hold(**sticks)
        yard.run(1.2)  # the first steps sway
        assert yard.speeds(0.6) == pytest.approx(speeds, abs=0.06)
        assert (yard.state == "walking") == any(speeds)


@pytest.mark.parametrize(("config", "top"), [(Config(), 1.0), (Config(max_forward_speed=1.3), 1.3)])
def test_a_command_is_held_to_a_low_limit_unless_the_user_raises_it(config, top):
    yard = Yard(config=config).walking(2.0)
    assert (
        yard.speeds()[0] == pytest.approx(top, abs=0.08)
        and yard.codes.warnings & ports.SPEED_LIMITED
    )


def test_the_sticks_override_a_command_until_a_second_after_they_are_let_go():
    yard = Yard().walking(0.5)
    yard.hold(left_y=-1.0)
    yard.run(1.0)
    assert yard.speeds(0.6)[0] == pytest.approx(-0.3, abs=0.06)
    yard.hold()
    yard.run(0.9)
    assert yard.driver.command.vx == 0.0
    yard.run(0.2)
    assert yard.driver.command.vx == 0.5


def test_a_command_that_stops_coming_stops_the_walk():
    yard = Yard().walking()
    yard.asked = None
    yard.run(0.52)
    assert yard.driver.command.vx == 0.0
    yard.until(lambda: yard.state == "standing", 1.5)


def test_a_real_remote_is_there_while_any_of_its_bytes_is_not_zero():
    pilot = Pilot(Go2Settings(interface="eth0"))
    for data, there in (
        (Remote(left_y=0.5).pack(), True),
        (bytes(39) + b"\1", True),
        (bytes(40), False),
    ):
        pilot.hear(data, 0.0)
        assert pilot.has_remote == there


def test_a_lost_remote_stops_the_walk_whoever_commands_it():
    yard = Yard().standing()
    yard.run(0.1)
    yard.hold(left_y=1.0)
    yard.run(1.0)
    yard.mock.remote = Remote()
    yard.run(0.01)
    assert yard.driver.command.vx == 0.0
    yard.asked = Command(vx=0.5)
    yard.run(2.5)
    assert yard.state == "standing" and yard.warned("remote is gone")
    yard.driver.stand()
    yard.until(lambda: yard.state == "walking", 0.5)


def test_nothing_from_before_the_robot_stood_starts_it():
    yard = Yard(command_timeout=5.0).ready()
    yard.driver.ask(Command(vx=0.5), yard.now)
    yard.standing().run(0.5)
    assert yard.state == "standing"
    yard.driver.lie_down()
    yard.until(lambda: yard.limp)
    yard.hold(left_y=1.0)
    yard.standing().run(0.5)
    assert yard.state == "standing" and yard.warned("let go of it first")
    yard.press(0)
    yard.hold(left_y=1.0)
    yard.until(lambda: yard.state == "walking", 0.5)


def rolling(yard):
    yard.standing().mock.plant.push(np.array([0.0, 150.0, 0.0]))
    yard.run(2.0)
    assert yard.state == "halted" and yard.codes.cause == ports.FALLEN
    yard.driver.recover()
    yard.run(0.5)
    assert yard.codes.mode == ports.RIGHTING


def test_recover_gets_a_fallen_robot_up():
    yard = Yard(flaws=1)
    rolling(yard)
    yard.until(lambda: yard.state == "standing", 9.5)
    yard.run(1.0)
    assert yard.state == "standing" and not yard.truth.fallen


@pytest.mark.parametrize("end", [lambda y: y.driver.end(), lambda y: y.hold(remote.DAMP)])
def test_it_does_not_roll_on_after_l2_b_or_as_the_driver_ends(end):
    yard = Yard()
    rolling(yard)
    end(yard)
    yard.until(lambda: yard.limp, 0.05)


def rising(yard):
    yard.ready().driver.stand()
    yard.run(0.5)


def sinking(yard):
    yard.standing().driver.lie_down()
    yard.run(0.3)


def stopped(yard):
    yard.standing().driver.stop()
    yard.run(0.1)
    assert yard.state == "halted" and not yard.limp


@pytest.mark.parametrize(
    "reach", [Yard.ready, rising, Yard.standing, Yard.walking, sinking, stopped]
)
def test_l2_b_damps_from_any_state_at_once_and_latches(reach):
    yard = Yard()
    reach(yard)
    before = len(yard.commands)
    yard.hold(remote.DAMP | remote.STAND)
    yard.run(0.1)
    with pytest.raises(ValueError, match="L2\\+B is held"):
        yard.driver.stand()
    yard.hold(remote.STAND)  # which has not been pressed anew
    yard.run(0.1)
    yard.press(remote.LIE_DOWN)
    yard.hold(left_y=1.0)
    yard.assert_down()
    assert {command for _, command in yard.commands[before:]} == {DAMPING}
    assert yard.state == "halted" and "L2+B" in yard.reason
    yard.asked = None
    yard.press(remote.STAND)
    yard.until(lambda: yard.state == "standing", 4.0)
    assert not yard.truth.fallen


@pytest.mark.parametrize("halt", ["damp", "stop"])
def test_a_robot_that_was_halted_is_not_offered_to_a_mode_that_would_stand_it_up(halt):
    yard = Yard("normal", rate=100.0).standing()
    getattr(yard.driver, halt)()
    yard.run(0.05)
    yard.driver.end()
    yard.until(lambda: yard.driver.over)
    assert yard.limp and yard.truth.pose[2] < 0.14 and yard.mock.built_in.mode == ""
    assert "not offered back" in yard.driver.handover.notes[-1]


def test_what_a_simulator_leaves_at_zero_is_no_alarm():
    yard, empty = Yard(rate=200.0), bytes(blank("LowState"))
    yard.mock.set(
        {f"motor_state.{slot}.{f}": 0 for slot in range(12) for f in ("mode", "temperature")}
    )
    yard.spoil = lambda state: empty[:4] + bytes(24) + state[SENSORS] + empty[SENSORS.stop :]
    yard.serve = lambda service, request: None
    assert yard.walking(1.0).speeds()[0] == pytest.approx(1.0, abs=0.08)
    assert yard.warnings == {}


def test_foot_forces_are_contacts_only_when_asked_for():
    def walk(**settings):
        yard = Yard(**settings)
        yard.spoil = lambda state: state[:1084] + bytes(2) + state[1086:]  # FR's reads nothing
        yard.walking().run(2.0)
        return list(yard.warnings)

    assert walk() == []
    assert walk(contact_force=20.0) == ["the FR contact sensor is implausible, and was ignored"]


def test_each_state_is_answered_at_once_and_slow_states_are_bridged():
    yard = Yard(rate=1000.0)
    yard.spoil = lambda state: state if round(yard.now * 1000) % 5 == 0 else None
    yard.standing()
    times = np.round([1000 * time for time, _ in yard.commands])
    assert np.diff(times).max() <= 4 and set(range(1500, 2000, 5)) <= set(times)
    assert yard.driver.config.rate == 200.0
