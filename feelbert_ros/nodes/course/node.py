"""The course node: it commands the paper's course, and scores the simulator's true state."""

from __future__ import annotations

import importlib.util
import os
import time
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from diagnostic_msgs.msg import DiagnosticArray
from std_msgs.msg import Float64MultiArray, String

from feelbert_ros.common.arrays import Array
from feelbert_ros.control.messages import Command
from feelbert_ros.core.maths.rotations import from_euler
from feelbert_ros.course.log import Log
from feelbert_ros.course.score import score
from feelbert_ros.course.script import Course
from feelbert_ros.nodes.shared.commands import CommandOutputs
from feelbert_ros.nodes.shared.description import given_robot, published_robot
from feelbert_ros.nodes.shared.host import Host
from feelbert_ros.nodes.shared.parameters import Parameters
from feelbert_ros.nodes.shared.topics import PROGRESS, TRUTH
from feelbert_ros.nodes.shared.wire import Progress, unpack_truth
from feelbert_ros.plants.plant import Truth
from feelbert_ros.robot.robot import anatomy_of
from feelbert_ros.settings.nodes import CourseSettings

SLOW_START = 5.0  # s after which the node says what it is waiting for


class CourseNode:
    """It starts only beside Feelbert's simulator, and from wherever the robot then stands."""

    def __init__(self, host: Host) -> None:
        node = host.node
        parameters = Parameters(node, CourseSettings, with_config=True)
        self._host, self._settings, config = host, parameters.settings, parameters.config
        self._progress = node.create_publisher(String, PROGRESS, 10)  # early: the simulator looks
        self._began = time.monotonic()
        self._folder = None if self._settings.report is None else _prepare(self._settings.report)
        robot = given_robot(self._settings.urdf, self._settings.robot_description, config)
        self._anatomy = anatomy_of(robot or published_robot(host, config, self._explain), config)
        self._log = Log()
        self._course: Course | None = None
        self._command = Command()
        self._first_tick = 0
        self._origin: Array = np.zeros(6)
        self._state: str | None = None
        self._simulated = False
        self._commands = CommandOutputs(node, self._settings.enable_stamped_cmd_vel, "")
        node.create_subscription(Float64MultiArray, TRUTH, self._on_truth, 1000)
        node.create_subscription(DiagnosticArray, "/diagnostics", self._on_diagnostics, 10)
        host.on_heartbeat.append(self._check)
        host.on_close.append(self._commands.send)

    def _explain(self, reason: str) -> None:
        if time.monotonic() - self._began > SLOW_START:
            self._host.warn(f"waiting: {reason}")

    def _check(self) -> None:
        if not self._simulated:
            self._explain("the course needs feelbert_simulator")
        elif self._course is None:
            self._explain("the controller is not standing and listening to cmd_vel yet")

    def _on_diagnostics(self, message: Any) -> None:
        namespace = self._host.node.get_namespace().rstrip("/")
        for status in message.status:
            values = {item.key: item.value for item in status.values}
            ours = status.name.startswith("/") and status.name.rpartition("/")[0] == namespace
            if ours and {"state", "reason"} <= values.keys():
                self._state = values["state"]
                if self._state == "halted" and self._course is not None:
                    self._host.log.error(f"the controller has halted: {values['reason']}")
                    self._finish(failed=True)

    def _on_truth(self, message: Any) -> None:
        tick, rate, truth = unpack_truth(message.data)
        self._simulated = True
        if self._course is None:
            untouched = tick == 0 and self._state == "waiting"
            upright = untouched or self._state in ("standing", "walking")
            if not (upright and self._commands.heard()):
                return
            self._course = Course(self._settings.speed, self._anatomy, 1.0 / rate)
            self._first_tick, self._origin = tick, truth.pose
        course, ticks = self._course, tick - self._first_tick
        now = ticks / rate
        if ticks < 0:
            self._host.log.error("the simulator has restarted")
            self._finish(failed=True)
            return
        if ticks > 0:
            self._log.add(
                now, self._command, course.reference(now), _seen_from(self._origin, truth)
            )
        over = truth.fallen or ticks >= round(course.duration * rate)
        self._command = command = Command() if over else course.command(now)
        rise = 0.0 if command.height is None else command.height - self._anatomy.stand_height
        self._commands.send(
            command.vx, command.vy, command.yaw_rate, rise, command.roll, command.pitch
        )
        progress = Progress(tick, now, course.duration, course.segment(now))
        self._progress.publish(String(data=progress.pack()))
        if over:
            self._finish(failed=truth.fallen)

    def _finish(self, failed: bool) -> None:
        self._host.status = int(failed)
        if not self._log:
            return
        result = score(self._log, self._anatomy)
        print(result.table(), flush=True)
        if self._folder is not None:
            from feelbert_ros.course.plots import write_report

            write_report(self._log, result, self._folder)
            print(f"The plots are in {self._folder}", flush=True)


def _prepare(report: str) -> Path:
    """Find out before the run whether its report can be written."""
    if importlib.util.find_spec("matplotlib") is None:
        raise ValueError("a report needs `pip install matplotlib`")
    folder = Path(report).expanduser().resolve()
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ValueError(f"the report cannot go to {folder}: {error.strerror}") from error
    if not os.access(folder, os.W_OK):
        raise ValueError(f"the report cannot go to {folder}: it is read-only")
    return folder


def _seen_from(origin: Array, truth: Truth) -> Truth:
    """`truth` in the level frame at the place and heading of the pose `origin`."""
    shift = np.array([origin[0], origin[1], 0.0])
    heading = np.array(from_euler((0.0, 0.0, origin[5])))
    yaw = (truth.pose[5] - origin[5] + np.pi) % (2.0 * np.pi) - np.pi
    pose = np.concatenate([(truth.pose[:3] - shift) @ heading, truth.pose[3:5], [yaw]])
    return replace(truth, pose=pose, feet=(truth.feet - shift) @ heading)
