"""Listening, each refusal, and the robot's way from its built-in controller and back."""

import math

import pytest

from feelbert_ros import Config, Robot
from feelbert_ros.go2.driver.driver import Driver
from feelbert_ros.go2.wire import calls, remote
from feelbert_ros.go2.wire.calls import SPORT, SWITCHER, Request, Response
from feelbert_ros.go2.wire.command import DAMPING
from feelbert_ros.go2.wire.layout import put
from feelbert_ros.robot.robot import description_of
from feelbert_ros.settings.files import read_settings
from feelbert_ros.settings.nodes import Go2Settings

from support.go2 import RIVAL, Yard
from support.robots import example_urdf, shared_file

CHECK, RELEASE = (SWITCHER, calls.CHECK_MODE), (SWITCHER, calls.RELEASE_MODE)
SELECT, STAND_DOWN = (SWITCHER, calls.SELECT_MODE), (SPORT, calls.STAND_DOWN)


def with_fields(values):
    def spoil(state):
        put("LowState", changed := bytearray(state), values)
        return bytes(changed)

    return spoil


def deaf_to(yard, call):
    def serve(service, request):
        ignored = (service, Request.unpack(request).api) == call
        return None if ignored else yard.mock.serve(service, request)

    return serve


@pytest.mark.parametrize("real", [False, True])
def test_it_takes_the_robot_lying_and_gives_it_back_lying(real):
    yard = Yard("mcf", real=real)
    yard.rivals = lambda: [RIVAL] if real and yard.mock.built_in.mode else []  # the built-in one
    yard.until(lambda: not yard.mock.built_in.mode)
    assert yard.truth.pose[2] < 0.14 and not yard.commands
    assert yard.requests[0][0] >= 1.0 and yard.calls() == [CHECK, STAND_DOWN, RELEASE]
    yard.ready().run(2.0)
    assert {command for _, command in yard.commands} == {DAMPING}
    assert yard.state == "waiting" and "Start" in yard.reason

    yard.walking().driver.end()
    yard.until(lambda: yard.mock.built_in.mode)
    assert yard.truth.pose[2] < 0.14 and yard.mock.built_in.mode == "mcf"
    assert {command for time, command in yard.commands if time > yard.now - 0.5} == {DAMPING}
    yard.run(0.5)
    assert yard.driver.over and yard.driver.failure is None
    assert (yard.mock.rejected, yard.guarded, yard.warnings) == (0, [], {})


def test_a_robot_that_was_released_already_is_left_so():
    yard = Yard(real=True).ready()
    yard.driver.end()
    yard.until(lambda: yard.driver.over)
    assert yard.calls() == [CHECK] and yard.limp


@pytest.mark.parametrize(("real", "advice"), [(False, "unitree_mujoco"), (True, "192.168.123.99")])
def test_no_state_is_refused(real, advice):
    yard = Yard(real=real, rate=100.0)
    yard.spoil = lambda state: None
    assert "nothing on rt/lowstate" in yard.refusal() and advice in yard.driver.failure
    assert not yard.requests


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (with_fields({"motor_state.13.q": 0.3}), "wheels"),
        (with_fields({"motor_state.19.dq": -0.01}), "more than twelve motors"),
        (with_fields({"power_v": 50.4}), "50 V"),
        (with_fields({"motor_state.8.q": 1.5}), "RR_calf_joint reads 1.50"),
        (with_fields({"motor_state.0.q": math.nan}), "not a number"),
        (with_fields({"bms_state.soc": 4}), "charge it"),
        (with_fields({"motor_state.4.temperature": 85}), "FL_thigh_joint reached 80"),
        (lambda state: state[:600], "600 bytes"),
        (lambda state: b"\0\7" + state[2:], "encoding"),
    ],
)
def test_another_or_an_unfit_robot_is_refused_before_anything_is_asked_of_it(spoil, cause):
    yard = Yard("normal", rate=100.0)
    yard.spoil = spoil
    assert cause in yard.refusal() and not yard.requests


def test_states_that_are_too_few_frozen_or_of_two_robots_are_refused():
    assert "states come a second" in Yard(rate=50.0).refusal()
    yard = Yard()
    first = yard.mock.step()
    yard.spoil = lambda state: first
    assert "repeats itself" in yard.refusal()
    yard = Yard()
    yard.spoil = lambda state: yard.driver.hear_state(first, 9, yard.now) or state
    assert "two robots" in yard.refusal()


@pytest.mark.parametrize(("form", "mode"), [("1", "normal"), ("0", "ai-w")])
def test_wheels_are_known_from_the_switcher_too(form, mode):
    yard = Yard(mode)
    yard.mock.built_in.form = form
    assert "wheels" in yard.refusal() and yard.calls() == [CHECK]


@pytest.mark.parametrize(
    ("real", "mode", "writers"), [(False, "", 1), (False, "ai", 1), (True, "", 1), (True, "ai", 2)]
)
def test_another_writer_is_refused(real, mode, writers):
    yard = Yard(mode, real=real)
    yard.rivals = lambda: range(RIVAL, RIVAL + writers)
    assert "something else writes rt/lowcmd" in yard.refusal()
    assert set(yard.calls()) <= {CHECK}


def test_a_writer_that_outlasts_the_built_in_controller_is_refused_and_the_mode_restored():
    yard = Yard("ai", real=True, rate=100.0)
    yard.rivals = lambda: [RIVAL]
    assert "something else writes rt/lowcmd" in yard.refusal()
    assert yard.mock.built_in.mode == "ai"


