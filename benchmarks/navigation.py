"""Has Nav2 take a robot to goals on either side of the doorway between the two rooms.

    python benchmarks/navigation.py [--seconds S] [--pictures DIR] [NAME:=VALUE]...

It runs nav2.launch.py with those arguments, and so needs ROS, Nav2 and Gazebo. An error is between
the goal and where the robot truly stands. The goals are repeated until the time is up. Then the
local costmap is cleared, and must mark the walls again. With `--pictures` it ends at those,
which need a screen with a window manager, xdotool and ImageMagick.
"""

from __future__ import annotations

import argparse
import itertools
import math
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import rclpy
from action_msgs.msg import GoalStatus
from lifecycle_msgs.msg import State
from lifecycle_msgs.srv import GetState
from nav2_msgs.action import NavigateToPose
from nav2_msgs.srv import ClearEntireCostmap
from nav_msgs.msg import OccupancyGrid, Odometry
from rclpy.action import ActionClient

from feelbert_ros.launching.sandbox import Processes, own_domain
from feelbert_ros.nodes.shared.wire import SECOND, pose_of, stamp_of

GOALS = ((4.3, 1.0, 0.0), (0.5, -1.0, 1.6), (6.5, 0.6, -1.6), (-0.3, 0.8, 3.0), (4.2, -1.2, 0.5))
NEAR = 0.10  # m
PATIENCE = 900.0  # s
LETHAL = 100


class Client:
    def __init__(self, namespace: str, launch: subprocess.Popen[bytes]) -> None:
        self._node, self._launch = rclpy.create_node("goals", namespace=namespace), launch
        self._action = ActionClient(self._node, NavigateToPose, "navigate_to_pose")
        self._frame = f"{namespace}/map".lstrip("/")
        self._latest: dict[str, Any] = {}
        self._keep(Odometry, "ground_truth")
        self._keep(OccupancyGrid, "local_costmap/costmap")
        self.until(lambda: len(self._latest) == 2)
        while self._call(GetState, "bt_navigator/get_state").current_state.id != (
            State.PRIMARY_STATE_ACTIVE
        ):
            self.wait(1.0)

    @property
    def time(self) -> float:
        return stamp_of(self._latest["ground_truth"]) / SECOND

    @property
    def pose(self) -> list[float]:
        return pose_of(self._latest["ground_truth"]).tolist()

    def until(self, done: Callable[[], object]) -> None:
        latest = time.monotonic() + PATIENCE
        while not done():
            if time.monotonic() > latest or self._launch.poll() is not None:
                sys.exit("the launch has ended, or does not answer")
            time.sleep(0.02)  # or the truth of each tick would keep a core busy
            for _ in range(3):
                rclpy.spin_once(self._node, timeout_sec=0.0)

    def wait(self, seconds: float) -> None:
        end = self.time + seconds
        self.until(lambda: self.time > end)

    def send(self, x: float, y: float, yaw: float) -> Any:
        """The future result."""
        goal = NavigateToPose.Goal()
        goal.pose.header.frame_id = self._frame
        place, turn = goal.pose.pose.position, goal.pose.pose.orientation
        place.x, place.y, turn.z, turn.w = x, y, math.sin(0.5 * yaw), math.cos(0.5 * yaw)
        self.until(self._action.server_is_ready)
        return self.result_of(self._action.send_goal_async(goal)).get_result_async()

    def result_of(self, future: Any) -> Any:
        self.until(future.done)
        return future.result()

    def marked_anew(self) -> int:
        self._call(ClearEntireCostmap, "local_costmap/clear_entirely_local_costmap")
        self.wait(3.0)
        return self._latest["local_costmap/costmap"].data.count(LETHAL)

    def _keep(self, kind: type, topic: str) -> None:
        self._node.create_subscription(kind, topic, lambda m: self._latest.update({topic: m}), 1)

    def _call(self, kind: Any, service: str) -> Any:
        client = self._node.create_client(kind, service)
        self.until(client.service_is_ready)
        self.wait(0.3)  # the server finds the client a little later
        return self.result_of(client.call_async(kind.Request()))


def photograph(folder: Path) -> None:
    for name, title in (("rviz", "RViz"), ("gazebo", "Gazebo Sim")):
        found = ["xdotool", "search", "--onlyvisible", "--name", title]
        window = subprocess.check_output(found, text=True).split()[-1]
        subprocess.run(["xdotool", "windowraise", window, "sleep", "1"], check=True)
        file = folder / f"{name}.webp"
        subprocess.run(["import", "-window", window, "-quality", "80", file], check=True)


def tour(client: Client, seconds: float, pictures: Path | None) -> bool:
    print("goal             result     off (m)  (rad)  took (s)", flush=True)
    passed = True
    for number, (x, y, yaw) in enumerate(itertools.cycle(GOALS)):
        if number >= len(GOALS) and client.time > seconds:
            break
        began, result = client.time, client.send(x, y, yaw)
        if pictures is not None and number == 2:
            client.until(lambda result=result: client.pose[0] > 1.9 or result.done())
            photograph(pictures)
            return passed
        reached = client.result_of(result).status == GoalStatus.STATUS_SUCCEEDED
        took = client.time - began
        client.wait(2.0)
        off, turned = math.dist(client.pose[:2], (x, y)), client.pose[5] - yaw
        passed &= reached and off <= NEAR
        said = "reached" if reached else "FAILED"
        errors = f"{off:<9.3f}{abs(math.remainder(turned, math.tau)):<7.2f}"
        print(f"{x:4.1f} {y:4.1f} {yaw:4.1f}   {said:<11}{errors}{took:.0f}", flush=True)
    cells = client.marked_anew()
    print(f"After {client.time:.0f} s, the cleared costmap marks {cells} cells.")
    return passed and cells > 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("arguments", nargs="*", metavar="NAME:=VALUE", help="for the launch")
    parser.add_argument("--seconds", type=float, default=300.0, help="simulated; default: 300")
    parser.add_argument("--pictures", type=Path, metavar="DIR", help="of RViz and Gazebo")
    options = parser.parse_args()
    shown = str(options.pictures is not None).lower()
    given = {"rviz": shown, "gui": shown} | dict(a.split(":=", 1) for a in options.arguments)
    command = ["ros2", "launch", "feelbert_ros", "nav2.launch.py"]
    with own_domain(), Processes() as processes:
        launch = processes.start([*command, *map(":=".join, given.items())], sys.stderr)
        rclpy.init(args=[])
        try:
            client = Client(given.get("namespace", ""), launch)
            return 0 if tour(client, options.seconds, options.pictures) else 1
        finally:
            launch.send_signal(signal.SIGINT)
            launch.wait()


if __name__ == "__main__":
    sys.exit(main())
