"""Faults in what the controller is told, and what it sends for them."""

from dataclasses import replace

import numpy as np
import pytest

from feelbert_ros import Command, Config, Controller, Imu
from feelbert_ros.control.result import codes_of
from feelbert_ros.core.model import ports
from feelbert_ros.robot.anatomy import LEG_NAMES
from feelbert_ros.robot.robot import anatomy_of
from feelbert_ros.settings.derive import resolve

from support.loops import ACTUATIONS, Loop, assert_safe, cause_of, limits, states, warns

NAN, INF = float("nan"), float("inf")
LYING = np.tile([0.0, 1.36, -2.65], 4)
WALK = Command(vx=0.5)


@pytest.fixture(params=ACTUATIONS)
def config(request):
    return Config(actuation=request.param)


@pytest.fixture
def walking(go2, config):
    loop = Loop(go2, config)
    loop.run(1.25, WALK)
    return loop


def warned(results, flag):
    return any(warns(result, flag) for result in results)


def assert_starts_gently(loop, results):
    first, angles = results[0], loop.truths[-len(results) - 1].joint_positions
    assert np.abs(first.velocity).max() < 0.2
    assert first.position == pytest.approx(angles, abs=0.02)


def test_started_lying_down_it_stands_up_smoothly(go2, config):
    loop = Loop(go2, config, angles=LYING)
    results = loop.run(3.0)
    velocities = np.array([result.velocity for result in results])
    assert states(results) == ["standing_up", "standing"]
    assert np.abs(velocities[0]).max() < 0.01 and np.abs(results[0].effort).max() < 1.0
    assert results[0].position == pytest.approx(LYING, abs=0.005)
    assert np.abs(velocities).max() < 2.0 and np.abs(np.diff(velocities, axis=0)).max() < 0.5
    assert loop.truths[-1].pose[2] == pytest.approx(go2.stand_height, abs=0.01)
    assert results[-1].pose[2] == pytest.approx(go2.stand_height, abs=0.01)
    loop.run(2.5, WALK)
    assert loop.speed()[0] == pytest.approx(0.5, abs=0.07)


def test_it_lies_down_from_a_walk_and_gets_up_again(go2, walking):
    walking.controller.lie_down()
    results = walking.run(5.0, WALK)
    assert states(results) in (["walking", "standing", "lying_down"], ["walking", "lying_down"])
    assert cause_of(results[-1]) == ports.AT_REST
    assert walking.truths[-1].pose[2] < 0.55 * go2.stand_height
    assert np.abs(results[-1].velocity).max() < 0.05
    walking.controller.stand()
    assert states(walking.run(5.0, WALK))[0] == "standing_up"
    assert np.hypot(*walking.speed()) == pytest.approx(0.5, abs=0.07)


@pytest.mark.parametrize(
    "command", [Command(5.0), Command(-5.0), Command(0, 5.0), Command(5.0, 0, 4.0)]
)
def test_too_fast_on_the_first_tick_is_limited(go2, config, command):
    loop = Loop(go2, config)
    assert warned(loop.run(5.0, command), ports.SPEED_LIMITED)
    assert np.hypot(*loop.true("twist", 1.0).mean(axis=0)[:2]) > 0.5
    loop.assert_sound()


@pytest.mark.parametrize("size", [5.0, 1e300])
def test_limiting_keeps_the_paths_curvature(go2, size):
    loop = Loop(go2, ideal=True)
    loop.run(4.0, Command(size, 0.2 * size, 0.4 * size))
    forward, sideways, _, _, _, turning = loop.true("twist", 2.0).mean(axis=0)
    assert 0.5 < forward <= resolve(Config(), anatomy_of(go2)).max_forward_speed
    assert [sideways / forward, turning / forward] == pytest.approx([0.2, 0.4], abs=0.02)


@pytest.mark.parametrize("speed", [0.0, 0.4])
@pytest.mark.parametrize(
    "posture", [{"height": 0.6}, {"height": -1.0}, {"roll": 1.0}, {"pitch": -1.0, "roll": -1.0}]
)
def test_a_posture_out_of_reach_is_limited(go2, config, posture, speed):
    loop = Loop(go2, config)
    assert warned(loop.run(3.0, Command(speed, **posture)), ports.POSTURE_LIMITED)
    moved = loop.true("pose", 0.5).mean(axis=0)[2:5] - (go2.stand_height, 0, 0)
    assert np.abs(moved).max() > 0.03
    loop.assert_sound()