def test_without_a_switcher_loopback_is_a_simulator_and_a_cable_is_refused():
    simulator, robot = Yard(), Yard(real=True, rate=100.0)
    simulator.serve = robot.serve = lambda service, request: None
    assert "simulator" in simulator.ready().driver.handover.notes[0]
    assert "motion switcher does not answer" in robot.refusal()


@pytest.mark.parametrize(
    ("code", "data"), [(7006, '{"name": ""}'), (7002, ""), (0, ""), (0, "[]"), (0, '{"name": 1}')]
)
def test_an_answer_that_is_no_mode_is_refused(code, data):
    yard = Yard(rate=100.0)
    yard.serve = lambda _, request: Response(*Request.unpack(request)[:2], code, data).pack()
    assert "does not tell its mode" in yard.refusal()


def test_anothers_answer_is_not_ours_and_a_lost_request_is_sent_again():
    yard = Yard("ai", real=True, rate=100.0)

    def serve(service, request):
        number, api, _ = Request.unpack(request)
        if sum(each.api == api for _, _, each in yard.requests) > 1:
            return yard.mock.serve(service, request)
        return Response(number + 1000, api, 0, '{"form": "0", "name": ""}').pack()

    yard.serve = serve
    assert yard.ready().calls() == [CHECK, STAND_DOWN, RELEASE] and yard.mock.rejected == 0


def test_a_robot_that_does_not_lie_down_is_not_let_go():
    yard = Yard("normal", rate=100.0)
    yard.serve = deaf_to(yard, STAND_DOWN)
    assert "did not lie down" in yard.refusal() and RELEASE not in yard.calls()


def test_a_controller_that_does_not_let_go_is_not_fought():
    yard = Yard("normal", rate=100.0)
    yard.serve = deaf_to(yard, RELEASE)
    assert "did not let go" in yard.refusal()


def test_a_mode_that_is_not_taken_back_is_reported():
    yard = Yard("normal", rate=100.0).ready()
    yard.serve = deaf_to(yard, SELECT)
    yard.driver.end()
    yard.until(lambda: yard.driver.over)
    assert "did not take its mode 'normal' back (no answer)" in yard.driver.failure


def test_nothing_is_let_go_without_a_watchdog():
    yard = Yard("normal", rate=100.0)
    yard.driver.handover.guarded = False
    assert "watchdog" in yard.refusal() and not yard.requests


@pytest.mark.parametrize("after", [None, CHECK, STAND_DOWN, RELEASE])
def test_an_end_during_the_handover_leaves_the_built_in_controller_in_charge(after):
    yard = Yard("normal", rate=100.0)
    yard.until(lambda: after is None or after in yard.calls())
    yard.driver.end()
    assert yard.refusal() is None and yard.mock.built_in.mode == "normal"


def test_l2_b_during_the_start_stops_it_from_moving_the_robot():
    yard = Yard("normal")
    yard.press(remote.DAMP)
    assert "L2+B" in yard.refusal() and yard.calls() == [CHECK]


def test_a_word_from_before_the_handover_does_not_raise_the_robot():
    yard = Yard()
    yard.hold(remote.STAND)
    with pytest.raises(ValueError, match="still listening"):
        yard.driver.stand()
    yard.ready().run(1.0)
    assert {command for _, command in yard.commands} == {DAMPING}


def driver_for(robot, config=None):
    return Driver(robot, config or Config(), Go2Settings(), real=False)


def test_a_urdf_of_another_robot_is_refused(go2):
    text = description_of(go2).text
    mirrored = text.replace('<axis xyz="1 0 0"', '<axis xyz="-1 0 0"', 1)
    with pytest.raises(ValueError, match="cm from a Go2's"):
        driver_for(Robot.from_description(mirrored))
    with pytest.raises(ValueError, match="no joint FR_hip_joint"):
        driver_for(Robot.from_urdf(example_urdf("solo12")))
    for name in ("go1", "a1"):  # whose joints have the same names
        with pytest.raises(ValueError, match="cm from a Go2's"):
            driver_for(Robot.from_urdf(example_urdf(name)))


def test_a_timeout_of_never_is_refused_for_a_go2_alone(tmp_path):
    (file := tmp_path / "all.yaml").write_text("command_timeout: 0\n")
    assert Config.from_yaml(file) == Config()
    with pytest.raises(ValueError, match="must stop without"):
        read_settings(file, Go2Settings, Config)


def test_unitrees_own_urdf_is_taken():
    driver = driver_for(Robot.from_urdf(shared_file("unitree/go2_description.urdf")))
    assert driver.status == ("waiting", "listening")


@pytest.mark.parametrize(
    ("config", "cause"),
    [(Config.paper(), "paper's preset"), (Config(actuation="position"), "impedance")],
)
def test_settings_that_do_not_suit_a_go2_are_refused(go2, config, cause):
    with pytest.raises(ValueError, match=cause):
        driver_for(go2, config)


def test_a_real_robot_is_refused_the_interpreted_tick_and_a_mock_is_not(monkeypatch):
    monkeypatch.setenv("FEELBERT_INTERPRET", "1")
    with pytest.raises(ValueError, match="needs the compiled tick.*FEELBERT_INTERPRET is set"):
        Yard(real=True)
    assert Yard().state == "waiting"
