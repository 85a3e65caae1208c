"""The flawed plant has the flaws of docs/simulation.md, and rubble is where it should be."""

import itertools
import json
from types import SimpleNamespace

import mujoco
import numpy as np
import pytest

from feelbert_ros import Command, Config, Robot
from feelbert_ros.cli.main import main
from feelbert_ros.plants.conditions import Conditions
from feelbert_ros.plants.flaws import GEARS, draw_flaws
from feelbert_ros.plants.hardware.motors import within_curve
from feelbert_ros.plants.physical import MujocoPlant
from feelbert_ros.robot.robot import anatomy_of

from support.loops import Loop, limits
from support.robots import example_urdf, shared_file

IMPEDANCE = Config(actuation="impedance")


def flaws_of(robot, seed):
    return draw_flaws(seed, anatomy_of(robot), anatomy_of(Robot.go2()))


@pytest.fixture(scope="module")
def many(go2):
    return [draw_flaws(seed, anatomy_of(go2), anatomy_of(go2)) for seed in range(400)]


RANGES = {
    "friction": (lambda f: f.friction, 0.5, 1.1),
    "contact time": (lambda f: f.contact_time, 0.008, 0.03),
    "payload": (lambda f: f.payload, 0.0, 3.0),
    "payload along": (lambda f: f.payload_place[0], -0.1, 0.1),
    "payload across": (lambda f: f.payload_place[1], -0.04, 0.04),
    "sensor delay": (lambda f: f.sensor_delay, 0.004, 0.014),
    "command delay": (lambda f: f.command_delay, 0.002, 0.012),
    "strength": (lambda f: f.strength, 0.85, 1.1),
    "encoders": (lambda f: f.errors.angle_offsets, -0.025, 0.025),
    "dry friction": (lambda f: f.dry_friction / GEARS, 0.1, 0.7),
    "viscous friction": (lambda f: f.viscous_friction, 0.05, 0.25),
    "rotors": (lambda f: f.rotor_inertia / GEARS**2, 0.005, 0.015),
    "tilt": (lambda f: f.errors.tilt_bias[:2], -0.025, 0.025),
    "gyro": (lambda f: f.errors.gyro_bias, -0.01, 0.01),
    "accelerometer": (lambda f: f.errors.accelerometer_bias, -0.25, 0.25),
    "threshold": (lambda f: f.contact_threshold or 20.0, 10.0, 30.0),
}


@pytest.mark.parametrize("name", RANGES)
def test_the_go2s_flaws_fill_their_ranges(many, name):
    read, low, high = RANGES[name]
    shares = (np.array([read(flaws) for flaws in many]) - low) / (high - low)
    assert 0.0 <= shares.min() < 0.03 and 0.97 < shares.max() <= 1.0


def test_half_have_contact_sensors_and_each_payload_is_on_top(many):
    assert np.mean([f.contact_threshold is None for f in many]) == pytest.approx(0.5, abs=0.07)
    assert [f.payload_place[2] for f in many] == pytest.approx([0.1] * len(many))


@pytest.mark.parametrize(
    ("speed", "most"), [(-20.0, 23.4), (5.0, 20.2), (13.5, 20.2), (21.75, 10.1), (31.0, 0.0)]
)
@pytest.mark.parametrize("way", [1.0, -1.0])
def test_a_go2s_motor_weakens_with_speed(go2, speed, most, way):
    motors = MujocoPlant(go2, IMPEDANCE, Conditions(flaws=0)).hardware.motors.joints
    pairs = zip(motors, way * speed / GEARS, strict=True)
    given = [within_curve(motor, way * 1e3, rate) for motor, rate in pairs]
    assert given == pytest.approx(way * most * GEARS)


def test_commands_come_late_and_some_never(go2):
    config = Config(actuation="effort", sensor_delay=0.0)
    plant, steps, first_seen = MujocoPlant(go2, config, Conditions(flaws=3)), itertools.count(), {}
    flaws, torques = plant.flaws, plant.hardware.torques
    plant.each_step = lambda: first_seen.setdefault(
        round(1e4 * torques[0] / flaws.strength[0]), next(steps)
    )
    for tick in range(3000):
        plant.advance(SimpleNamespace(effort=np.full(12, 1e-4 * tick)))
    delays = {seen - 5 * tick for tick, seen in first_seen.items() if tick}
    assert delays == {round(flaws.command_delay / 0.002)}
    assert 1 - len(first_seen) / 3000 == pytest.approx(0.02, abs=0.007)


