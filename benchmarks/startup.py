"""The time from a new process to its first tick, cold and warm, and the tick without numba.

python benchmarks/startup.py
"""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import time

import numpy as np

from feelbert_ros import Config, Robot
from feelbert_ros.bench.ticks import walk_courses

FIRST_TICK = """
import time
from feelbert_ros import Command, Controller, Robot
robot = Robot.go2()
Controller(robot).step(Command(), robot.stand_angles, None)
print(time.time())
"""


def first_tick(cache: str) -> float:
    environment, start = os.environ | {"NUMBA_CACHE_DIR": cache}, time.time()
    ticked = subprocess.check_output([sys.executable, "-c", FIRST_TICK], env=environment)
    return float(ticked) - start


def main() -> None:
    with tempfile.TemporaryDirectory() as cache:
        print(f"Cold cache: {first_tick(cache):.1f} s")
        print(f"Warm cache: {np.median([first_tick(cache) for _ in range(5)]):.2f} s")
    os.environ["NUMBA_DISABLE_JIT"] = "1"
    [run] = walk_courses(Robot.go2(), Config(actuation="impedance"), "mujoco", 1)
    print(f"Median tick without numba: {np.median([t.microseconds for t in run]) / 1e3:.2f} ms")


if __name__ == "__main__":
    main()
