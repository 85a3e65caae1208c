"""`recover`: from the back or a side onto the feet, and only when asked."""

import math
from dataclasses import replace

import numpy as np
import pytest

from feelbert_ros import Command, Config, Robot
from feelbert_ros.control.result import codes_of
from feelbert_ros.core.model import ports
from feelbert_ros.plants.conditions import Conditions
from feelbert_ros.trials.measures import Rig
from feelbert_ros.trials.recovery import recovers

from support.loops import (
    STILL,
    Loop,
    assert_safe,
    cause_of,
    limits,
    states,
    warnings_of,
)
from support.robots import example_urdf, shared_file

IMPEDANCE = Config(actuation="impedance")


def on_its_back(robot, config=IMPEDANCE, **conditions):
    loop = Loop(robot, config, roll=math.pi, **conditions)
    assert cause_of(loop.run(0.3)[-1]) == ports.FALLEN
    return loop


def is_limp(results):
    return not np.any([(r.stiffness, r.effort, r.velocity) for r in results])


@pytest.mark.parametrize(("pose", "flaws"), [("back", 200), ("left", 201), ("right", 202)])
def test_unitrees_flawed_go2_stands_within_10_s(go2, pose, flaws):
    conditions = Conditions(model=shared_file("unitree/go2.xml"), flaws=flaws)
    assert recovers(Rig(go2, IMPEDANCE, conditions), pose) < 10.0


@pytest.mark.parametrize("actuation", ["velocity", "position", "effort"])
def test_other_motors_get_it_up_too(go2, actuation):
    assert recovers(Rig(go2, Config(actuation=actuation)), "back") < 10.0


def test_the_poses_fit_a_larger_robot():
    assert recovers(Rig(Robot.from_urdf(example_urdf("b1")), IMPEDANCE), "back") < 10.0


def test_a_robot_pushed_over_waits_to_be_asked_and_then_walks_on(go2):
    loop = Loop(go2, IMPEDANCE, flaws=200)
    loop.run(1.5, Command(yaw_rate=0.8))
    loop.plant.push(np.array([-130.0, 100.0, 0.0]))
    loop.run(3.0)
    for _ in range(8):  # a tumble may end on the belly, from which `stand` will do
        if abs(loop.truths[-1].pose[3]) > 1.3:
            break
        yaw = loop.truths[-1].pose[5]
        loop.controller.stand()
        loop.run(4.0)
        loop.plant.push(150.0 * np.array([-np.sin(yaw), np.cos(yaw), 0.0]))
        loop.run(3.0)
    loop.controller.stand()
    lying = loop.run(1.0, Command(vx=0.3))
    assert states(lying) == ["halted"] and is_limp(lying) and cause_of(lying[-1]) == ports.FALLEN

    loop.controller.recover()
    rising = loop.run(8.0)
    assert (
        states(rising)[:2] == ["standing_up", "standing"]
        and codes_of(rising[0]).mode == ports.RIGHTING
    )
    assert not warnings_of(rising[1:] + loop.run(2.0, Command(vx=0.3)))
    assert np.linalg.norm(loop.speed()) == pytest.approx(0.3, rel=0.2)
    for result in rising:
        assert_safe(go2, result)
    places = np.array([result.pose[:2] for result in (lying[-1], *rising)])
    assert np.abs(np.diff(places, axis=0)).max() < 0.01
    turned = loop.results[-1].pose[5] - loop.truths[-1].pose[5]
    assert abs(math.remainder(turned, math.tau)) < 0.15


@pytest.mark.parametrize("before", ["stand", "stop", "lie_down"])
def test_an_upright_robot_just_stands(go2, before):
    loop = Loop(go2, IMPEDANCE)
    loop.run(0.2)
    getattr(loop.controller, before)()
    loop.run(2.0)
    loop.controller.recover()
    results = loop.run(2.0)
    assert results[-1].state == "standing" and not any(
        codes_of(r).mode == ports.RIGHTING for r in results
    )


def test_lie_down_meanwhile_leaves_it_on_its_belly(go2):
    loop = on_its_back(go2)
    loop.controller.recover()
    loop.run(1.0)
    loop.controller.lie_down()
    assert states(loop.run(6.0)) == ["standing_up", "lying_down"]
    assert abs(loop.truths[-1].pose[3]) < 0.1


@pytest.mark.parametrize("request_", ["stop", "damp"])
def test_stop_and_damp_end_it_for_good(go2, request_):
    loop = on_its_back(go2)
    loop.controller.recover()
    assert not is_limp(loop.run(1.0))
    getattr(loop.controller, request_)()
    results = loop.run(1.0)
    loop.controller.stand()
    results += loop.run(0.5)
    assert states(results) == ["halted"] and is_limp(results)


SPOILT = {
    "absent": lambda imu: None,
    "no orientation": lambda imu: replace(imu, orientation=np.zeros(4)),
    "not finite": lambda imu: replace(imu, angular_velocity=np.full(3, math.nan)),
    "negated": lambda imu: replace(imu, linear_acceleration=-imu.linear_acceleration),
}


@pytest.mark.parametrize("fault", SPOILT)
def test_without_a_usable_imu_it_refuses_or_ends(go2, fault):
    def spoil(sensors):
        return replace(sensors, imu=SPOILT[fault](sensors.imu))

    loop = on_its_back(go2)
    loop.controller.recover()
    loop.run(0.5)
    last = loop.run(1.0, spoil=spoil)[-1]
    assert last.state == "halted" and cause_of(last) == ports.NO_WAY_UP and is_limp([last])
    with pytest.raises(ValueError, match="needs an IMU"):
        loop.controller.recover()

    unticked = Loop(go2, IMPEDANCE, roll=math.pi)
    unticked.controller.recover()
    results = unticked.run(0.2, spoil=spoil)
    assert is_limp(results) and cause_of(results[-1]) == ports.NO_WAY_UP


def test_a_frozen_imu_ends_it(go2):
    loop = on_its_back(go2)
    loop.controller.recover()
    last = loop.run(1.0, imu=loop.plant.sense().imu)[-1]
    assert cause_of(last) == ports.NO_WAY_UP and is_limp([last])


def test_it_gives_up_limp_and_can_be_asked_again(go2):
    loop = on_its_back(go2, replace(IMPEDANCE, max_joint_torque=2.0))
    loop.controller.recover()
    results = loop.run(20.1)
    assert states(results) == ["standing_up", "halted"]
    assert cause_of(results[-1]) == ports.NOT_RIGHTED and is_limp(results[-100:])
    loop.controller.recover()
    assert states(loop.run(0.2)) == ["standing_up"]


def test_it_goes_on_after_a_short_gap_in_the_readings_but_not_after_a_long_one(go2):
    loop = on_its_back(go2)
    loop.controller.recover()
    loop.run(1.5)
    assert states(loop.run(0.2, joint_positions=np.full(12, math.nan))) == ["waiting"]
    assert loop.run(9.0)[-1].state == "standing"

    loop = on_its_back(go2, angles=limits(go2, "rest_angles"))
    loop.controller.recover()
    loop.run(0.5)
    result = loop.step(STILL, loop.plant.sense(), elapsed=60.0)
    assert cause_of(result) == ports.NOT_RIGHTED and is_limp([result])
