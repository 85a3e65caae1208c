"""House stairs and a drop in Gazebo, through the nodes, with a lidar like a Go2's.

    python benchmarks/sight.py [--urdf F] [--config F] [--runs N] [--sight KIND] [--only GROUND]

The sizes are for a Go2. Another robot gets them in proportion to its legs, and a speed in
proportion to their square root. Each run has a robot with other flaws, and another run-up. The
robot is steered along the middle as an operator would, by where it truly is.

Stairs are passed at 70% of the command, from the first riser to the last. A drop is passed by
standing within 1 m of it, with all four feet on top, and with the command still on.
"""

from __future__ import annotations

import argparse
import math
import signal
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import rclpy
from diagnostic_msgs.msg import DiagnosticArray
from geometry_msgs.msg import Twist
from rclpy.signals import SignalHandlerOptions
from std_msgs.msg import Float64MultiArray

from feelbert_ros import Config, Robot
from feelbert_ros.common.interrupts import interrupted_by
from feelbert_ros.launching.sandbox import Processes, node_command, own_domain
from feelbert_ros.nodes.shared.topics import TRUTH, Mailbox, best_effort
from feelbert_ros.nodes.shared.wire import TrueState
from feelbert_ros.plants.conditions import FRICTION, Conditions, Scene, Terrain
from feelbert_ros.plants.gazebo import sdf
from feelbert_ros.plants.gazebo.world import World
from feelbert_ros.plants.plant import Truth
from feelbert_ros.robot.robot import anatomy_of
from feelbert_ros.trials.ground import along_x
from feelbert_ros.trials.size import Size

RISE, TREAD, NOSING, STEPS, DROP, NEAR = 0.18, 0.27, 0.025, 5, 0.6, 1.0  # m
SPEED, SHARE = 0.8, 0.7  # m/s, and of that
LOOK = 1.5  # s for which the robot stands before it is sent off
STILL = 3.0  # s without headway, after which it has stopped
LONGEST = 40.0  # s, simulated
PATIENCE = 120.0  # s without a step of the simulator


@dataclass
class Run:
    times: list[float]
    truths: list[Truth]
    said: dict[str, float]  # how far past the first edge each warning, or a halt, was first heard

    @property
    def fell(self) -> bool:
        return any(truth.fallen for truth in self.truths)

    def speed(self, start: float, end: float) -> float:
        """NaN if it never got that far."""
        way = np.maximum.accumulate([truth.pose[0] for truth in self.truths])
        first, last = np.interp((start, end), way, self.times, right=math.nan)
        return (end - start) / (last - first)


