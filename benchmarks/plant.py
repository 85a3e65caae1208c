"""How quickly rides go on one core, and the share of that time which is MuJoCo's own steps.

python benchmarks/plant.py
"""

from __future__ import annotations

import time
from typing import Any
from unittest import mock

import mujoco

from feelbert_ros import Config, Robot
from feelbert_ros.trials.rides.outfit import Subject
from feelbert_ros.trials.rides.promises import PROMISES
from feelbert_ros.trials.rides.ride import ride

RIDES = 12


def measure(subject: Subject, seed: int) -> tuple[float, float, float]:
    """Simulated seconds, those that they took, and MuJoCo's. An equal ride times its steps."""
    inside, step, clock = 0.0, mujoco.mj_step, time.perf_counter

    def timed_step(model: Any, data: Any) -> None:
        nonlocal inside
        start = clock()
        step(model, data)
        inside += clock() - start

    start = clock()
    simulated = ride(subject, seed).seconds
    taken = clock() - start
    with mock.patch.object(mujoco, "mj_step", timed_step):
        ride(subject, seed)
    return simulated, taken, inside


def main() -> None:
    print(f"{'Actuation':<12}{'times real time':>16}{'in mj_step':>12}")
    for actuation in PROMISES:
        subject = Subject(Robot.go2(), Config(actuation=actuation))
        rows = [measure(subject, seed) for seed in range(RIDES)]
        simulated, taken, inside = map(sum, zip(*rows, strict=True))
        print(f"{actuation:<12}{simulated / taken:>16.0f}{inside / taken:>12.0%}", flush=True)


if __name__ == "__main__":
    main()
