"""The controller node's delay, CPU and missed ticks, beside those of a node that only echoes.

    python benchmarks/node.py [--rate HZ] [--seconds S] [--actuation KIND] [--points N]

The echo is a bare rclpy node with one subscription and one publisher: it sends each
`joint_states` back as `joint_commands`. The controller walks a Go2 in MuJoCo. It is also sent the
IMU, the contacts and `cmd_vel`, and all that it publishes has a reader. A second controller is
also sent clouds of a floor, 15 a second, by another process, and its map is read. The three take
turns of a second, each in a namespace of its own, and those that rest are stopped.

The delay is from just before a reading is published until its answer has been taken. A tick is
missed if that is longer than a period. It reads /proc, so it needs Linux.
"""

from __future__ import annotations

import argparse
import contextlib
import gc
import importlib.util
import os
import signal
import subprocess
import sys
import time
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import rclpy
from diagnostic_msgs.msg import DiagnosticArray
from geometry_msgs.msg import Twist
from nav_msgs.msg import Odometry
from sensor_msgs.msg import JointState
from std_msgs.msg import Float64MultiArray
from trajectory_msgs.msg import JointTrajectory
from visualization_msgs.msg import Marker

from feelbert_ros import Config, Robot
from feelbert_ros.common.share import share_path
from feelbert_ros.core.act.motors.registry import MOTOR_KINDS
from feelbert_ros.launching.sandbox import Processes, node_command, own_domain
from feelbert_ros.nodes.shared.cdr import JointColumns, read_joint_state
from feelbert_ros.nodes.shared.host import Host
from feelbert_ros.nodes.shared.topics import Mailbox
from feelbert_ros.nodes.shared.waiter import waiter_for
from feelbert_ros.nodes.simulator.sensors import SensorOutputs
from feelbert_ros.plants.create import create_plant
from feelbert_ros.plants.geared import Driven
from feelbert_ros.robot.robot import anatomy_of

TURN = 1.0  # s
SETTLE = 0.25  # s at the start of a turn, which are not counted
SPEED = 0.3  # m/s

ECHO = """
import rclpy
from rclpy.qos import qos_profile_sensor_data
from sensor_msgs.msg import JointState

rclpy.init()
node = rclpy.create_node("echo", namespace="echo")
commands = node.create_publisher(JointState, "joint_commands", 10)

def echo(message):
    message.header.stamp = node.get_clock().now().to_msg()
    commands.publish(message)

node.create_subscription(JointState, "joint_states", echo, qos_profile_sensor_data)
rclpy.spin(node)
"""

# A RealSense's layout, from the Go2's nose.
CAMERA = """
import sys, time
import numpy as np, rclpy
from rclpy.qos import qos_profile_sensor_data
from sensor_msgs.msg import PointCloud2
from feelbert_ros.clouds.message import packed

rclpy.init(args=[])
node = rclpy.create_node("camera", namespace="seeing")
topic = node.create_publisher(PointCloud2, "points", qos_profile_sensor_data)
count, chance = int(sys.argv[1]), np.random.default_rng(0)
rows = np.zeros((count, 4), "<f4")
down, across = chance.uniform(0.2, 1.2, count), chance.uniform(-0.75, 0.75, count)
reach = 0.35 / np.tan(down)
rows[:, :3] = np.transpose([reach * np.cos(across), reach * np.sin(across), np.full(count, -0.35)])
while True:
    topic.publish(packed(time.time_ns() - 50_000_000, "front_camera", rows))
    time.sleep(1 / 15 - time.monotonic() % (1 / 15))
"""
CONTROLLERS = ("controller", "seeing")


@dataclass
class Side:
    """One of the nodes, and what has been measured of it."""

    process: subprocess.Popen[bytes]
    sensors: Any
    answers: Any
    camera: subprocess.Popen[bytes] | None
    body: Body | None
    reading: Any
    delays: list[float] = field(default_factory=list)  # s; infinite without an answer
    cpu: float = 0.0  # s
    ends: list[str] = field(default_factory=list)  # its state after each turn

    def follow(self, answer: JointColumns) -> None:
        if self.body is not None:
            self.body.obey(answer)
            self.reading = self.body.plant.sense()

    def signal(self, number: int) -> None:
        for process in filter(None, (self.process, self.camera)):
            process.send_signal(number)

    def cpu_seconds(self) -> float:
        """Of all its threads, the middleware's too."""
        threads = Path(f"/proc/{self.process.pid}/task").glob("*/schedstat")
        return sum(int(path.read_text().split()[0]) for path in threads) / 1e9

    def megabytes(self) -> float:
        pages = int(Path(f"/proc/{self.process.pid}/statm").read_text().split()[1])
        return pages * os.sysconf("SC_PAGESIZE") / 1e6


