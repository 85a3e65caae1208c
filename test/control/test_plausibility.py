"""Readings that are plausible and wrong: of the IMU, and of the joints."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from feelbert_ros import Command, Config, Imu
from feelbert_ros.control.result import codes_of
from feelbert_ros.core.maths.rotations import Quaternion
from feelbert_ros.core.maths.vectors import Vec3
from feelbert_ros.core.model import ports
from feelbert_ros.core.sensing import sense

from support.loops import Loop, cause_of, core_state, states, warnings_of, warns

IMPEDANCE = Config(actuation="impedance")
WALK = Command(vx=0.5)


def imu_as(change):
    def spoil(sensors):
        imu = sensors.imu
        parts = (imu.orientation, imu.angular_velocity, imu.linear_acceleration)
        return replace(sensors, imu=Imu(*change(*parts)))

    return spoil


def axes_turned(*angles):
    back = Rotation.from_euler("xyz", angles).inv()
    return lambda q, w, a: (
        (back * Rotation.from_quat(q) * back.inv()).as_quat(),
        back.apply(w),
        back.apply(a),
    )


MISTAKES = {
    "forward-right-down": (axes_turned(np.pi, 0, 0), ports.ACCELEROMETER_SIGN),
    "negated accelerometer": (lambda q, w, a: (q, w, -a), ports.ACCELEROMETER_SIGN),
    "accelerometer in g": (lambda q, w, a: (q, w, a / 9.81), ports.ACCELEROMETER_UNITS),
    "no gravity": (lambda q, w, a: (q, w, a - (0, 0, 9.81)), ports.ACCELEROMETER_UNITS),
    "accelerometer's order": (lambda q, w, a: (q, w, a[::-1]), ports.ACCELEROMETER_AXES),
    "w first": (lambda q, w, a: (np.roll(q, 1), w, a), ports.QUATERNION_ORDER),
    "inverse orientation": (lambda q, w, a: (q * (-1, -1, -1, 1), w, a), ports.GYRO_AXES),
    "gyro in degrees": (lambda q, w, a: (q, np.degrees(w), a), ports.GYRO_UNITS),
    "negated gyro": (lambda q, w, a: (q, -w, a), ports.GYRO_AXES),
    "a quarter turn": (axes_turned(0, 0, np.pi / 2), ports.MOUNTING),
    "half a turn": (axes_turned(0, 0, np.pi), ports.MOUNTING),
}


@pytest.mark.parametrize("mistake", MISTAKES)
def test_a_wrong_imu_is_named_and_done_without(go2, mistake):
    change, hint = MISTAKES[mistake]
    loop = Loop(go2, IMPEDANCE)
    loop.run(1.0, spoil=imu_as(change))
    assert np.abs(loop.true("pose")[:, :2]).max() < 0.02
    codes = codes_of(loop.run(3.0, WALK, imu_as(change))[-1])
    assert (codes.warnings, codes.imu_mistake) == (ports.IMU_DOUBTED, hint)
    assert np.hypot(*loop.speed()) == pytest.approx(0.5, abs=0.07)
    loop.assert_sound()


@pytest.mark.parametrize("seed", [1, 2, 4])
def test_an_imu_that_is_turned_is_dropped_before_it_tips_the_robot(go2, seed):
    loop, spoil = Loop(go2, IMPEDANCE, seed=seed), imu_as(MISTAKES["a quarter turn"][0])
    loop.run(1.0, spoil=spoil)
    assert codes_of(loop.run(1.5, WALK, spoil)[-1]).imu_mistake == ports.MOUNTING
    assert np.abs(loop.true("pose")[:, 3:5]).max() < 0.35


@pytest.mark.parametrize(
    "mistake", ["forward-right-down", "accelerometer in g", "gyro in degrees", "negated gyro"]
)
def test_an_imu_that_goes_wrong_in_a_walk_is_dropped_in_time(go2, mistake):
    change, hint = MISTAKES[mistake]
    loop = Loop(go2, IMPEDANCE, flaws=2)
    loop.run(1.5, WALK)
    assert codes_of(loop.run(2.0, WALK, imu_as(change))[-1]).imu_mistake == hint
    assert states(loop.results) == ["walking"]
    loop.assert_sound()


def test_an_accelerometer_that_mends_is_taken_back(go2):
    loop = Loop(go2, IMPEDANCE)
    assert loop.run(1.0, spoil=imu_as(MISTAKES["negated accelerometer"][0]))[-1].warnings
    assert not loop.run(1.5)[-1].warnings


@pytest.mark.parametrize("axis", [0, 2], ids=["roll", "yaw"])
def test_a_drifting_imu_does_not_move_a_robot_that_stands(go2, axis):
    loop, drift = Loop(go2, IMPEDANCE), 0.004 * np.eye(3)[axis]

    def drifted(q, w, a):
        turn = Rotation.from_rotvec(0.01 * len(loop.results) * drift)
        return (turn * Rotation.from_quat(q)).as_quat(), w + drift, a

    assert states(loop.run(20.0, spoil=imu_as(drifted))) == ["standing"]
    assert np.abs(loop.true("pose")[:, 3:]).max() < 0.02


@pytest.mark.parametrize(
    "change",
    [np.zeros_like, np.negative, np.degrees, lambda v: np.roll(v, 3), lambda v: v * (v != v[4])],
    ids=["zeros", "negated", "degrees", "order", "one is zero"],
)
def test_velocities_that_contradict_the_angles_are_replaced(go2, change):
    loop = Loop(go2, IMPEDANCE)
    results = loop.run(
        3.0, Command(vx=1.5), lambda s: replace(s, joint_velocities=change(s.joint_velocities))
    )
    assert all(warns(result, ports.RATES_IGNORED) for result in results[50:])
    assert loop.speed()[0] == pytest.approx(1.5, rel=0.05)
    assert not loop.run(3.0, Command(vx=1.5))[-1].warnings
    loop.assert_sound()


def every(ticks, lapses_after=np.inf):
    """Joint readings that are new once in so many ticks. A node calls an old one missing."""
    kept = []

    def spoil(sensors):
        age = len(kept) % ticks
        kept.append(kept[-1] if age else sensors)
        angles = kept[-1].joint_positions * (1.0 if age < lapses_after else np.nan)
        return replace(sensors, joint_positions=angles, joint_velocities=kept[-1].joint_velocities)

    return spoil


@pytest.mark.parametrize("actuation", ["impedance", "velocity"])
def test_readings_at_20_hz_are_enough(go2, actuation):
    loop = Loop(go2, Config(actuation=actuation))
    results = loop.run(4.0, WALK, every(5))
    assert states(results) == ["walking"] and not warnings_of(results)
    assert loop.speed(2.0)[0] == pytest.approx(0.5, rel=0.1)
    assert results[-1].pose[0] == pytest.approx(loop.truths[-1].pose[0], rel=0.1)


@pytest.mark.parametrize("lapses_after", [10, np.inf], ids=["with gaps", "repeated"])
@pytest.mark.parametrize("actuation", ["impedance", "velocity", "position"])
def test_at_7_hz_it_stands_and_gives_the_rate(go2, actuation, lapses_after):
    loop, spoil = Loop(go2, Config(actuation=actuation)), every(14, lapses_after)
    loop.run(2.0, WALK, spoil)
    results = loop.run(3.0, WALK, spoil)
    assert states(results) == ["standing"]
    assert {codes_of(result).warnings for result in results} == {ports.SLOW_READINGS}
    assert loop.controller._engine.memory["outputs"]["reading_rate"] == pytest.approx(7, abs=0.5)
    assert loop.run(2.0, WALK)[-1].state == "walking"
    loop.assert_sound()


def test_effort_motors_give_up_on_slow_readings_and_say_so(go2):
    loop = Loop(go2, Config(actuation="effort"))
    last = loop.run(1.0, WALK, every(5))[-1]
    assert last.state == "halted" and cause_of(last) == ports.TOO_SLOW


@pytest.mark.parametrize("actuation", ["impedance", "velocity"])
def test_one_reading_repeated_for_ever_stops_the_legs(go2, actuation):
    loop = Loop(go2, Config(actuation=actuation))
    loop.run(1.0, WALK)
    results = loop.run(1.0, WALK, every(10**6))[15:]
    assert states(results) == ["waiting"] and cause_of(results[-1]) == ports.REPEATED
    assert not np.any([result.velocity for result in results])


@pytest.mark.parametrize("actuation", ["impedance", "velocity", "position"])
def test_coarse_encoders_without_velocities_are_not_stale(go2, actuation):
    def coarse(sensors):
        angles = 0.005 * np.round(sensors.joint_positions / 0.005)
        return replace(sensors, joint_positions=angles, joint_velocities=None)

    loop = Loop(go2, Config(actuation=actuation))
    for command in (Command(), Command(vx=0.05), Command(), Command(pitch=0.1)):
        loop.run(2.0, command, coarse)
    assert states(loop.results) == ["standing", "walking", "standing"]
    assert not warnings_of(loop.results)


@pytest.mark.parametrize("settling", [0.0, 1.0])
def test_feet_say_nothing_of_the_mounting_while_a_tilted_robot_finds_its_footing(go2, settling):
    state = core_state(go2, IMPEDANCE)
    state.supervisor.mode, state.supervisor.settling = ports.STANDING, settling
    inputs = state.inputs
    inputs.has_imu, inputs.orientation = True, Quaternion(0.0, 0.0, 0.0, 1.0)
    inputs.angular_velocity, inputs.linear_acceleration = Vec3(1.0, 0.0, 0.0), Vec3(0.0, 0.0, 9.81)
    for leg in range(4):
        inputs.angles[leg], state.contacts[leg].firm = state.shapes[leg].stand_angles, 1.0
    state.clock.dt = 0.01
    sense(state, 0.01)
    assert (state.attitude.doubts.misses[0] > 0.0) == (settling == 0.0)
