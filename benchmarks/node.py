"""The controller node's CPU, memory and period, beside those of a bare rclpy node.

    python benchmarks/node.py [--rate HZ] [--seconds S] [--actuation velocity|impedance]

Both nodes run at once, on the wall clock, and are sent the same sensors and `cmd_vel`. The bare
one has the same topics, keeps the last message of each input, and publishes ready-made outputs.
Periods are taken from the stamps of `joint_commands`. It reads /proc, so it needs Linux.
"""

from __future__ import annotations

import argparse
import importlib.util
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
import rclpy
from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus
from geometry_msgs.msg import Pose, TransformStamped, Twist
from nav_msgs.msg import Odometry
from rclpy.executors import ExternalShutdownException
from rclpy.qos import qos_profile_sensor_data
from sensor_msgs.msg import Imu, JointState
from std_msgs.msg import Float64MultiArray, UInt8MultiArray

WARM_UP = 3.0  # s


def bare_node(rate: float, impedance: bool) -> None:
    """It imports nothing of Feelbert's."""
    rclpy.init()
    node = rclpy.create_node("bare", namespace="bare")
    latest: dict[type, Any] = {}
    for kind, topic, qos in (
        (Twist, "/cmd_vel", 10),
        (Pose, "/body_pose", 10),
        (JointState, "/joint_states", qos_profile_sensor_data),
        (UInt8MultiArray, "/foot_contacts", qos_profile_sensor_data),
        (Imu, "/imu/data", qos_profile_sensor_data),
    ):
        node.create_subscription(kind, topic, lambda got: latest.update({type(got): got}), qos)
    zeros, names = [0.0] * 12, [f"FL_thigh_joint{index}" for index in range(12)]
    commands = JointState(name=names, position=zeros, velocity=zeros, effort=zeros)
    messages = {
        "joint_velocity_commands": Float64MultiArray(data=zeros),
        "joint_commands": commands,
        "odom": Odometry(),
    }
    if impedance:
        messages["joint_gains"] = JointState(name=names, position=zeros, velocity=zeros)
    if importlib.util.find_spec("tf2_msgs"):
        from tf2_msgs.msg import TFMessage

        messages["/tf"] = TFMessage(transforms=[TransformStamped(), TransformStamped()])
    outputs = [(node.create_publisher(type(m), topic, 10), m) for topic, m in messages.items()]
    diagnostics = node.create_publisher(DiagnosticArray, "diagnostics", 10)

    def tick() -> None:
        commands.header.stamp = node.get_clock().now().to_msg()
        for publisher, message in outputs:
            publisher.publish(message)

    node.create_timer(1.0 / rate, tick)
    node.create_timer(
        1.0, lambda: diagnostics.publish(DiagnosticArray(status=[DiagnosticStatus()]))
    )
    try:
        rclpy.spin(node)
    except (ExternalShutdownException, KeyboardInterrupt):
        sys.exit(0)


def cpu_seconds(pid: int) -> float:
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def resident_megabytes(pid: int) -> float:
    return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE") / 1e6


def measure(options: argparse.Namespace, pids: dict[str, int]) -> None:
    from feelbert_ros.nodes.shared.topics import Mailbox, best_effort
    from feelbert_ros.nodes.shared.wire import stamp_of

    rclpy.init(args=[])
    node = rclpy.create_node("benchmark")
    cmd_vel, walk = node.create_publisher(Twist, "cmd_vel", 10), Twist()
    walk.linear.x = 0.3
    states = Mailbox(node, DiagnosticArray, "/diagnostics", 100)
    boxes = {
        name: Mailbox(node, JointState, f"{namespace}/joint_commands", best_effort(1000))
        for name, namespace in (("controller", ""), ("bare", "/bare"))
    }
    # The simulator reads the controller's outputs, so the bare node's get a reader too.
    for topic in ("/bare/joint_commands", "/bare/joint_gains"):
        Mailbox(node, JointState, topic, 1)

    def run(seconds: float) -> dict[str, list[int]]:
        stamps: dict[str, list[int]] = {name: [] for name in boxes}
        end = time.monotonic() + seconds
        while time.monotonic() < end:
            cmd_vel.publish(walk)
            time.sleep(0.05)
            for name, box in boxes.items():
                stamps[name] += map(stamp_of, box.take())
        return stamps

    if not any(all(run(1.0).values()) for _ in range(60)):
        sys.exit("the nodes did not start")
    run(WARM_UP)
    before = {name: cpu_seconds(pid) for name, pid in pids.items()}
    stamps = run(options.seconds)
    cpu = {name: (cpu_seconds(pid) - before[name]) / options.seconds for name, pid in pids.items()}
    memory = {name: resident_megabytes(pid) for name, pid in pids.items()}
    print(f"{options.rate:g} Hz, {options.actuation}, {options.seconds:g} s")
    print(
        f"{'':<12}{'CPU':>8}{'memory':>10}{'ticks':>8}{'period within 2 ms':>20}{'99% within':>13}"
    )
    for name in pids:
        errors = np.abs(np.diff(stamps[name]) / 1e6 - 1e3 / options.rate)
        print(
            f"{name:<12}{cpu[name]:>8.1%}{memory[name]:>7.0f} MB{len(stamps[name]):>8}"
            f"{np.mean(errors <= 2.0):>20.2%}{np.percentile(errors, 99):>10.2f} ms"
        )
    extra = memory["controller"] - memory["bare"]
    print(f"CPU ratio {cpu['controller'] / cpu['bare']:.2f}, {extra:.0f} MB more memory.")
    print(f"The controller ended {list(states.take())[-1].status[0].message}.")
    node.destroy_node()
    rclpy.shutdown()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--rate", type=float, default=100.0)
    parser.add_argument("--seconds", type=float, default=30.0)
    parser.add_argument("--actuation", choices=("velocity", "impedance"), default="impedance")
    parser.add_argument("--bare", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.bare:
        bare_node(options.rate, options.actuation == "impedance")
        return

    from feelbert_ros import Controller, Robot
    from feelbert_ros.launching.sandbox import Processes, node_command, own_domain

    Controller(Robot.go2())  # compiling in the node would count towards its memory
    shared = {"rate": options.rate, "actuation": options.actuation}
    commands = {
        "simulator": node_command("simulator", {**shared, "plant": "mujoco"}),
        "controller": node_command("controller", shared),
        "bare": [sys.executable, __file__, "--bare", *sys.argv[1:]],
    }
    with own_domain(), Processes() as processes:
        pids = {
            name: processes.start(line, subprocess.DEVNULL).pid for name, line in commands.items()
        }
        measure(options, {name: pids[name] for name in ("controller", "bare")})


if __name__ == "__main__":
    main()