class Body:
    """The Go2 in MuJoCo. A recording would be found out, and a halted controller maps nothing."""

    def __init__(self, node: Any, options: argparse.Namespace) -> None:
        config = Config(rate=options.rate, actuation=options.actuation)
        self.plant = create_plant("mujoco", Robot.go2(), config)
        self._gains = Mailbox(node, JointState, "joint_gains", 1)
        zeros, start = np.zeros(12), self.plant.truth()
        self._drive = Driven(zeros, start.joint_positions, zeros, zeros, zeros, start.pose)
        self._started = False

    def obey(self, answer: JointColumns) -> None:
        """For a tick. It is held in place until it is first told to walk."""
        for gains in map(read_joint_state, self._gains.take_bytes()):
            stiffness, damping = np.array([gains.position, gains.velocity])
            self._drive = replace(self._drive, stiffness=stiffness, damping=damping)
        self._started |= any(answer.velocity)
        if self._started:
            position, velocity, effort = np.array(answer[2:])
            self._drive = replace(self._drive, position=position, velocity=velocity, effort=effort)
            self.plant.advance(self._drive)


class Driver:
    """Stands for the robot."""

    def __init__(self, options: argparse.Namespace, processes: dict[str, Any]) -> None:
        rclpy.init(args=[])
        self._period, host, robot = 1.0 / options.rate, Host("driver"), Robot.go2()
        self.sides = {}
        for name in (*CONTROLLERS, "echo"):
            node = rclpy.create_node("robot", namespace=name)
            sensors = SensorOutputs(node, robot.joint_names, anatomy_of(robot), "")
            answers = Mailbox(node, JointState, "joint_commands", 100)
            camera = processes["camera"] if name == "seeing" else None
            body = Body(node, options)
            own = body if name in CONTROLLERS else None
            self.sides[name] = Side(
                processes[name], sensors, answers, camera, own, body.plant.sense()
            )
        self._waiter = waiter_for(host, *(side.answers for side in self.sides.values()))
        self._cmd_vel = host.node.create_publisher(Twist, "/cmd_vel", 10)
        self._walk = Twist()
        self._walk.linear.x = SPEED
        self._states = Mailbox(host.node, DiagnosticArray, "/diagnostics", 1000)
        self.maps = Mailbox(host.node, Marker, "/seeing/height_map", 3)
        for name in CONTROLLERS:
            for part in ("velocity", "position", "effort"):
                Mailbox(host.node, Float64MultiArray, f"/{name}/joint_{part}_commands", 1)
            Mailbox(host.node, JointTrajectory, f"/{name}/joint_trajectory", 1)
            Mailbox(host.node, Odometry, f"/{name}/odom", 1)
        if importlib.util.find_spec("tf2_msgs"):
            Mailbox(host.node, importlib.import_module("tf2_msgs.msg").TFMessage, "/tf", 1)

    def play(self, side: Side, seconds: float) -> list[float]:
        """Send a reading on each period, and return the delay of each one's answer."""
        delays, due = [], time.monotonic()
        for index in range(round(seconds / self._period)):
            if index % round(0.05 / self._period) == 0:
                self._cmd_vel.publish(self._walk)
            side.sensors.send_extras(0, side.reading)
            sent = time.time_ns()
            side.sensors.send_joints(sent, side.reading)
            due = max(due, time.monotonic() - 0.1 * self._period) + self._period
            delay = np.inf
            while (left := due - time.monotonic()) > 0.0:
                self._waiter.wait(left)
                for data in side.answers.take_bytes():
                    taken, answer = time.time_ns(), read_joint_state(data)
                    if answer.stamp >= sent and delay == np.inf:
                        delay = (taken - sent) / 1e9
                        side.follow(answer)
            delays.append(delay)
        return delays

    def take_turn(self, side: Side) -> None:
        side.signal(signal.SIGCONT)
        self.play(side, SETTLE)
        before = side.cpu_seconds()
        side.delays += self.play(side, TURN)
        side.cpu += side.cpu_seconds() - before
        side.signal(signal.SIGSTOP)
        side.answers.take_bytes()
        for message in list(self._states.take())[-1:]:
            side.ends.append(message.status[0].values[0].value)


