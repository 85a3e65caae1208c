"""A robot that does not do as it is told: a failed joint, legs in the air, too little strength."""

import numpy as np
import pytest

from feelbert_ros import Command, Config
from feelbert_ros.control.result import codes_of
from feelbert_ros.core.model import ports
from feelbert_ros.plants.conditions import Terrain
from feelbert_ros.trials.alarms import rough_ride
from feelbert_ros.trials.measures import Rig

from support.faults import Hands, cap_torques
from support.loops import Loop, blamed, cause_of, limits, warns

STILL, WALK = Command(), Command(vx=0.5)
RL_THIGH, RL_KNEE, FR_HIP = 7, 8, 3


def loop_for(robot, actuation, **conditions):
    rate = 250.0 if actuation == "effort" else 100.0
    return Loop(robot, Config(actuation=actuation, rate=rate), **conditions)


@pytest.mark.parametrize(
    ("actuation", "joint", "how", "command"),
    [
        ("impedance", RL_KNEE, "limp", STILL),
        ("impedance", RL_THIGH, "dead", WALK),
        ("impedance", FR_HIP, "limp", Command(vy=0.3)),
        ("impedance", RL_KNEE, "jammed", WALK),
        ("effort", RL_KNEE, "limp", STILL),
        ("effort", RL_THIGH, "reversed", WALK),
        ("velocity", RL_KNEE, "limp", STILL),
        ("velocity", RL_THIGH, "reversed", WALK),
        ("position", RL_KNEE, "dead", STILL),
    ],
)
def test_a_failed_joint_is_named_and_the_robot_comes_down(go2, actuation, joint, how, command):
    loop = loop_for(go2, actuation)
    loop.run(1.2, command)
    start = loop.truths[-1].pose
    loop.plant.fail(joint, how)
    assert blamed(loop.run(0.5, command)[-1]) == joint
    last = loop.run(2.5, command)[-1]
    assert last.state == "halted" and blamed(last) == joint
    assert np.linalg.norm((loop.truths[-1].pose - start)[:2]) < 0.3
    assert loop.truths[-1].pose[2] < 0.2 and np.abs(loop.true("pose")[:, 3:5]).max() < 0.8


@pytest.mark.parametrize("moment", [1.1, 1.2, 1.3])
@pytest.mark.parametrize("actuation", ["velocity", "impedance"])
def test_an_encoder_that_freezes_is_named_wherever_in_a_step_it_does(go2, actuation, moment):
    loop, slowly = loop_for(go2, actuation), Command(vx=0.3)
    loop.run(moment, slowly)
    loop.plant.fail(RL_KNEE, "frozen")
    assert blamed(loop.run(0.9, slowly)[-1]) == RL_KNEE


def test_stand_restarts_it_once_the_joint_works_again(go2):
    loop = loop_for(go2, "impedance")
    loop.plant.fail(RL_KNEE, "limp")
    assert loop.run(2.5)[-1].state == "halted"
    loop.plant.fail(RL_KNEE, None)
    loop.controller.stand()
    last = loop.run(3.0)[-1]
    assert last.state == "standing" and not last.warnings


@pytest.mark.parametrize("on_a_stand", [False, True], ids=["lifted", "on a stand"])
@pytest.mark.parametrize("actuation", ["impedance", "effort", "velocity"])
def test_legs_that_carry_nothing_are_calm_and_go_on_when_set_down(go2, actuation, on_a_stand):
    loop, run = loop_for(go2, actuation), Command(vx=1.0)
    loop.run(0.0 if on_a_stand else 1.5, run)
    hands = Hands(loop.plant, 0.3 * on_a_stand)
    hands.height = 0.3
    loop.run(1.0, run)
    assert all(warns(result, ports.ALOFT | ports.UNTOUCHED) for result in loop.run(2.0, run))
    rates = np.diff(loop.true("joint_positions", 1.5), axis=0) * loop.config.rate
    assert np.abs(rates).max() < 13.0
    hands.height = -0.01
    loop.run(0.7, run)
    hands.holding = False
    assert not loop.run(3.0, run)[-1].warnings
    assert np.hypot(*loop.speed()) == pytest.approx(1.0, rel=0.1)
    loop.assert_sound()


