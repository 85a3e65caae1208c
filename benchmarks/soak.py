"""One simulated hour of random commands in MuJoCo: does memory or the tick time grow?

    python benchmarks/soak.py [velocity|impedance]

Exits with 1 on a fall or on growth.
"""

from __future__ import annotations

import resource
import sys

import numpy as np

from feelbert_ros import Command, Config, Controller, Robot
from feelbert_ros.bench.ticks import time_solve, timed_step
from feelbert_ros.plants.create import create_plant

PARTS, PART_TICKS = 6, 60_000
COMMAND_TICKS = 150
MEMORY_GROWTH, TIME_GROWTH = 1.0, 1.25  # MB, and a ratio


def random_command(random: np.random.Generator, height: float) -> Command:
    """Each part is zero half the time. Some speeds are beyond the limits."""
    values = random.uniform(-1, 1, 6) * (2.0, 1.2, 3.0, 0.05, 0.2, 0.2) * (random.random(6) < 0.5)
    vx, vy, yaw_rate, rise, roll, pitch = values.tolist()
    return Command(vx, vy, yaw_rate, height + rise, roll, pitch)


def main(actuation: str = "impedance") -> int:
    robot, config, random = Robot.go2(), Config(actuation=actuation), np.random.default_rng(0)
    controller, plant = Controller(robot, config), create_plant("mujoco", robot, config)
    times, solves, memory, pace = np.ones(PART_TICKS), np.ones(PART_TICKS), [], []
    print(f"{'minutes':>8}{'median tick (µs)':>18}{'over the solve':>16}{'peak memory (MB)':>18}")
    for part in range(PARTS):
        for index in range(PART_TICKS):
            if index % COMMAND_TICKS == 0:
                command = random_command(random, robot.stand_height)
                if plant.truth().fallen:
                    print(f"It fell, {(part * PART_TICKS + index) / config.rate:.0f} s in.")
                    return 1
            result, times[index] = timed_step(controller, command, plant.sense())
            solves[index] = time_solve()  # the machine's own pace varies
            plant.advance(result)
        median = float(np.median(times))
        pace.append(median / float(np.median(solves)))
        memory.append(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)
        print(
            f"{10 * (part + 1):>8}{median:>18.1f}{pace[-1]:>16.2f}{memory[-1]:>18.1f}", flush=True
        )
    half = PARTS // 2
    slower = min(pace[half:]) > TIME_GROWTH * min(pace[:half])
    grown = slower or memory[-1] - memory[0] > MEMORY_GROWTH
    print("Something grew." if grown else "No fall, and no growth.")
    return int(grown)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