def test_a_slow_bus_reads_one_leg_in_each_tick(go2):
    loop, readings = Loop(go2, IMPEDANCE, reading_every=4, staggered=True), []
    loop.run(0.2, spoil=lambda sensors: readings.append(sensors.joint_positions) or sensors)
    changed = np.diff(readings[1:], axis=0).reshape(-1, 4, 3).any(axis=2)
    assert (changed.sum(axis=1) == 1).all() and changed[:4].any(axis=0).all()


def test_a_hand_gives_its_force_at_its_place_and_then_lets_go(go2):
    loop, wrenches = Loop(go2, IMPEDANCE), []
    plant, place = loop.plant, loop.plant._model.body_ipos[loop.plant._trunk] - (0.2, 0.0, 0.0)
    plant.each_step = lambda: wrenches.append(plant._data.xfrc_applied[plant._trunk].copy())
    plant.apply(np.array([0.0, 0.0, -10.0]), 0.3, 0.1, place)
    loop.run(0.4)
    assert wrenches[75] == pytest.approx([0, 0, -10.0, 0, -2.0, 0], abs=0.02)
    assert wrenches[24][2] == pytest.approx(-5.0) and not np.any(wrenches[150:])


@pytest.mark.parametrize("actuation", ["velocity", "impedance", "position", "effort"])
def test_the_interpreted_plant_is_the_compiled_one(go2, actuation, monkeypatch):
    def walk():
        loop = Loop(go2, Config(actuation=actuation), flaws=1, contact_sensors=True, imu=True)
        loop.plant.push(np.array([0.0, 2.0, 0.0]))
        loop.run(0.3, Command(0.2))
        return loop.true("joint_positions")

    compiled = walk()
    monkeypatch.setenv("FEELBERT_INTERPRET", "1")
    np.testing.assert_allclose(walk(), compiled, 0.0, 1e-9)


@pytest.mark.parametrize("seed", range(4))
def test_the_sensors_are_as_late_and_as_wrong_as_drawn(go2, seed):
    loop, readings = Loop(go2, IMPEDANCE, flaws=seed), []
    flaws, times = loop.plant.flaws, np.arange(300) / 100.0
    loop.run(3.0, Command(vx=0.5), lambda sensors: readings.append(sensors) or sensors)
    sensed = np.array([r.joint_positions for r in readings]) - flaws.errors.angle_offsets
    true = loop.true("joint_positions")

    def miss(delay):
        past = np.transpose([np.interp(times - delay, times + 0.01, joint) for joint in true.T])
        return np.abs(sensed - past)[5:].mean()

    best = min(np.arange(0.0, 0.02, 0.002), key=miss)
    assert best == pytest.approx(flaws.sensor_delay, abs=0.001) and miss(best) < 0.003
    assert (readings[-1].contacts is None) == (flaws.contact_threshold is None)

    loop.run(2.0)
    readings.clear()
    loop.run(3.0, spoil=lambda sensors: readings.append(sensors) or sensors)
    gyro = np.mean([r.imu.angular_velocity for r in readings], axis=0)
    tilt = 2.0 * np.mean([r.imu.orientation[:2] for r in readings], axis=0)
    assert gyro == pytest.approx(flaws.errors.gyro_bias, abs=0.004)
    tilt_error = tilt - loop.true("pose", 3.0)[:, 3:5].mean(axis=0)
    assert tilt_error == pytest.approx(flaws.errors.tilt_bias[:2], abs=0.002)
    assert np.std([r.joint_velocities for r in readings]) == pytest.approx(0.25, rel=0.2)
    weight = 9.81 * (anatomy_of(go2).whole.mass + flaws.payload)
    assert loop.plant.foot_forces().sum() == pytest.approx(weight, rel=0.15)


