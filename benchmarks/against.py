"""`Controller.step` here and in another checkout, side by side on the same inputs.

git worktree add ../before bf61a40
python benchmarks/against.py ../before    # --python P, if that one needs other packages
"""

from __future__ import annotations

import argparse
import os
import pickle
import subprocess
import sys
from dataclasses import astuple
from pathlib import Path
from typing import Any

import numpy as np

from feelbert_ros import Config, Robot
from feelbert_ros.bench.ticks import walk_courses

TURN = 200  # ticks that one takes before the other does
SETTINGS = {
    "impedance": {"actuation": "impedance"},
    "velocity": {"actuation": "velocity"},
    "position": {"actuation": "position"},
    "effort": {"actuation": "effort", "rate": 250.0},
}

# It uses the public API alone, so it runs on any release.
WORKER = """
import pickle, sys, time
import numpy as np
from feelbert_ros import Command, Config, Controller, Imu, Robot
while sys.stdin.buffer.peek(1):
    settings, ticks = pickle.load(sys.stdin.buffer)
    if settings is not None:
        step = Controller(Robot.go2(), Config(**settings)).step
    times, results = [], []
    for command, angles, contacts, rates, imu in ticks:
        command, imu = Command(*command), imu and Imu(*imu)
        start = time.perf_counter_ns()
        result = step(command, angles, contacts, joint_velocities=rates, imu=imu)
        times.append(time.perf_counter_ns() - start)
        results.append(result)
    numbers = [np.hstack([r.position, r.velocity, r.effort, r.pose, r.twist]) for r in results]
    pickle.dump((times, numbers), sys.stdout.buffer)
    sys.stdout.flush()
"""


def start(python: str, checkout: Path) -> subprocess.Popen[bytes]:
    pipe = subprocess.PIPE
    return subprocess.Popen([python, "-c", WORKER], cwd=checkout, stdin=pipe, stdout=pipe)


def ask(worker: Any, settings: dict[str, Any] | None, ticks: list[Any]) -> Any:
    pickle.dump((settings, ticks), worker.stdin)
    worker.stdin.flush()
    return pickle.load(worker.stdout)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("other", type=Path, help="the other checkout")
    parser.add_argument("--python", default=sys.executable, help="that runs the other")
    options = parser.parse_args()
    if not (options.other / "feelbert_ros" / "__init__.py").exists():
        parser.error(f"{options.other} is not a checkout of this project")
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    print(f"{'Median, µs':<12}{'here':>8}{'other':>8}{'ratio':>8}  largest difference")
    ours = Path(__file__).parents[1]
    with start(sys.executable, ours) as here, start(options.python, options.other) as other:
        for name, settings in SETTINGS.items():
            compare(name, settings, (here, other))


def compare(name: str, settings: dict[str, Any], workers: tuple[Any, Any]) -> None:
    [run] = walk_courses(Robot.go2(), Config(**settings), "mujoco", 1)
    ticks = [(astuple(tick.command), *astuple(tick.sensors)) for tick in run]
    times, difference = ([], []), 0.0
    for first in [*range(0, len(ticks), TURN)] * 3:
        turn = ticks[first : first + TURN]
        answers = [ask(worker, None if first else settings, turn) for worker in workers]
        for kept, (taken, _) in zip(times, answers, strict=True):
            kept += taken
        difference = max(difference, np.abs(np.subtract(answers[0][1], answers[1][1])).max())
    ours, theirs = np.median(times, axis=1) / 1e3
    print(f"{name:<12}{ours:8.2f}{theirs:8.2f}{ours / theirs:8.2f}  {difference:.0e}", flush=True)


if __name__ == "__main__":
    main()
