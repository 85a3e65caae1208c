"""Walks the Go2 in MuJoCo over DDS, beside a simulator that waits for no answer.

    python benchmarks/free_running.py [--rate HZ]... [--actuation KIND] [--seconds S]

Both nodes keep the wall clock, so each late command is felt by the robot. The longest gap is
between two readings or two commands, and shows a busy computer.
"""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
import time

import numpy as np
import rclpy
from geometry_msgs.msg import Twist
from sensor_msgs.msg import JointState
from std_msgs.msg import Float64MultiArray

from feelbert_ros.core.act.motors.registry import MOTOR_KINDS
from feelbert_ros.launching.sandbox import Processes, node_command, own_domain
from feelbert_ros.nodes.shared.cdr import read_joint_state
from feelbert_ros.nodes.shared.topics import TRUTH, Mailbox, best_effort
from feelbert_ros.nodes.shared.wire import TrueState

SETTLE, PATIENCE = 2.0, 60.0  # s


def walk(rate: float, options: argparse.Namespace) -> tuple[list[TrueState], float]:
    """The true states from when the robot is up to speed, and the longest gap in seconds."""
    shared = {"rate": rate, "actuation": options.actuation}
    with own_domain(), Processes() as processes:
        simulator = {**shared, "plant": "mujoco", "free_running": True}
        for role, parameters in (("simulator", simulator), ("controller", shared)):
            processes.start(node_command(role, parameters), subprocess.DEVNULL)
        rclpy.init(args=[])
        node = rclpy.create_node("driver")
        truth = Mailbox(node, Float64MultiArray, TRUTH, best_effort(1))
        topics = ("joint_states", "joint_commands")
        stamps = {Mailbox(node, JointState, topic, best_effort(500)): [] for topic in topics}
        cmd_vel, command = node.create_publisher(Twist, "cmd_vel", 10), Twist()
        command.linear.x = options.speed
        states: list[TrueState] = []
        latest = time.monotonic() + PATIENCE + options.seconds
        while not states or states[-1].tick < (SETTLE + options.seconds) * rate:
            if time.monotonic() > latest:
                sys.exit(f"the nodes did not walk at {rate:g} Hz")
            cmd_vel.publish(command)
            time.sleep(0.05)
            states += [TrueState.unpack(message.data) for message in truth.take()]
            for mailbox, seen in stamps.items():
                seen += [read_joint_state(data).stamp for data in mailbox.take_bytes()]
        node.destroy_node()
        rclpy.shutdown()
    began = next(state.stamp for state in states if state.tick > 0)
    gap = max(np.diff([each for each in seen if each >= began]).max() for seen in stamps.values())
    return [state for state in states if state.tick >= SETTLE * rate], gap / 1e9


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--rate", type=float, action="append", help="default: 100, 250 and 500")
    parser.add_argument("--actuation", choices=tuple(MOTOR_KINDS), default="impedance")
    parser.add_argument("--seconds", type=float, default=20.0)
    parser.add_argument("--speed", type=float, default=1.0, help="m/s")
    options = parser.parse_args()

    falls = 0
    for rate in options.rate or (100.0, 250.0, 500.0):
        states, gap = walk(rate, options)
        poses = np.array([state.truth.pose for state in states])
        seconds = (states[-1].tick - states[0].tick) / rate
        fell = any(state.truth.fallen for state in states)
        falls += fell
        print(
            f"{rate:4g} Hz, {options.actuation}: "
            f"{np.linalg.norm(poses[-1, :2] - poses[0, :2]) / seconds:.2f} m/s "
            f"for {options.speed:g}, tilt up to {np.abs(poses[:, 3:5]).max():.3f} rad, "
            f"{'FELL' if fell else 'no fall'} in {seconds:.1f} s; "
            f"longest gap {1e3 * gap:.0f} ms, load {os.getloadavg()[0]:.1f}"
        )
    return int(falls > 0)


if __name__ == "__main__":
    sys.exit(main())
