"""Walks each URDF round the courses with no configuration, and prints a Markdown table.

    python benchmarks/robots.py URDF...

A cell is the largest x or y error, and the yaw error (rad) for 95% of ticks.
"""

from __future__ import annotations

import sys
from pathlib import Path

from feelbert_ros import Config, Controller, Robot
from feelbert_ros.course.follower import course_for
from feelbert_ros.course.run import run_course
from feelbert_ros.course.score import Score, score
from feelbert_ros.plants.create import create_plant
from feelbert_ros.robot.robot import anatomy_of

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


if __name__ == "__main__":
    print(HEADER)
    for name in sys.argv[1:]:
        print(row(Path(name)), flush=True)
