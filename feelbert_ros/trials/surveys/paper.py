"""How far the paper preset's errors spread when only the size of the course changes."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from feelbert_ros.control.controller import Controller
from feelbert_ros.course.run import run_course
from feelbert_ros.course.score import Score, score
from feelbert_ros.course.script import SPEEDS, Course
from feelbert_ros.plants.ideal import IdealPlant
from feelbert_ros.robot.robot import Robot, anatomy_of
from feelbert_ros.settings.config import Config

COURSES = 30


def figures(result: Score) -> dict[str, float]:
    most, usual = result.error_max, result.error_p95
    return {
        "x, y, 95%": max(usual["x"], usual["y"]),
        "x, y, largest": max(most["x"], most["y"]),
        "z, largest": most["z"],
        "tilt, largest": max(most["roll"], most["pitch"]),
    }


def table() -> Iterator[str]:
    robot, config = Robot.go2(), Config.paper()
    anatomy = anatomy_of(robot)
    corners = np.random.default_rng(0).uniform((0.8, 0.55), (1.2, 0.85), (COURSES, 2))
    for speed in SPEEDS:
        results = []
        for front, left in corners:
            course = Course(speed, anatomy, corner=(front, left))
            plant = IdealPlant(robot, config)
            results.append(
                score(run_course(course, Controller(robot, config), plant, 100), anatomy)
            )
        yield f"{speed}: {sum(result.fallen for result in results)} falls in {COURSES} courses"
        for name in figures(results[0]):
            least, median, most = np.percentile([figures(r)[name] for r in results], (0, 50, 100))
            yield f"  {name:<15} least {least:.3f}, median {median:.3f}, most {most:.3f}"