@pytest.mark.parametrize(
    "commands",
    [
        [Command(0, 0.5, 0, 1.0), Command(0, -0.5, 0, 1.0)],
        [Command(5.0), Command(0, 0.4, 5.0)],
        [Command(0, 0, 5.0)] * 2,
    ],
    ids=["sidesteps at full height", "a spin out of a run", "a long spin"],
)
def test_commands_that_strain_the_gait_leave_the_body_level(go2, config, commands):
    loop = Loop(go2, config)
    for command in commands:
        loop.run(2.0, command)
    assert np.abs(loop.true("pose", 2.0)[:, 3:5]).max() < 0.08
    loop.assert_sound()


def test_a_straight_knee_is_brought_back_into_range(go2, config):
    loop = Loop(go2, config, ideal=True, angles=np.zeros(12))
    assert loop.run(3.0)[-1].state == "standing"
    assert loop.truths[-1].joint_positions == pytest.approx(go2.stand_angles, abs=0.01)
    loop.assert_sound()


@pytest.mark.parametrize("field", ["vx", "vy", "yaw_rate", "height", "roll", "pitch"])
@pytest.mark.parametrize("value", [NAN, INF, -INF])
def test_a_command_that_is_not_finite_is_ignored_and_then_times_out(go2, field, value):
    loop, clean = Loop(go2, ideal=True), Loop(go2, ideal=True)
    bad = replace(WALK, **{field: value})
    loop.run(1.0, WALK)
    results = loop.run(0.4, bad)
    assert warned(results, ports.COMMAND_IGNORED)
    assert (results[-1].velocity == clean.run(1.4, WALK)[-1].velocity).all()
    assert loop.run(2.5, bad)[-1].state == "standing"


def test_when_the_command_ends_it_finishes_its_step_and_stands(walking):
    assert states(walking.run(2.5)) == ["walking", "standing"]
    assert walking.true("contacts", 0.5).all()
    walking.assert_sound()


@pytest.mark.parametrize("value", [NAN, INF, 1e9])
def test_a_lost_joint_stops_the_legs_and_they_resume_gently(go2, walking, value):
    def lose(sensors):
        return replace(
            sensors, joint_positions=np.where(np.arange(12) == 7, value, sensors.joint_positions)
        )

    for result in walking.run(0.6, WALK, lose):
        assert result.state == "waiting" and codes_of(result).bad_joint == 7
        assert not result.velocity.any()
    assert_starts_gently(walking, walking.run(3.5, WALK))
    assert np.hypot(*walking.speed()) == pytest.approx(0.5, abs=0.07)
    walking.assert_sound()


def test_one_lost_reading_only_pauses_the_gait(walking):
    assert not walking.run(0.01, WALK, joint_positions=np.full(12, NAN))[0].velocity.any()
    assert states(walking.run(1.5, WALK)) == ["walking"]
    walking.assert_sound()


def test_before_any_joint_angles_nothing_is_driven(go2, config):
    result = Controller(go2, config).step(WALK, np.full(12, NAN), None)
    assert result.state == "waiting"
    assert not (result.velocity.any() or result.effort.any() or result.stiffness.any())
    assert_safe(go2, result)


def test_joint_velocities_that_are_not_finite_are_done_without(walking):
    walking.run(2.0, WALK, joint_velocities=np.full(12, NAN))
    assert walking.speed()[0] == pytest.approx(0.5, abs=0.05)
    walking.assert_sound()


def test_a_frozen_encoder_cannot_run_a_joint_away(go2):
    loop = Loop(go2, ideal=True)
    loop.run(0.1)
    results = loop.run(20.0, joint_positions=go2.stand_angles + 0.1)
    assert np.abs(loop.true("joint_positions") - go2.stand_angles).max() < 0.6
    assert np.abs(results[-1].velocity).max() < 1e-3 and warned(results, ports.NOT_FOLLOWING)


