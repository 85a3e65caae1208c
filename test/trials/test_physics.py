"""Quick, seeded cases from `feelbert trials`, and what the MuJoCo plants promise."""

from dataclasses import replace

import numpy as np
import pytest

from feelbert_ros import Command, Config, Imu, Robot
from feelbert_ros.core.maths.rotations import from_euler
from feelbert_ros.plants.conditions import Conditions, Terrain
from feelbert_ros.robot.robot import description_of
from feelbert_ros.trials import measures
from feelbert_ros.trials.table import trials

from support.loops import ACTUATIONS, Loop, limits
from support.robots import EXTREME_ROBOTS, OTHER_ROBOTS, other_urdf, shared_file

IMPEDANCE = Config(actuation="impedance")
QUICK = [
    pytest.param(actuation, trial, id=f"{actuation}: {trial.name}")
    for actuation in ACTUATIONS
    for trial in trials(actuation)
    if "push" not in trial.name and "slow" not in trial.name
]


@pytest.fixture(params=["our urdf", "unitree's model"])
def conditions(request):
    return Conditions(model=None if request.param == "our urdf" else shared_file("unitree/go2.xml"))


@pytest.mark.parametrize(("actuation", "trial"), QUICK)
def test_trial(go2, conditions, actuation, trial):
    reached, met = trial.run(measures.Rig(go2, Config(actuation=actuation), conditions))
    assert met, f"{reached}, for a target of {trial.target}"


@pytest.mark.parametrize(("actuation", "impulse"), [("velocity", 15.0), ("impedance", 25.0)])
def test_it_survives_a_push_but_not_any_push(go2, conditions, actuation, impulse):
    rig = measures.Rig(go2, Config(actuation=actuation), conditions)
    for side, delay in ((1, 0.0), (-1, 0.07), (1, 0.13)):
        assert measures.survives_push(rig, side * impulse, delay)
    assert not measures.survives_push(rig, 5 * impulse, 0.0)


def test_the_papers_method_fails_the_trial_that_the_default_passes(go2):
    trial = next(trial for trial in trials("velocity") if trial.name == "forward 1.0 m/s")
    assert not trial.run(measures.Rig(go2, Config.paper()))[1]


@pytest.mark.parametrize("name", OTHER_ROBOTS)
def test_other_robots_walk_a_curve_and_a_sidestep(name):
    loop = Loop(Robot.from_urdf(other_urdf(name)), IMPEDANCE)
    for speeds in ((0.3, 0.0, 0.3), (-0.1, 0.15, 0.0)):
        results = loop.run(4.0, Command(*speeds))
        assert loop.true("twist", 2.0).mean(axis=0)[[0, 1, 5]] == pytest.approx(speeds, abs=0.04)
        assert not results[-1].warnings
    assert np.percentile(np.abs(loop.true("pose")[:, 3:5]), 95, axis=0).max() < 0.06
    loop.assert_sound()


@pytest.mark.parametrize("name", EXTREME_ROBOTS)
def test_other_robots_finish_the_slow_course(name):
    robot = Robot.from_urdf(other_urdf(name))
    score = measures.walk_course(measures.Rig(robot, IMPEDANCE), "slow", False)
    assert score.verdict == "followed"
    assert max(score.error_p95["roll"], score.error_p95["pitch"]) < 0.06
    assert max(score.error_max["x"], score.error_max["y"]) < 0.2


@pytest.mark.parametrize("actuation", ACTUATIONS)
@pytest.mark.parametrize("rate", [200.0, 500.0])
def test_it_walks_at_other_rates(go2, actuation, rate):
    loop = Loop(go2, Config(actuation=actuation, rate=rate))
    loop.run(3.0, Command(vx=1.0))
    assert loop.speed() == pytest.approx([1.0, 0.0], abs=0.1)
    loop.assert_sound()


@pytest.mark.parametrize("actuation", ACTUATIONS)
@pytest.mark.parametrize(
    "missing", [["imu"], ["contacts"], ["imu", "contacts", "joint_velocities"]]
)
def test_it_walks_without_optional_sensors(go2, actuation, missing):
    loop = Loop(go2, Config(actuation=actuation))
    loop.run(4.0, Command(vx=0.7), **dict.fromkeys(missing))
    assert loop.speed() == pytest.approx([0.7, 0.0], abs=0.1)
    loop.assert_sound()


