"""The default gait and the paper's, on the ideal plant."""

import numpy as np
import pytest

from feelbert_ros import Command, Config, Controller, Robot
from feelbert_ros.course.run import run_course
from feelbert_ros.course.score import score
from feelbert_ros.course.script import SPEEDS, Course
from feelbert_ros.plants.ideal import IdealPlant
from feelbert_ros.robot.robot import anatomy_of

from support.loops import Loop
from support.robots import EXTREME_ROBOTS, other_urdf, shared_file


def ideal_course(robot, config, speed):
    course = Course(speed, anatomy_of(robot))
    log = run_course(course, Controller(robot, config), IdealPlant(robot, config), config.rate)
    return score(log, anatomy_of(robot))


@pytest.fixture(params=["ours", "unitree"])
def either_go2(request, go2):
    if request.param == "ours":
        return go2
    return Robot.from_urdf(shared_file("unitree/go2_description.urdf"))


def test_the_paper_preset_meets_its_figures_on_the_slow_course(either_go2):
    result = ideal_course(either_go2, Config.paper(), "slow")
    most = result.error_max
    assert not result.fallen
    assert max(most["x"], most["y"]) <= 0.025
    assert result.error_p95["z"] <= 0.01 and most["z"] <= 0.05
    assert max(most["roll"], most["pitch"]) <= 0.1 * np.pi


def test_the_paper_preset_meets_its_figures_on_the_fast_course(either_go2):
    result = ideal_course(either_go2, Config.paper(), "fast")
    assert not result.fallen
    assert max(result.error_p95["x"], result.error_p95["y"]) <= 0.05
    assert result.error_max["z"] <= 0.13
    assert max(result.error_max["roll"], result.error_max["pitch"]) <= 0.15 * np.pi


def test_the_paper_preset_never_stops_stepping(go2):
    loop = Loop(go2, Config.paper(), ideal=True)
    loop.run(3.0)
    assert not loop.true("contacts", 1.0).all(axis=0).any()


@pytest.mark.parametrize("speed", SPEEDS)
def test_default_feet_stay_put_and_joints_keep_their_limits(go2, speed):
    result = ideal_course(go2, Config(), speed)
    assert not result.fallen
    assert result.foot_travel < 1.0
    assert result.joint_speed_ratio <= 1.0 + 1e-9 and result.joint_limit_margin >= 0.0


@pytest.mark.parametrize("name", EXTREME_ROBOTS)
def test_other_robots_finish_the_slow_course_within_their_limits(name):
    result = ideal_course(Robot.from_urdf(other_urdf(name)), Config(), "slow")
    assert not result.fallen
    assert result.joint_speed_ratio <= 1.0 + 1e-9 and result.joint_limit_margin >= 0.0
    assert max(result.error_max["x"], result.error_max["y"]) < 0.25


@pytest.mark.parametrize("direction", [(1, 0, 0), (-1, 0, 0), (0, 1, 0), (0, -1, 0), (0, 0, 3)])
def test_it_crawls_when_slow_and_trots_when_fast(go2, direction):
    loop = Loop(go2, ideal=True)
    loop.run(4.0, Command(*np.multiply(direction, 0.15)))
    assert loop.true("contacts", 2.0).sum(axis=1).min() == 3
    loop.run(3.0, Command(*np.multiply(direction, 0.8)))
    contacts = loop.true("contacts", 1.5)
    assert (contacts[:, 0] == contacts[:, 3]).all() and (contacts[:, 1] == contacts[:, 2]).all()
    assert (contacts.sum(axis=1) == 2).mean() > 0.6 and contacts.sum(axis=1).min() == 2


def test_at_zero_command_it_squares_its_feet_and_can_still_pose(go2):
    loop = Loop(go2, ideal=True)
    loop.run(1.37, Command(0.9, 0.3, 0.8))
    assert loop.run(2.5)[-1].state == "standing"
    square = go2.foot_positions(go2.stand_angles)
    assert go2.foot_positions(loop.truths[-1].joint_positions) == pytest.approx(square, abs=0.02)
    feet = loop.truths[-1].feet
    result = loop.run(1.5, Command(height=0.27, roll=0.15, pitch=-0.1))[-1]
    assert result.pose[2:5] == pytest.approx([0.27, 0.15, -0.1], abs=1e-3)
    assert loop.true("feet", 1.5) == pytest.approx(np.broadcast_to(feet, (150, 4, 3)), abs=1e-3)


def test_a_new_command_at_every_tick_moves_no_stance_foot(go2):
    loop, random = Loop(go2, ideal=True), np.random.default_rng(0)
    for _ in range(600):
        loop.run(0.01, Command(*random.uniform(-1, 1, 3) + (0.4, 0, 0)))
    feet = loop.true("feet")
    down = feet[:, :, 2] < go2.foot_radius + 2e-4
    slides = np.linalg.norm(np.diff(feet[:, :, :2], axis=0), axis=2)
    assert slides[down[1:] & down[:-1]].max() < 2e-3
    assert feet[-1, :, 0].mean() > 0.5
    loop.assert_sound()


@pytest.mark.parametrize("speed", SPEEDS)
def test_the_courses_commands_add_up_to_its_path_and_end_where_it_began(go2, speed):
    course, (top_speed, top_rate) = Course(speed, anatomy_of(go2)), SPEEDS[speed]
    place, yaw = 0j, 0.0
    for index in range(round(course.duration * 100)):
        command = course.command(index / 100)
        assert np.hypot(command.vx, command.vy) <= top_speed + 1e-6
        assert abs(command.yaw_rate) <= top_rate + 1e-6
        place += complex(command.vx, command.vy) * np.exp(1j * (yaw + command.yaw_rate / 200)) / 100
        yaw += command.yaw_rate / 100
        x, y, _, _, _, wanted_yaw = course.reference((index + 1) / 100)
        assert abs(place - complex(x, y)) + abs(yaw - wanted_yaw) < 1e-5
    assert abs(place) + abs(yaw) < 1e-5
