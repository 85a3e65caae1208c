"""The course node: it steers along the paper's course by `odom`, and scores the true state."""

from __future__ import annotations

import importlib.util
import os
import time
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from diagnostic_msgs.msg import DiagnosticArray
from nav_msgs.msg import Odometry
from std_msgs.msg import Float64MultiArray, String

from feelbert_ros.common.arrays import Array
from feelbert_ros.control.messages import Command
from feelbert_ros.core.maths.rotations import from_euler
from feelbert_ros.course.follower import course_for, seen_from
from feelbert_ros.course.log import Log
from feelbert_ros.course.score import score
from feelbert_ros.course.script import Course
from feelbert_ros.nodes.course.pairing import SILENCE, Pairing
from feelbert_ros.nodes.shared.commands import CommandOutputs
from feelbert_ros.nodes.shared.description import given_robot, published_robot
from feelbert_ros.nodes.shared.host import Host
from feelbert_ros.nodes.shared.parameters import Parameters
from feelbert_ros.nodes.shared.topics import PROGRESS, TRUTH
from feelbert_ros.nodes.shared.wire import Progress, TrueState, pose_of, stamp_of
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
        self._began, self._explained = time.monotonic(), ""
        self._folder = None if self._settings.report is None else _prepare(self._settings.report)
        robot = given_robot(self._settings.urdf, self._settings.robot_description, config)
        self._anatomy = anatomy_of(robot or published_robot(host, config, self._explain), config)
        self._config, self._log = config, Log()
        self._course: Course | None = None
        self._command = Command()
        self._first_tick: int | None = None  # the simulator's, once the course has begun
        self._ticks = 0  # since then
        self._origin: Array = np.zeros(6)  # the true pose then
        self._odom_origin: Array = np.zeros(6)
        self._state: str | None = None
        self._obstacle = "the course needs feelbert_simulator"
        self._pairing = Pairing(self._on_tick)
        self._commands = CommandOutputs(node, self._settings.enable_stamped_cmd_vel, "")
        node.create_subscription(Float64MultiArray, TRUTH, self._on_truth, 1000)
        self._odom = node.create_subscription(Odometry, "odom", self._on_odom, 100).topic_name
        node.create_subscription(DiagnosticArray, "/diagnostics", self._on_diagnostics, 10)
        host.on_heartbeat.append(self._check)
        host.on_close.append(self._commands.send)

    def _explain(self, reason: str) -> None:
        if time.monotonic() - self._began > SLOW_START and reason != self._explained:
            self._explained = reason
            self._host.log.info(f"waiting: {reason}")

    def _check(self) -> None:
        if self._first_tick is None:
            self._explain(self._obstacle)

    def _on_diagnostics(self, message: Any) -> None:
        namespace = self._host.node.get_namespace().rstrip("/")
        for status in message.status:
            values = {item.key: item.value for item in status.values}
            ours = status.name.startswith("/") and status.name.rpartition("/")[0] == namespace
            if ours and {"state", "reason"} <= values.keys():
                self._state = values["state"]
                if self._state == "halted" and self._first_tick is not None:
                    self._finish(f"the controller has halted: {values['reason']}")

    def _on_odom(self, message: Any) -> None:
        self._pairing.put_odometry(stamp_of(message), pose_of(message))

    def _on_truth(self, message: Any) -> None:
        self._pairing.put_state(TrueState.unpack(message.data))

    def _on_tick(self, state: TrueState, odometry: Array | None) -> None:
        if self._host.status is not None:
            return
        if self._course is None:
            settings, config = self._settings, replace(self._config, rate=state.rate)
            self._course = course_for(settings.speed, self._anatomy, config, settings.open_loop)
            self._log = Log(self._course.extent)
        if not self._course.follows_odometry:
            odometry = self._odom_origin
        if self._first_tick is None:
            self._begin(self._course, state, odometry)
        elif state.tick < self._first_tick + self._ticks:
            self._finish("the simulator has restarted")
        elif odometry is None:
            self._finish(f"{self._odom} has been silent for {SILENCE:g} s, so the course stops")
        else:
            self._walk(self._course, state, state.tick - self._first_tick, odometry)

    def _begin(self, course: Course, state: TrueState, odometry: Array | None) -> None:
        stands_at_once = self._config.joint_feedback and not self._config.wait_for_stand
        untouched = stands_at_once and state.tick == 0 and self._state == "waiting"
        if not (untouched or self._state in ("standing", "walking")):
            self._obstacle = "the controller is not standing yet"
        elif odometry is None:
            self._obstacle = f"{self._odom} is silent, and the course steers by it unless open_loop"
        elif not self._commands.heard():
            self._obstacle = "the controller is not listening to cmd_vel and body_pose yet"
        elif state.runs_ahead:  # this state may be long past, so ask it to wait
            self._obstacle = "the simulator is not waiting for the course yet"
            self._answer(course, state, 0.0)
        else:
            self._first_tick, self._origin = state.tick, state.truth.pose
            self._odom_origin = odometry
            self._walk(course, state, 0, odometry)

    def _walk(self, course: Course, state: TrueState, ticks: int, odometry: Array) -> None:
        now = ticks / state.rate
        if ticks > self._ticks:
            truth = _seen_from(self._origin, state.truth)
            self._log.add(now, self._command, course.reference(now), truth)
        self._ticks = ticks
        over = state.truth.fallen or ticks >= round(course.duration * state.rate)
        command = Command() if over else course.steer(now, seen_from(self._odom_origin, odometry))
        self._command = command
        rise = 0.0 if command.height is None else command.height - self._anatomy.stand_height
        self._commands.send(
            command.vx, command.vy, command.yaw_rate, rise, command.roll, command.pitch
        )
        self._answer(course, state, now)
        if over:
            self._finish()

    def _answer(self, course: Course, state: TrueState, now: float) -> None:
        progress = Progress(state.tick, now, course.duration, course.segment(now))
        self._progress.publish(String(data=progress.pack()))

    def _finish(self, fault: str | None = None) -> None:
        """The robot is stopped first, as the report takes seconds."""
        self._commands.send()
        self._host.status = 1
        if fault is not None:
            self._host.log.error(fault)
        if not self._log:
            return
        result = score(self._log, self._anatomy)
        self._host.status = int(fault is not None or result.failed)
        print(result.table(), flush=True)
        if fault is not None:
            print("The course was NOT finished.", flush=True)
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
    return replace(truth, pose=seen_from(origin, truth.pose), feet=(truth.feet - shift) @ heading)
