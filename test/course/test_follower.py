"""The course as a path: its pace, its steering, and the verdict on a run."""

from dataclasses import replace

import numpy as np
import pytest

from feelbert_ros import Command, Config
from feelbert_ros.course.follower import LONGEST, course_for, seen_from
from feelbert_ros.course.log import Log
from feelbert_ros.course.score import score
from feelbert_ros.course.script import Course
from feelbert_ros.plants.ideal import IdealPlant
from feelbert_ros.robot.robot import anatomy_of
from feelbert_ros.settings.derive import resolve

RATE = 50.0
SLOW_ROBOT = {
    "max_forward_speed": 0.02,
    "max_backward_speed": 0.02,
    "max_sideways_speed": 0.01,
    "max_yaw_rate": 0.03,
}


def drive(course, gain=1.0, veer=0.0):
    """Commands and errors of a point that does `gain` of what it is told, and veers."""
    pose, commands, errors = np.zeros(6), [], []
    for index in range(round(course.duration * RATE)):
        command = course.steer(index / RATE, pose)
        turn = (gain * command.yaw_rate + veer * command.vx) / RATE
        step = gain * complex(command.vx, command.vy) * np.exp(1j * (pose[5] + turn / 2)) / RATE
        pose = pose + (step.real, step.imag, 0, 0, 0, turn)
        commands.append((command.vx, command.vy, command.yaw_rate))
        errors.append((pose - course.reference((index + 1) / RATE))[[0, 1, 5]])
    return np.array(commands), np.abs(errors).max(axis=0)


@pytest.mark.parametrize("settings", [{}, {"actuation": "impedance"}, {"max_yaw_rate": 0.7}])
def test_the_plan_keeps_to_the_limits_and_to_the_scripts_path(go2, settings):
    config, anatomy = Config(rate=RATE, **settings), anatomy_of(go2)
    limits, course = resolve(config, anatomy), course_for("fast", anatomy, config)
    commands, errors = drive(course)
    assert errors.max() < 1e-3
    most = (limits.max_forward_speed, limits.max_sideways_speed, limits.max_yaw_rate)
    assert (np.abs(commands).max(axis=0) < 0.85 * np.array(most)).all()
    speeds = np.hypot(*commands[:, :2].T)
    assert np.abs(np.diff(speeds)).max() * RATE < limits.max_acceleration

    script = Course("fast", anatomy)
    drawn, walked = (
        np.array([each.reference(t) for t in np.linspace(0.0, each.duration, count)])
        for each, count in ((script, 3000), (course, 100))
    )
    assert course.duration > script.duration
    assert np.abs(walked[:, None] - drawn).max(axis=2).min(axis=1).max() < 0.02


def test_steering_makes_up_for_a_robot_that_is_slow_and_veers(go2):
    config = Config(rate=RATE)
    followed, scripted = (course_for("slow", anatomy_of(go2), config, o) for o in (False, True))
    assert drive(followed, 0.9, 0.2)[1].max() < 0.1 < 0.4 < drive(scripted, 0.9, 0.2)[1].max()


def test_the_papers_preset_gets_the_script(go2):
    course = course_for("fast", anatomy_of(go2), Config.paper())
    assert course.steer(9.0, np.ones(6)) == Course("fast", anatomy_of(go2)).command(9.0)


def test_a_slow_robot_gets_a_smaller_course_that_ends_in_time(go2):
    course = course_for("slow", anatomy_of(go2), Config(rate=RATE, **SLOW_ROBOT))
    assert 0.8 * LONGEST < course.duration <= LONGEST and course.extent < 0.2
    assert drive(course)[1].max() < 1e-3
    assert course.reference(course.duration)[[0, 1, 5]] == pytest.approx(np.zeros(3), abs=1e-9)


def test_odometry_is_seen_from_where_the_course_began():
    origin = np.array([1.0, 2.0, 0.3, 0.0, 0.0, np.pi / 2])
    pose = np.array([1.0, 5.0, 0.3, 0.1, 0.2, 4.5 * np.pi + 0.25])
    assert seen_from(origin, pose) == pytest.approx([3.0, 0.0, 0.3, 0.1, 0.2, 0.25])


@pytest.mark.parametrize(
    ("off", "extent", "verdict"),
    [
        ((0.3, 0.3, 0, 0, 0, 0.3), 1.0, "followed"),
        ((0.0, -0.6, 0, 0, 0, 0.0), 1.0, "lost"),
        ((0.0, 0.0, 0, 0, 0, 3.0), 1.0, "lost"),
        ((0.3, 0.0, 0, 0, 0, 0.0), 0.2, "lost"),
    ],
)
def test_the_verdict_is_on_the_true_pose(go2, off, extent, verdict):
    truth, log = IdealPlant(go2, Config()).truth(), Log(extent)
    for tick in range(50):
        log.add(
            tick / 100,
            Command(),
            truth.pose,
            replace(truth, pose=truth.pose + np.multiply(off, tick / 49)),
        )
    result = score(log, anatomy_of(go2))
    assert (result.verdict, result.failed) == (verdict, verdict == "lost")
    assert ("LOST" in result.table()) == result.failed
    assert ("shrunk to 20%" in result.table()) == (extent < 1.0)
