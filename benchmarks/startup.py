"""What a new process needs to reach its first tick, a rebuild, and the interpreted tick.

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
from feelbert_ros.compiler import build

FIRST_TICK = """
from feelbert_ros import Command, Controller, Robot
robot = Robot.go2()
Controller(robot).step(Command(), robot.stand_angles, None)
"""
REPORT = """
import time
[peak] = [line.split()[1] for line in open("/proc/self/status") if line.startswith("VmHWM")]
print(time.process_time(), 1.024e-3 * int(peak))
"""


def cost_of(code: str) -> list[float]:
    """CPU seconds and peak MB. Idle threads of numpy's BLAS would spin, and flatter the ratio."""
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    printed = subprocess.check_output([sys.executable, "-c", code + REPORT], env=environment)
    return [float(each) for each in printed.split()]


def main() -> None:
    turns = [[cost_of("import numpy"), cost_of(FIRST_TICK)] for _ in range(15)]
    (bare_time, bare_size), (our_time, our_size) = np.median(turns, axis=0)
    print(f"import numpy: {bare_time:.2f} s of CPU, {bare_size:.0f} MB")
    print(f"First tick: {our_time:.2f} s ({our_time / bare_time:.1f} times), {our_size:.0f} MB")
    with tempfile.TemporaryDirectory() as folder:
        start = time.monotonic()
        subprocess.run([sys.executable, build.__file__, "tick", folder], check=True)
        print(f"A rebuild: {time.monotonic() - start:.1f} s")
    os.environ["FEELBERT_INTERPRET"] = "1"
    [run] = walk_courses(Robot.go2(), Config(actuation="impedance"), "mujoco", 1)
    print(f"Median interpreted tick: {np.median([t.microseconds for t in run]) / 1e3:.2f} ms")


if __name__ == "__main__":
    main()