def test_velocity_actuation_takes_its_heading_from_an_imu(go2):
    loop = Loop(go2)

    def with_imu(sensors):
        truth = loop.plant.truth()
        half = 0.5 * (truth.pose[5] + 1.0)  # the IMU's own zero is elsewhere
        return replace(
            sensors, imu=Imu((0, 0, np.sin(half), np.cos(half)), truth.twist[3:], (0, 0, 9.81))
        )

    loop.run(1.0, Command(vx=0.5), with_imu)
    loop.plant._data.qvel[5] += 6.0  # a twist that makes the feet slip
    loop.run(3.0, Command(vx=0.5), with_imu)
    assert loop.results[-1].pose[5] == pytest.approx(loop.truths[-1].pose[5], abs=0.02)
    assert loop.speed()[0] == pytest.approx(0.5, abs=0.07)


def test_the_imu_may_be_mounted_anywhere_and_any_way_up(go2):
    mount = (
        '<link name="odd"/><joint name="odd" type="fixed"><parent link="base"/><child link="odd"/>'
        '<origin xyz="0.2 -0.1 0.15" rpy="2.5 0.6 -1.2"/></joint></robot>'
    )
    robot = Robot.from_description(description_of(go2).text.replace("</robot>", mount))
    loop = Loop(robot, replace(IMPEDANCE, imu_link="odd"))
    upright = np.array(from_euler((2.5, 0.6, -1.2)))[2] * 9.81
    assert loop.plant.sense().imu.linear_acceleration == pytest.approx(upright, abs=0.4)
    result = loop.run(3.0, Command(vx=0.8, yaw_rate=0.8))[-1]
    assert result.pose == pytest.approx(loop.truths[-1].pose, abs=0.05)
    assert result.twist[:3] == pytest.approx(loop.truths[-1].twist[:3], abs=0.15)


def test_on_a_ramp_the_trunk_follows_the_slope_and_odometry_climbs(go2):
    terrain = Terrain.ramp(np.radians(10.0), run=3.0)
    loop = Loop(go2, IMPEDANCE, terrain=terrain)
    result = loop.run(6.0, Command(vx=0.5))[-1]
    assert loop.true("pose", 1.0)[:, 4].mean() == pytest.approx(-np.radians(10.0), abs=0.02)
    assert result.ground_height == pytest.approx(
        terrain.height_at(*loop.truths[-1].pose[:2]), abs=0.1
    )


def test_odometry_stays_on_level_ground(go2, conditions):
    loop = Loop(go2, IMPEDANCE, model=conditions.model)
    assert loop.run(20.0, Command(vx=0.6))[-1].pose[2] == pytest.approx(go2.stand_height, abs=0.02)


def test_a_standing_robot_steps_to_catch_a_push(go2):
    loop = Loop(go2, IMPEDANCE)
    loop.run(1.0)
    loop.plant.push(np.array([0.0, 18.0, 0.0]))
    states = [result.state for result in loop.run(4.0)]
    assert "walking" in states and states[-1] == "standing"
    loop.assert_sound()


@pytest.mark.parametrize("delay", [1, 2])
def test_the_plants_sensors_are_late_and_noisy(go2, delay):
    loop, readings = Loop(go2, IMPEDANCE, delay=delay), []
    loop.run(3.0, Command(vx=0.5), lambda sensors: readings.append(sensors) or sensors)
    sensed = np.array([reading.joint_positions for reading in readings])[delay + 1 :]
    assert (sensed - loop.true("joint_positions")[: len(sensed)]).std() == pytest.approx(
        5e-4, rel=0.1
    )


def test_the_plants_motors_stop_at_the_urdfs_torque(go2):
    plant = Loop(go2, IMPEDANCE).plant
    zeros = np.zeros(12)
    fields = dict.fromkeys(("velocity", "position", "stiffness", "damping"), zeros)
    plant.advance(type("Drive", (), fields | {"effort": np.full(12, 1e3)}))
    assert sorted(plant._data.qfrc_applied[6:]) == sorted(limits(go2, "max_torque"))