class Trial:
    def __init__(self, options: argparse.Namespace, seed: int) -> None:
        config = Config() if options.config is None else Config.from_yaml(options.config)
        robot = Robot.go2() if options.urdf is None else Robot.from_urdf(options.urdf, config)
        self._options, self._seed, self._size = options, seed, Size.of(anatomy_of(robot, config))
        self._start = self._size.length * np.random.default_rng(seed).uniform(1.6, 2.0)
        self._speed = SPEED * self._size.speed

    def stairs(self) -> tuple[bool, str, Run]:
        scale, start = self._size.length, self._start
        tread = TREAD * scale
        terrain = replace(Terrain.stairs(RISE * scale, tread, start, STEPS), nosing=NOSING * scale)
        end = start + (2 * STEPS + 1) * tread
        run = self._walk(terrain, 0.0, lambda truth: truth.pose[0] > end + 0.8 * scale)
        reached, middle = run.truths[-1].pose[0], 0.5 * (start + end)
        if run.fell or reached < end + 0.8 * scale:
            where = f"{reached - start:.2f} m of {end - start:.2f} past the first riser"
            roll, pitch = run.truths[-1].pose[3:5]
            tilt = f"at a roll of {roll:.2f} and a pitch of {pitch:.2f} rad"
            return False, f"{'FELL' if run.fell else 'STALLED'} {where}, {tilt}", run
        spans = ((start, end), (start, middle), (middle, end))
        whole, up, down = (run.speed(*span) / self._speed for span in spans)
        words = f"crossed at {whole:.0%} of {self._speed:.2f} m/s (up {up:.0%}, down {down:.0%})"
        return whole >= SHARE, words, run

    def drop(self) -> tuple[bool, str, Run]:
        scale, edge = self._size.length, self._start
        height = DROP * scale
        run = self._walk(
            Terrain.drop(height, edge), height, lambda truth: truth.pose[0] > edge + scale
        )
        last = run.truths[-1]
        if run.fell or last.feet[:, 2].min() < -0.2 * height:
            return False, "WENT OVER" if last.pose[0] > edge - 0.5 * scale else "FELL", run
        short, toes = edge - last.pose[0], edge - last.feet[:, 0].max()
        words = f"stopped {short:.2f} m before it, and its front feet {toes:.2f} m"
        return short <= NEAR * scale, words, run

    def _walk(self, terrain: Terrain, height: float, done: Callable[[Truth], bool]) -> Run:
        options, world = self._options, World(Scene(), 0.002)
        world.add_terrain(Conditions(terrain=terrain), FRICTION)
        shared: dict[str, Any] = {"actuation": "impedance"}
        shared |= {} if options.urdf is None else {"urdf": str(options.urdf)}
        file = () if options.config is None else ("--params-file", str(options.config))
        with tempfile.TemporaryDirectory() as folder, own_domain(), Processes() as processes:
            simulator = {
                "plant": "gazebo",
                "world": str(sdf.write(world.root, Path(folder) / "ground.sdf")),
                "spawn": [0.0, 0.0, height, 0.0],
                "sight": options.sight,
                "real_time_factor": 2.0,
                **({} if options.sound else {"flawed": self._seed}),
            }
            controller = {"use_sim_time": True, "command_timeout": 0.0}
            children = [
                processes.start(
                    node_command(role, shared | own, *file, "--log-level", "error"), sys.stderr
                )
                for role, own in (("simulator", simulator), ("controller", controller))
            ]
            rclpy.init(args=[], signal_handler_options=SignalHandlerOptions.NO)
            node = rclpy.create_node("operator")
            try:
                return self._drive(node, done, lambda: all(c.poll() is None for c in children))
            finally:
                node.destroy_node()
                rclpy.shutdown()

    def _drive(self, node: Any, done: Callable[[Truth], bool], alive: Callable[[], bool]) -> Run:
        cmd_vel, run = node.create_publisher(Twist, "cmd_vel", 10), Run([], [], {})
        statuses = Mailbox(node, DiagnosticArray, "/diagnostics", 100)
        unit, best, moved = self._size.speed, 0.0, 0.0
        for now, truth in _truths(node, alive):
            for status in (status for message in statuses.take() for status in message.status):
                values = {each.key: each.value for each in status.values}
                halted = [status.message] * (values["state"] == "halted")
                for text in (*values["warnings"].splitlines(), *halted):
                    run.said.setdefault(text, truth.pose[0] - self._start)
            if now < LOOK or truth.pose[0] > best + 0.05 * self._size.length:
                best, moved = truth.pose[0], now
            if now < LOOK:
                continue
            run.times.append(now)
            run.truths.append(truth)
            if truth.fallen or done(truth) or now - moved > STILL * unit or now > LONGEST * unit:
                break
            command, message = along_x(truth, self._speed), Twist()
            message.linear.x, message.linear.y = command.vx, command.vy
            message.angular.z = command.yaw_rate
            cmd_vel.publish(message)
        return run


def _truths(node: Any, alive: Callable[[], bool]) -> Iterator[tuple[float, Truth]]:
    """With the simulated time since the controller took the robot over."""
    mailbox, heard = Mailbox(node, Float64MultiArray, TRUTH, best_effort(1)), time.monotonic()
    while alive() and time.monotonic() - heard < PATIENCE:
        time.sleep(0.05)
        for state in (TrueState.unpack(message.data) for message in mailbox.take()):
            if state.tick:
                heard = time.monotonic()
                yield state.tick / state.rate, state.truth
    sys.exit("a node has ended, or does not answer")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--urdf", type=Path, metavar="F", help="default: the Go2")
    parser.add_argument("--config", type=Path, metavar="F", help="a YAML file of settings")
    parser.add_argument("--runs", type=int, default=8, help="of each ground; default: 8")
    parser.add_argument("--seed", type=int, default=0, help="of the first run")
    parser.add_argument("--sight", choices=("lidar", "camera", "none"), default="lidar")
    parser.add_argument("--only", choices=("stairs", "drop"))
    parser.add_argument("--sound", action="store_true", help="give the robot itself no flaws")
    options = parser.parse_args()

    failures = 0
    for ground in [options.only] if options.only else ["stairs", "drop"]:
        passes = 0
        for seed in range(options.seed, options.seed + options.runs):
            passed, words, run = getattr(Trial(options, seed), ground)()
            passes += passed
            print(f"{ground}, seed {seed}: {words}")
            for text, place in run.said.items():
                print(f"    at {place:+.1f} m: {text}")
            sys.stdout.flush()
        print(f"{ground}: {passes} of {options.runs} passed")
        failures += options.runs - passes
    return int(failures > 0)


if __name__ == "__main__":
    try:
        with interrupted_by(signal.SIGINT, signal.SIGTERM):
            sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