@pytest.mark.parametrize(
    ("spoil", "leg"),
    [
        (lambda flags: np.zeros(4, dtype=bool), "FL"),
        (lambda flags: np.ones(4, dtype=bool), "RR"),
        (lambda flags: flags | [False, True, False, False], "FR"),
        (lambda flags: flags & [True, True, False, True], "RL"),
    ],
    ids=["all false", "all true", "one stuck true", "one stuck false"],
)
def test_implausible_contacts_give_way_to_the_schedule(walking, spoil, leg):
    results = walking.run(
        3.0, WALK, lambda sensors: replace(sensors, contacts=spoil(sensors.contacts))
    )
    assert warned(results, ports.CONTACT_IGNORED << LEG_NAMES.index(leg))
    assert walking.speed()[0] == pytest.approx(0.5, abs=0.07)
    assert not warned(walking.run(1.5, WALK)[-50:], 0b1111 * ports.CONTACT_IGNORED)
    walking.assert_sound()


@pytest.mark.parametrize(
    "imu",
    [
        None,
        Imu((0, 0, 0, 0), (0, 0, 0), (0, 0, 9.81)),
        Imu((NAN, 0, 0, 1), (0, 0, 0), (0, 0, 9.81)),
        Imu((0, 0, 0, 1), (0, INF, 0), (0, 0, 9.81)),
        Imu((0, 0, 0, 1), (0, 0, 0), (0, 0, 9.81)),
    ],
    ids=["absent", "no orientation", "NaN", "infinite", "frozen"],
)
def test_it_goes_on_without_the_imu_and_takes_it_back(go2, imu):
    loop = Loop(go2, Config(actuation="impedance"))
    loop.run(1.3, WALK)
    assert warned(
        loop.run(2.0, WALK, imu=imu)[-50:], ports.IMU_IGNORED | ports.IMU_WANTED | ports.IMU_DOUBTED
    )
    assert loop.speed()[0] == pytest.approx(0.5, abs=0.07)
    assert not warned(loop.run(2.0, WALK), ports.IMU_IGNORED | ports.IMU_WANTED | ports.IMU_DOUBTED)
    assert np.abs(np.diff([result.pose for result in loop.results], axis=0)).max() < 0.05
    loop.assert_sound()


def test_an_unnormalised_quaternion_is_normalised(go2):
    plain, scaled = (Loop(go2, Config(actuation="impedance")) for _ in range(2))

    def stretch(sensors):
        return replace(
            sensors, imu=replace(sensors.imu, orientation=-4.0 * sensors.imu.orientation)
        )

    assert scaled.run(0.5, WALK, stretch)[-1].effort == pytest.approx(
        plain.run(0.5, WALK)[-1].effort
    )


def test_a_fall_halts_it_until_it_is_upright_and_restarted(go2):
    loop = Loop(go2, Config(actuation="impedance"))
    loop.run(1.0, WALK)
    loop.plant.push(np.array([0.0, 250.0, 0.0]))
    result = loop.run(2.0, WALK)[-1]
    assert result.state == "halted" and cause_of(result) == ports.FALLEN
    assert not (result.velocity.any() or result.effort.any() or result.stiffness.any())
    on_its_back = Imu((1, 0, 0, 0), (0, 0, 0), (0, 0, -9.81))
    loop.run(0.1, imu=on_its_back)
    loop.controller.stand()
    assert states(loop.run(0.1, WALK, imu=on_its_back)) == ["halted"]
    loop.plant = Loop(go2, loop.config, angles=LYING).plant
    assert states(loop.run(0.5, WALK)) == ["halted"]
    loop.controller.stand()
    assert states(loop.run(3.0)) == ["standing_up", "standing"]


def test_stop_takes_effect_in_the_next_tick_and_is_latched(walking):
    walking.controller.stop()
    with pytest.raises(ValueError, match="halted"):
        walking.controller.lie_down()
    results = walking.run(1.5, WALK)
    assert states(results) == ["halted"]
    assert not any(result.velocity.any() for result in results)
    walking.controller.stand()
    assert_starts_gently(walking, walking.run(3.5, WALK))
    assert np.hypot(*walking.speed()) == pytest.approx(0.5, abs=0.07)
    walking.assert_sound()


def test_late_ticks_keep_the_gait_on_the_clock(go2, config):
    loop, random = Loop(go2, config), np.random.default_rng(0)
    loop.plant, time, late = Loop(go2, replace(config, rate=200.0), delay=2).plant, 0.0, 2
    while time < 5.0:
        result = loop.step(WALK, loop.plant.sense(), elapsed=late * 0.005)
        late = 2 + (random.integers(1, 5) if random.random() < 0.2 else 0)
        for _ in range(late):
            loop.plant.advance(result)
        loop.truths.append(loop.plant.truth())
        time += late * 0.005
    assert loop.truths[-1].pose[0] == pytest.approx(0.5 * time, rel=0.1)
    loop.assert_sound()


