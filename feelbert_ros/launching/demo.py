"""The demo: simulator, controller and course as three processes, in a ROS domain of their own."""

from __future__ import annotations

import argparse
import contextlib
import importlib.util
import logging
import signal
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from feelbert_ros.common.interrupts import interrupted_by
from feelbert_ros.control.controller import Controller
from feelbert_ros.core.act.motors.registry import MOTOR_KINDS
from feelbert_ros.launching.sandbox import Processes, node_command, own_domain
from feelbert_ros.nodes.main import NO_ROS, use_wheels_index
from feelbert_ros.plants.create import PLANTS
from feelbert_ros.robot.robot import Robot
from feelbert_ros.settings.config import Config

if TYPE_CHECKING:
    from feelbert_ros.viewer.spectator import Spectator

ROLES = ("simulator", "controller", "course")


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    if importlib.util.find_spec("rclpy") is None:
        print(f"demo: {NO_ROS}", file=sys.stderr)
        return 2
    logging.basicConfig(format="%(message)s")
    try:
        with interrupted_by(signal.SIGINT, signal.SIGTERM):
            return _run(options)
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        return 130
    except (ValueError, OSError) as error:
        print(f"demo: {error}", file=sys.stderr)
        return 2


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="scripts/demo", description="Walk a Go2 round the paper's course, through ROS 2 nodes."
    )
    add = parser.add_argument
    add("--speed", choices=("slow", "fast"), default="fast", help="default: fast")
    add("--preset", choices=("default", "paper"), default="default", help="ours, or the paper's")
    add("--plant", choices=PLANTS, help="default: mujoco, or ideal for the paper's")
    add("--actuation", choices=tuple(MOTOR_KINDS), help="default: the best for that plant")
    add("--open-loop", action="store_true", help="send the paper's script, and correct nothing")
    add("--report", metavar="DIR", default="report", help="where the plots go; default: report")
    return parser


def _run(options: argparse.Namespace) -> int:
    from feelbert_ros.viewer.server import address_of, serve
    from feelbert_ros.viewer.spectator import Spectator

    plant = options.plant or ("ideal" if options.preset == "paper" else "mujoco")
    best = "impedance" if plant != "ideal" and options.preset == "default" else "velocity"
    actuation = options.actuation or best
    shared = {"preset": options.preset, "actuation": actuation}
    robot, config = Robot.go2(), Config(**shared)
    course = {"speed": options.speed, "open_loop": options.open_loop, "report": options.report}
    parameters = {
        "simulator": {**shared, "plant": plant, "sensors": False},
        "controller": {**shared, "use_sim_time": True},
        "course": {**shared, **course},
    }
    use_wheels_index()
    with contextlib.ExitStack() as stack:
        server = stack.enter_context(serve())
        spectator = Spectator(server, robot, config, options.speed, options.open_loop)
        print(f"Watch it at {address_of(server)}", flush=True)
        Controller(robot, config)  # if the tick is not compiled, that is said here, in sight
        domain = stack.enter_context(own_domain())
        logs = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        processes = stack.enter_context(Processes())
        print(
            f"The {options.speed} course: {options.preset} preset, {plant} plant, {actuation} "
            f"actuation. ROS domain {domain}, on localhost only.",
            flush=True,
        )
        children = {}
        for role in ROLES:
            command = node_command(role, parameters[role], "--log-level", "error")
            with (logs / role).open("wb") as output:
                children[role] = processes.start(command, output)
        ended = _watch(children, spectator)
        print((logs / ended).read_text(errors="replace"), end="")
        status = children[ended].returncode
        if ended == "course" and status >= 0:
            return status
        print(f"demo: feelbert_{ended} ended early, with status {status}", file=sys.stderr)
        return 2


def _watch(children: dict[str, subprocess.Popen[bytes]], spectator: Spectator) -> str:
    """Show the run until one of its nodes ends, and name that node."""
    from feelbert_ros.launching.watcher import ProgressBar, Watcher

    with Watcher() as watcher, contextlib.closing(ProgressBar()) as bar:
        while True:
            watcher.refresh()
            if watcher.progress is not None:
                bar.show(watcher.progress)
            spectator.show(watcher.states, watcher.telemetry)
            for role, child in children.items():
                if child.poll() is not None:
                    return role


if __name__ == "__main__":
    sys.exit(main())
