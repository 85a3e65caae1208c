"""Quick cases of `feelbert trials --ground`, and what rough ground must not do."""

import math

import numpy as np
import pytest

from feelbert_ros import Command, Config, Robot
from feelbert_ros.core.model import ports
from feelbert_ros.plants.conditions import Conditions, Terrain
from feelbert_ros.trials import ground, ground_table, measures

from support.loops import Loop, complaints, warns
from support.robots import example_urdf

IMPEDANCE = Config(actuation="impedance")
CASES = {
    "stairs of 15 cm, and the height after them": (ground_table.keeps_height, 0.15, 0.10),
    "a ramp of 25°": (ground_table.crosses_ridge, math.radians(25.0)),
    "rubble of 12 cm": (ground_table.crosses_rubble, 0.12),
    "a push of 50 N·s": (ground_table.survives, 50.0),
    "friction 0.2": (ground_table.walks_on_ice, 0.2),
    "a step of 25 cm": (ground_table.is_blocked, 0.25),
    "a run": (ground_table.runs,),
}


def flawed(robot, number, **conditions):
    """Every other one has contact sensors."""
    flaws = Conditions(flaws=number, contact_sensors=number % 2 == 0, **conditions)
    return measures.Rig(robot, IMPEDANCE, flaws)


@pytest.mark.parametrize("name", CASES)
def test_most_flawed_robots_manage(go2, name):
    """A single run is chaotic, and can turn on the rounding of another processor."""
    case, *sizes = CASES[name]
    assert sum(case(*sizes, flawed(go2, number), number) for number in range(6)) >= 4


def test_stairs_that_are_too_high_are_not_counted_as_crossed(go2):
    assert not ground_table.climbs(0.3, flawed(go2, 0), 0)
    assert not ground_table.is_blocked(0.02, flawed(go2, 0), 0)


@pytest.mark.parametrize(("speed", "most"), [(0.5, 0.35), (1.0, 0.40)])
def test_low_steps_save_energy(go2, speed, most):
    rig = flawed(go2, 1, nimble=True)
    high = measures.Rig(go2, Config(actuation="impedance", step_height=0.08), rig.conditions)
    low, high = (ground.exertion(each, speed).cost_of_transport for each in (rig, high))
    assert 0.1 < low < most < high


def test_steps_are_low_until_a_toe_is_stubbed_and_low_again_afterwards(go2):
    loop = Loop(go2, IMPEDANCE, terrain=Terrain.steps(0.08, start=1.2, run=0.9))
    loop.run(13.0, Command(vx=0.5))
    places, lifts = loop.true("pose")[:, 0], loop.true("feet")[:, :, 2].max(axis=1) - 0.022
    assert places[-1] > 5.0 and not complaints(loop.results)
    assert any(warns(result, ports.SLOWED) for result in loop.results)
    assert not loop.results[0].warnings and not loop.results[-1].warnings
    assert lifts[places < 0.8].max() < 0.05
    assert lifts[(places > 1.4) & (places < 1.9)].max() > 0.08 + 0.1
    assert lifts[places > 4.6].max() < 0.05


@pytest.mark.parametrize("number", range(6))
def test_a_drop_that_comes_unexpected_is_no_fault_of_the_imu(go2, number):
    step = Terrain.steps(0.1, start=0.6, run=2.6 + 0.03 * number)
    crossing = ground.cross(flawed(go2, number, terrain=step, least_friction=0.7), step.end + 0.6)
    assert crossing.crossed and not crossing.warnings & ~ports.SLOWED


@pytest.mark.parametrize("seconds", [3.4, 4.3, 5.0])
def test_it_comes_to_rest_on_stairs_and_goes_on(go2, seconds):
    loop = Loop(go2, IMPEDANCE, terrain=Terrain.stairs(0.08))
    loop.run(seconds, Command(vx=0.5))
    stopped = loop.truths[-1].pose.copy()
    assert loop.run(5.0)[-1].state == "standing"
    assert np.abs(loop.truths[-1].pose[:3] - stopped[:3]).max() < 0.3
    loop.run(3.0, Command(vx=0.5))
    assert loop.truths[-1].pose[0] > stopped[0] + 0.7 and not loop.truths[-1].fallen


@pytest.mark.parametrize("flaws", [None, 1, 2])
def test_a_blocked_robot_comes_to_rest_and_can_back_away(go2, flaws):
    loop = Loop(go2, IMPEDANCE, terrain=Terrain.steps(0.5), flaws=flaws)
    last = loop.run(12.0, Command(vx=0.5))[-1]
    assert last.state == "standing" and warns(last, ports.BLOCKED)
    place = loop.truths[-1].pose[0]
    assert not complaints(loop.run(3.0, Command(vx=-0.3))[-1:])
    assert loop.truths[-1].pose[0] < place - 0.5


def test_after_a_hard_push_it_stands_again_with_no_alarm(go2):
    loop = Loop(go2, IMPEDANCE)
    loop.run(1.0)
    loop.plant.push(np.array([0.0, 30.0, 0.0]))
    results = loop.run(5.0)
    assert results[-1].state == "standing" and not complaints(results)
    assert loop.truths[-1].pose[2] == pytest.approx(go2.stand_height, abs=0.02)
    assert results[-1].pose[:3] == pytest.approx(loop.truths[-1].pose[:3], abs=0.3)


@pytest.mark.parametrize(("name", "length"), [("solo12", 0.32), ("b1", 0.70)])
def test_other_robots_climb_stairs_in_proportion_to_their_legs(name, length):
    robot, size = Robot.from_urdf(example_urdf(name)), length / 0.426
    stairs = Terrain.stairs(0.12 * size, 0.3 * size, size, count=4)
    rig = measures.Rig(robot, IMPEDANCE, Conditions(terrain=stairs))
    assert ground.cross(rig, stairs.end + 0.6 * size, 0.5 * math.sqrt(size)).crossed