def test_after_a_long_stall_it_starts_again_from_the_measured_angles(walking):
    sensors = walking.plant.sense()
    result = walking.step(WALK, sensors, elapsed=2.0)
    assert result.position == pytest.approx(sensors.joint_positions, abs=0.02)
    assert np.abs(result.velocity).max() < 0.5


def spoiled(random, sensors):
    """One of the ways in which sensors go wrong."""
    wild = random.choice([NAN, INF, -INF, 1e300, -1e6, 40.0, 3.0, 0.0, 1e-300])

    def dent(values):
        return np.where(random.random(len(values)) < 0.3, wild, values)

    imu = sensors.imu or Imu((0, 0, 0, 1), (0, 0, 0), (0, 0, 9.81))
    faults = [
        {"joint_positions": dent(sensors.joint_positions)},
        {"joint_positions": random.uniform(-4, 4, 12)},
        {"joint_velocities": dent(np.zeros(12))},
        {"joint_velocities": None, "contacts": None, "imu": None},
        {"contacts": dent(random.random(4) < 0.5)},
        {"imu": replace(imu, orientation=dent(imu.orientation))},
        {"imu": replace(imu, angular_velocity=dent(imu.angular_velocity))},
        {"imu": replace(imu, linear_acceleration=dent(imu.linear_acceleration))},
        {"imu": Imu(random.normal(size=4), random.normal(0, 9, 3), random.normal(0, 90, 3))},
    ]
    return replace(sensors, **faults[random.integers(len(faults))])


@pytest.mark.parametrize(("seed", "compiled"), [*((seed, True) for seed in range(8)), (8, False)])
def test_no_sequence_of_commands_and_faults_breaks_a_limit(
    go2, config, seed, compiled, monkeypatch
):
    monkeypatch.setenv("FEELBERT_INTERPRET", str(int(not compiled)))
    loop, random = Loop(go2, config, seed=seed), np.random.default_rng(seed)
    lower, upper, strongest = (limits(go2, name) for name in ("lower", "upper", "max_torque"))
    for _ in range(40):
        values = random.normal(0, [1, 1, 2, 0.3, 0.5, 0.5]) * random.choice([0, 0.3, 1, 1e9])
        command = Command(*np.where(random.random(6) < 0.03, random.choice([NAN, INF]), values))
        request = random.choice(["stand"] * 6 + ["stop", "lie_down"])
        if request != "lie_down" or (loop.results and loop.results[-1].state != "halted"):
            getattr(loop.controller, request)()
        faultiness = random.choice([0.0, 0.0, 0.1, 1.0])
        for _ in range(random.integers(1, 60)):
            sensors, elapsed = loop.plant.sense(), None
            if random.random() < faultiness:
                sensors, elapsed = spoiled(random, sensors), random.choice([0, 0.01, 0.03, 1e9])
            result = loop.step(command, sensors, elapsed)
            loop.plant.advance(result)
            assert_safe(go2, result)
            angles, rates = sensors.joint_positions, sensors.joint_velocities
            if result.state in ("waiting", "halted"):
                assert not result.velocity.any()
                continue
            reached = angles + 0.01 * result.velocity
            assert (np.minimum(lower, angles) <= reached).all()
            assert (reached <= np.maximum(upper, angles)).all()
            believed = rates is not None and not warned([result], ports.RATES_IGNORED)
            if believed and np.abs(rates).max() < 100:
                torque = result.effort + result.stiffness * (result.position - angles)
                assert (
                    np.abs(torque + result.damping * (result.velocity - rates)) <= strongest
                ).all()
    assert len({result.state for result in loop.results}) >= 3


def test_a_missing_imu_is_reported_only_once_the_robot_is_heard_from(go2):
    controller = Controller(go2, Config(actuation="impedance"))
    assert controller.step(Command(), np.full(12, NAN), None).warnings == ()
    results = [controller.step(Command(), go2.stand_angles, None) for _ in range(2)]
    assert warns(results[-1], ports.IMU_WANTED)
