"""Each URDF on the courses with no configuration, as a Markdown table.

A cell is the largest x or y error, and the yaw error (rad) for 95% of ticks.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path

from feelbert_ros.control.controller import Controller
from feelbert_ros.course.follower import course_for
from feelbert_ros.course.run import run_course
from feelbert_ros.course.score import Score, score
from feelbert_ros.plants.create import create_plant
from feelbert_ros.robot.robot import Robot, anatomy_of
from feelbert_ros.settings.config import Config
from feelbert_ros.trials.workers import Workers

HEADER = """\
| Robot | Mass (kg) | Leg (m) | Ideal, slow | Impedance, slow | Impedance, fast | Velocity, slow | Velocity, fast |
|---|---|---|---|---|---|---|---|"""  # noqa: E501


def walk(robot: Robot, plant: str, actuation: str, speed: str) -> Score:
    config, anatomy = Config(actuation=actuation), anatomy_of(robot)
    controller, course = Controller(robot, config), course_for(speed, anatomy, config)
    log = run_course(course, controller, create_plant(plant, robot, config), config.rate)
    return score(log, anatomy)


def cell(result: Score) -> str:
    if result.fallen:
        return "falls"
    way = max(result.error_max["x"], result.error_max["y"])
    return f"{'' if result.on_path else 'lost: '}{way:.2f} m, {result.error_p95['yaw']:.2f}"


def row(path: Path) -> str:
    robot = Robot.from_urdf(path)
    anatomy, ideal = anatomy_of(robot), walk(robot, "ideal", "velocity", "slow")
    within = ideal.joint_speed_ratio <= 1.0 + 1e-9 and ideal.joint_limit_margin >= 0.0
    cells = [anatomy.name, f"{anatomy.whole.mass:.1f}", f"{anatomy.leg_length:.2f}"]
    cells.append("falls" if ideal.fallen else "within limits" if within else "past a limit")
    for actuation in ("impedance", "velocity"):
        for speed in ("slow", "fast"):
            cells.append(cell(walk(robot, "mujoco", actuation, speed)))
    return f"| {' | '.join(cells)} |"


def table(paths: Sequence[Path], workers: Workers) -> Iterator[str]:
    for path in paths:
        Robot.from_urdf(path)  # a bad one is refused before anything is printed
    yield HEADER
    yield from workers.map(row, paths)
