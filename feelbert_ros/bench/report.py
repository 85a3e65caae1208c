"""Runs the whole benchmark, and words its result."""

from __future__ import annotations

import platform
import time
from collections.abc import Callable, Sequence
from functools import partial
from importlib.util import find_spec
from typing import Any

import numpy as np

from feelbert_ros.bench import machine, ticks
from feelbert_ros.bench.network import Network
from feelbert_ros.common.arrays import Array
from feelbert_ros.control.controller import Controller, is_compiled
from feelbert_ros.robot.robot import Robot, anatomy_of
from feelbert_ros.settings.config import Config

ROUNDS = 40
BREATHER = 0.02  # s: Linux throttles a real-time task that never sleeps

Job = Callable[[], float]  # does one thing, and returns the microseconds that it took


def _mpc_jobs(robot: Robot, config: Config, run: list[ticks.Tick]) -> list[Job]:
    if not find_spec("osqp"):
        return []
    from feelbert_ros.bench.mpc import ConvexMpc, horizons

    mpc = ConvexMpc(anatomy_of(robot, config))

    def solve(horizon: Sequence[ticks.Tick]) -> float:
        return mpc.solve(horizon)[1]

    return [partial(solve, horizon) for horizon in horizons(run, config.rate)]


def take_turns(*series: Sequence[Job]) -> list[Array]:
    """Time each series in order, a slice at a time, so that a machine's drift hits all alike."""
    times: list[list[float]] = [[] for _ in series]
    for turn in range(1, ROUNDS + 1):
        time.sleep(BREATHER)
        for jobs, taken in zip(series, times, strict=True):
            taken += [job() for job in jobs[len(taken) : len(jobs) * turn // ROUNDS]]
    return [np.array(taken) for taken in times]


def measure(robot: Robot, config: Config, least: int) -> tuple[dict[str, Any], dict[str, Array]]:
    """The figures, in microseconds, and the tick times by the number of feet down."""
    plant = "mujoco" if find_spec("mujoco") else "ideal"
    runs = ticks.walk_courses(robot, config, plant, least)
    controllers = [Controller(robot, config) for _ in runs]
    replays = [
        partial(ticks.replay, controller, tick)
        for controller, run in zip(controllers, runs, strict=True)
        for tick in run
    ]
    network, mpc_jobs = Network(), _mpc_jobs(robot, config, runs[0])
    baselines = [ticks.time_solve] * len(replays), [network.run] * len(replays), mpc_jobs
    with machine.undisturbed() as (pinned, real_time):
        times, solves, inferences, mpc = take_turns(replays, *baselines)
    down = np.array([tick.truth.contacts.sum() for run in runs for tick in run])
    groups = {"all": times} | {f"{count} down": times[down == count] for count in np.unique(down)}
    figures = {
        "processor": machine.processor(),
        "python": platform.python_version(),
        "compiled": is_compiled(controllers[0]),
        "pinned": pinned,
        "real_time": real_time,
        "plant": plant,
        "actuation": config.actuation,
        "period": 1e6 / config.rate,
        "ticks": {name: ticks.summarise(group) for name, group in groups.items()},
        "in_loop": ticks.summarise(np.array([tick.microseconds for run in runs for tick in run])),
        "solve": ticks.summarise(solves),
        "network": ticks.summarise(inferences),
        "network_runtime": network.runtime,
        "mpc": ticks.summarise(mpc) if len(mpc) else None,
    }
    return figures, groups


def describe(figures: dict[str, Any]) -> str:
    tick, mpc = figures["ticks"]["all"], figures["mpc"]
    rows = {f"tick, {name}": row for name, row in figures["ticks"].items()}
    rows |= {"tick, between simulator steps": figures["in_loop"], "18×18 solve": figures["solve"]}
    runtime = figures["network_runtime"]
    rows[f"network, on {runtime}"] = figures["network"]
    rows |= {"ten-step convex MPC": mpc} if mpc else {}
    yes = {True: "yes", False: "no"}
    lines = [
        f"{figures['processor']}, Python {figures['python']}; {figures['actuation']} actuation, "
        f"{figures['plant']} plant",
        f"Compiled: {yes[figures['compiled']]}. Pinned to a core: {yes[figures['pinned']]}. "
        f"Real-time priority: {yes[figures['real_time']]}.",
        "",
        f"{'µs':<30}{'count':>7}{'median':>10}{'99%':>10}{'99.9%':>10}{'largest':>10}",
    ]
    for name, row in rows.items():
        times = "".join(f"{row[key]:>10.1f}" for key in ("median", "p99", "p99.9", "max"))
        lines.append(f"{name:<30}{row['count']:>7}{times}")
    return "\n".join(
        [
            *lines,
            "",
            f"The median tick is {tick['median'] / figures['solve']['median']:.2f} × the solve, "
            f"and its 99th percentile is {tick['p99'] / tick['median']:.2f} × the median.",
            f"It is {figures['network']['median'] / tick['median']:.1f} × faster than the network"
            + (", which onnx and onnxruntime would speed up." if runtime == "numpy" else "."),
            f"It is {mpc['median'] / tick['median']:.0f} × faster than the MPC."
            if mpc
            else "The MPC was not timed: it needs osqp.",
            f"Between simulator steps, 99.9% of ticks took under "
            f"{figures['in_loop']['p99.9'] / figures['period']:.2%} of the period.",
        ]
    )