def test_unitrees_model_takes_the_flaws_too(go2):
    plant = MujocoPlant(go2, IMPEDANCE, Conditions(flaws=5, model=shared_file("unitree/go2.xml")))
    model, flaws = plant._model, plant.flaws
    assert model.geom_condim.max() == 3
    assert (model.geom_friction[:, 0] == flaws.friction).all()
    assert (model.geom_solref[:, 0] == flaws.contact_time).all()
    assert sorted(model.dof_armature[6:]) == sorted(flaws.rotor_inertia)
    assert sorted(model.dof_frictionloss[6:]) == sorted(flaws.dry_friction)


def test_a_seed_repeats_and_a_given_condition_outranks_its_flaw(go2):
    def end(**conditions):
        loop = Loop(go2, IMPEDANCE, **conditions)
        loop.run(0.5, Command(vx=0.5))
        return loop.truths[-1].pose.tolist()

    assert end(flaws=1) == end(flaws=1) != end(flaws=2)
    model = MujocoPlant(go2, IMPEDANCE, Conditions(flaws=1, friction=0.3, payload=5.0))._model
    assert (model.geom_friction[:, 0] == 0.3).all()
    assert model.body_mass.sum() == pytest.approx(anatomy_of(go2).whole.mass + 5.0, abs=0.01)


@pytest.mark.parametrize("name", ["solo12", "b1"])
def test_other_robots_get_flaws_of_their_size_and_walk(go2, name):
    robot = Robot.from_urdf(example_urdf(name))
    ours, theirs = flaws_of(go2, 2), flaws_of(robot, 2)
    ratio = anatomy_of(robot).whole.mass / anatomy_of(go2).whole.mass
    assert theirs.payload == pytest.approx(ratio * ours.payload)
    assert theirs.curve.braking / limits(robot, "max_torque") == pytest.approx(0.987, abs=0.001)
    assert theirs.curve.free_speed / limits(robot, "max_speed") == pytest.approx(0.997, abs=0.001)
    loop = Loop(robot, IMPEDANCE, flaws=2)
    loop.run(4.0, Command(vx=0.3))
    assert loop.speed(2.0)[0] == pytest.approx(0.3, abs=0.06)
    loop.assert_sound()


def test_rubble_is_where_its_height_says_and_a_flawed_go2_crosses_it(go2):
    conditions = Conditions(flaws=0, rubble=0.06)
    loop = Loop(go2, IMPEDANCE, flaws=0, rubble=0.06)
    model, data, hit = loop.plant._model, loop.plant._data, np.zeros(1, np.int32)
    spots = np.random.default_rng(0).uniform((0.6, -2.0), (4.5, 2.0), (200, 2))
    down = np.array([0.0, 0.0, -1.0])
    found = [
        1.0 - mujoco.mj_ray(model, data, np.array([x, y, 1.0]), down, None, 1, -1, hit)
        for x, y in spots
    ]
    assert found == pytest.approx([conditions.height_at(*spot) for spot in spots], abs=2e-4)
    assert 0.055 < max(found) <= 0.06
    assert Conditions(flaws=1, rubble=0.06).height_at(2, 0) != conditions.height_at(2, 0)
    loop.run(13.0, Command(vx=0.5))  # it slows down on rough ground
    assert loop.truths[-1].pose[0] > 4.5
    loop.assert_sound()


def test_a_field_of_rubble_leaves_the_start_clear():
    field = Conditions(rubble=0.06, rubble_area=(-3, 3, -3, 3))
    assert field.height_at(0.9, -0.9) == 0.0 < field.height_at(-1.1, 0.0)


def test_the_commands_offer_the_flawed_plant(capsys):
    main(["course", "--speed", "fast", "--open-loop", "--json", "--flawed", "0"])
    score = json.loads(capsys.readouterr().out)
    assert (score["plant"], score["flawed"]) == ("mujoco", 0)
    assert main(["course", "--flawed", "0", "--plant", "ideal"]) == 2
    assert "needs the mujoco plant" in capsys.readouterr().err
    assert main(["trials", "--flawed", "-1"]) == 2
    assert "0 or more" in capsys.readouterr().err