@pytest.mark.parametrize("folded", [True, False], ids=["from folded", "standing"])
@pytest.mark.parametrize("actuation", ["impedance", "effort", "velocity", "position"])
def test_weak_motors_say_so_and_stop_pushing(go2, actuation, folded):
    loop = loop_for(go2, actuation, angles=limits(go2, "rest_angles") if folded else None)
    cap_torques(loop.plant, 3.0)
    last = loop.run(3.0)[-1]
    assert last.state == "halted" and cause_of(last) == ports.TOO_WEAK
    assert last.pose[2] == pytest.approx(loop.truths[-1].pose[2], abs=0.03)
    assert not last.stiffness.any() and np.abs(last.effort).max() < 0.5


@pytest.mark.parametrize("actuation", ["impedance", "velocity", "position"])
def test_against_a_wall_it_says_that_it_is_blocked_and_can_back_away(go2, actuation):
    loop = loop_for(go2, actuation, terrain=Terrain.steps(1.0, start=0.8))
    loop.run(4.0, WALK)
    assert all(warns(result, ports.BLOCKED) for result in loop.run(2.0, WALK))
    assert loop.results[-1].pose[0] < 1.5
    assert loop.results[-1].state == "standing" and "blocked" in loop.results[-1].reason
    assert not loop.run(4.8, Command(vx=-0.25))[-1].warnings
    assert loop.truths[-1].pose[0] < 0.0


@pytest.mark.parametrize("speed", [0.2, 0.5, 1.0])
@pytest.mark.parametrize("seed", [2, 10])
def test_soft_legs_without_an_imu_are_not_taken_for_blocked(go2, seed, speed):
    loop = loop_for(go2, "impedance", flaws=seed)
    assert not any(warns(each, ports.BLOCKED) for each in loop.run(4.0, Command(speed), imu=None))
    assert np.hypot(*loop.speed()) == pytest.approx(speed, rel=0.15)


def test_soft_legs_without_an_imu_still_feel_a_wall(go2):
    loop = loop_for(go2, "impedance", terrain=Terrain.steps(1.0, start=0.8))
    assert warns(loop.run(5.0, Command(0.2), imu=None)[-1], ports.BLOCKED)


@pytest.mark.parametrize(("rate", "too_soft"), [(250.0, True), (500.0, False)])
def test_torque_motors_say_beforehand_if_they_cannot_walk_without_an_imu(go2, rate, too_soft):
    loop = Loop(go2, Config(actuation="effort", rate=rate))
    assert not loop.run(0.3)[-1].warnings
    flags = codes_of(loop.run(0.3, imu=None)[-1]).warnings
    assert flags == (ports.IMU_NEEDED if too_soft else ports.IMU_WANTED)
    loop.run(3.0, WALK, imu=None)
    assert (loop.speed()[0] < 0.8 * WALK.vx) == too_soft


@pytest.mark.parametrize(("told", "late"), [(None, 0.002), (None, 0.014), (0.004, 0.004)])
def test_torque_motors_that_are_later_than_they_were_told_walk_and_say_so(go2, told, late):
    config = Config(actuation="effort", rate=500.0, sensor_delay=told)
    loop = Loop(go2, config, flaws=1, delays=(0.5 * late, 0.5 * late))
    assert codes_of(loop.run(3.0, WALK)[-1]).warnings == (ports.LATE if late > 0.005 else 0)
    assert loop.speed()[0] == pytest.approx(WALK.vx, rel=0.1)


@pytest.mark.parametrize("seed", [0, 2, 5])
def test_a_flawed_robot_on_rubble_raises_no_alarm(go2, seed):
    ride = rough_ride(Rig(go2, Config(actuation="impedance")), seed, 15.0)
    assert not ride.fallen and not ride.alarms


def test_the_ride_does_report_an_alarm(go2):
    class Lame(Rig):
        def start(self):
            controller, plant = super().start()
            plant.fail(RL_KNEE, "limp")
            return controller, plant

    ride = rough_ride(Lame(go2, Config(actuation="impedance")), 0, 3.0)
    assert go2.joint_names[RL_KNEE] in str(ride.alarms)
