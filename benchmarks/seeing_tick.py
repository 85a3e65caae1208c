"""The time of a tick that sees, over house stairs, and of `Controller.see`."""

from __future__ import annotations

import time
from functools import partial

import numpy as np

from feelbert_ros import Command, Config, Controller, Robot
from feelbert_ros.bench import machine, ticks
from feelbert_ros.bench.report import take_turns
from feelbert_ros.control.controller import engine_of
from feelbert_ros.plants.conditions import Conditions
from feelbert_ros.plants.eyes import Cloud
from feelbert_ros.plants.plant import Sensors
from feelbert_ros.trials.measures import Rig
from feelbert_ros.trials.sight.grounds import house_stairs
from feelbert_ros.trials.sight.passage import Walker

RUNS, DENSE = 4, 30_000

Moment = tuple[Command, Sensors, Cloud | None, bool]  # and whether the steps were guided


def record(rig: Rig) -> list[Moment]:
    walker, moments = Walker.drawn(house_stairs, rig), []
    outlook, eye = engine_of(walker.controller).memory["outlook"], walker.eye
    assert eye is not None
    while (truth := walker.plant.truth()).pose[0] < walker.obstacle.end and not truth.fallen:
        command = Command(walker.obstacle.speed, 0.0, -1.5 * truth.pose[5])
        sensors, cloud = walker.plant.sense(), eye.look()
        walker.plant.advance(ticks.timed_step(walker.controller, command, sensors)[0])
        if cloud is not None:
            timed_see(walker.controller, cloud)
        moments.append((command, sensors, cloud, bool(outlook["guides"])))
        if walker.plant.time > 20.0:
            break
    return moments


def timed_see(controller: Controller, cloud: Cloud) -> float:
    start = time.perf_counter_ns()
    controller.see(cloud.points, origin=cloud.origin, age=cloud.age)
    return (time.perf_counter_ns() - start) / 1e3


def main() -> None:
    robot, config = Robot.go2(), Config(actuation="impedance")
    runs = [record(Rig(robot, config, Conditions(flaws=n), eye="camera")) for n in range(RUNS)]
    clouds: list[float] = []

    def replay(controller: Controller, moment: Moment) -> float:
        taken = ticks.timed_step(controller, *moment[:2])[1]
        if moment[2] is not None:
            clouds.append(timed_see(controller, moment[2]))
        return taken

    controllers = [Controller(robot, config) for _ in runs]
    jobs = [partial(replay, c, m) for c, run in zip(controllers, runs, strict=True) for m in run]
    last = next(cloud for _, _, cloud, _ in reversed(runs[-1]) if cloud is not None)
    dense = last._replace(points=np.resize(last.points, (DENSE, 3)))
    with machine.undisturbed():
        times, solves = take_turns(jobs, [ticks.time_solve] * len(jobs))
        large = [timed_see(controllers[-1], dense) for _ in range(100)]
    guided = np.array([moment[3] for run in runs for moment in run])
    rows = {
        "tick": times,
        "tick, while guided": times[guided],
        "18×18 solve": solves,
        f"see, {len(last.points):,} points": clouds,
        f"see, {DENSE:,} points": large,
    }
    print(f"{machine.processor()}\n{'µs':<22}{'median':>10}{'99%':>10}")
    for name, row in rows.items():
        print(f"{name:<22}{np.median(row):>10.1f}{np.percentile(row, 99):>10.1f}")
    print(f"A guided tick is {np.median(times[guided]) / np.median(solves):.2f} × the solve.")


if __name__ == "__main__":
    main()