def measure(options: argparse.Namespace, driver: Driver) -> None:
    for side in driver.sides.values():
        if not any(np.isfinite(driver.play(side, TURN)).any() for _ in range(60)):
            sys.exit("the nodes did not start")
        driver.play(side, TURN)
        side.signal(signal.SIGSTOP)
    gc.freeze()
    for _ in range(max(round(options.seconds / TURN), 1)):
        for side in driver.sides.values():
            driver.take_turn(side)


def describe(options: argparse.Namespace, driver: Driver) -> None:
    policy = "ordinary" if os.sched_getscheduler(0) == os.SCHED_OTHER else "real-time"
    tf = "on" if importlib.util.find_spec("tf2_msgs") else "off"
    print(
        f"{options.rate:g} Hz, {options.actuation}, /tf {tf}; {policy} scheduling, "
        f"load {os.getloadavg()[0]:.1f} on {os.cpu_count()} cores"
    )
    print(f"{'':<12}{'delay: median':>14}{'99%':>10}{'CPU':>8}{'missed':>16}{'memory':>10}")
    figures = {}
    for name, side in driver.sides.items():
        delays = np.array(side.delays)
        answered = delays[delays <= 1.0 / options.rate]
        median, high = 1e3 * np.median(delays), 1e3 * np.percentile(answered, 99)
        cpu, missed = side.cpu * options.rate / len(delays), len(delays) - len(answered)
        figures[name] = np.array([median, cpu])
        print(
            f"{name:<12}{median:>11.3f} ms{high:>7.2f} ms{cpu:>8.1%}"
            f"{f'{missed} of {len(delays)}':>16}{side.megabytes():>7.0f} MB"
        )
    delay, cpu = figures["controller"] / figures["echo"]
    print(f"The controller has {delay:.2f} × the echo's delay, and {cpu:.2f} × its CPU.")
    delay, cpu = figures["seeing"] / figures["controller"]
    maps = [len(marker.points) for marker in driver.maps.take()]
    if not any(maps):
        sys.exit("the clouds were not mapped")
    print(
        f"With clouds of {options.points} points it has {delay:.2f} × its own delay, and "
        f"{cpu:.2f} × its CPU. Its map has {sum(maps)} cells."
    )
    for name in CONTROLLERS:
        ends = driver.sides[name].ends
        print(f"'{name}' was walking at the end of {ends.count('walking')} of {len(ends)} turns.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--rate", type=float, default=100.0)
    parser.add_argument("--seconds", type=float, default=30.0, help="for each node")
    parser.add_argument("--actuation", choices=tuple(MOTOR_KINDS), default="impedance")
    parser.add_argument("--points", type=int, default=30_000, help="in each cloud")
    options = parser.parse_args()

    urdf = str(share_path("urdf/go2.urdf"))
    parameters = {"urdf": urdf, "rate": options.rate, "actuation": options.actuation}
    commands = {
        name: node_command(
            "controller", parameters, "-r", f"__ns:=/{name}", "-r", "cmd_vel:=/cmd_vel"
        )
        for name in CONTROLLERS
    }
    commands["echo"] = [sys.executable, "-c", ECHO]
    commands["camera"] = [sys.executable, "-c", CAMERA, str(options.points)]
    with own_domain(), Processes() as processes, contextlib.ExitStack() as stack:
        children = {
            name: processes.start(line, subprocess.DEVNULL) for name, line in commands.items()
        }
        for child in children.values():
            stack.callback(child.send_signal, signal.SIGCONT)
        driver = Driver(options, children)
        measure(options, driver)
        describe(options, driver)


if __name__ == "__main__":
    main()
