"""The robot that a page drives: a controller and MuJoCo. No browser and no clock here."""

from __future__ import annotations

import math
import time
from typing import Any

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.control.controller import Controller, telemetry_of
from feelbert_ros.control.messages import Command
from feelbert_ros.control.result import Result
from feelbert_ros.control.telemetry import Telemetry
from feelbert_ros.core.maths.scalars import GRAVITY
from feelbert_ros.course.follower import course_for, seen_from
from feelbert_ros.course.run import tick
from feelbert_ros.course.script import Course
from feelbert_ros.plants.physical import MujocoPlant
from feelbert_ros.robot.robot import Robot, anatomy_of
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.transmission import direct
from feelbert_ros.viewer.grounds import ground_for
from feelbert_ros.viewer.history import History

AFTER_A_FALL = "press Get up, or Reset to start again"
SHOVE = 0.25  # the speed that a push gives, in units of √(g·L)


class _TimedController(Controller):
    tick_time = 0.0

    def step(self, *arguments: Any, **options: Any) -> Result:
        began = time.perf_counter()
        result = super().step(*arguments, **options)
        self.tick_time = time.perf_counter() - began
        return result


class Simulation:
    """It starts at the origin, and first gets up if it is lying. To reset it, make another."""

    def __init__(self, robot: Robot, config: Config, ground: str = "flat") -> None:
        self.config = config
        self.anatomy = anatomy_of(robot, config)
        self.terrain = ground_for(ground, self.anatomy.leg_length)
        self._plant = MujocoPlant(robot, config, self.terrain)
        self._controller = _TimedController(robot, direct(config))
        self.history = History()
        self.command = Command()
        self.truth = self._plant.truth()
        self.fallen = False
        self._result: Result | None = None
        self._course: Course | None = None
        self._ticks = self._course_began = 0
        self._course_origin = self._odometry()
        self._side, self._refusal = 1.0, ""
        self._rising = self._plant.starts_lying

    @property
    def time(self) -> float:
        return self._ticks / self.config.rate

    @property
    def on_course(self) -> bool:
        return self._course is not None

    def drive(self, command: Command) -> None:
        """Follow `command` until the next one. It takes over from the course."""
        self.command, self._course = command, None

    def start_course(self, speed: str) -> None:
        """Walk the paper's course from where the robot stands."""
        self._course = course_for(speed, self.anatomy, self.config)
        self._course_began, self._course_origin = self._ticks, self._odometry()

    def push(self) -> None:
        """Shove the trunk sideways: to its left and to its right in turn."""
        speed = SHOVE * math.sqrt(GRAVITY * self.anatomy.leg_length)
        yaw = self.truth.pose[5]
        left = np.array([-math.sin(yaw), math.cos(yaw), 0.0])
        self._plant.push(self._side * self.anatomy.whole.mass * speed * left)
        self._side = -self._side

    def get_up(self) -> None:
        """Roll over and stand, or say why it cannot."""
        self.drive(Command())
        try:
            self._controller.recover()
        except ValueError as error:
            self._refusal = str(error).partition(";")[0]
        else:
            self.fallen, self._rising, self._refusal = False, True, ""

    def step(self) -> None:
        if self._course is not None and self._rising:
            self._course_began, self._course_origin = self._ticks + 1, self._odometry()
        elif self._course is not None:
            odometry = seen_from(self._course_origin, self._odometry())
            self.command = self._course.steer(self._course_time(), odometry)
            if self._course_time() >= self._course.duration:
                self.drive(Command())
        if self.fallen:
            self.drive(Command())
        _, self._result = tick(self._controller, self._plant, self.command)
        self._ticks += 1
        self.truth = self._plant.truth()
        self.history.add(self.time, self.command, self.truth, self._controller.tick_time)
        self._rising = self._rising and self._result.state == "standing_up"
        if self.truth.fallen and not (self.fallen or self._rising):
            self.fallen = True
            self._controller.stop()

    def telemetry(self) -> Telemetry | None:
        """None while the controller is not in charge of the legs."""
        if self._result is None or self._result.state in ("waiting", "halted"):
            return None
        return telemetry_of(self._controller)

    def status(self) -> tuple[str, list[str]]:
        """A headline, and whatever the driver should be warned of."""
        result = self._result
        if self.fallen:
            return "Fallen", [f"{self._refusal}: press Reset" if self._refusal else AFTER_A_FALL]
        if result is None:
            return "Starting", []
        if result.state == "halted":
            return "Halted", [result.reason.partition(";")[0], AFTER_A_FALL]
        headline = result.state.replace("_", " ").capitalize()
        if self._course is not None:
            headline = f"Course: {self._course.segment(self._course_time())}"
        return headline, list(result.warnings)

    def _odometry(self) -> Array:
        return np.zeros(6) if self._result is None else self._result.pose

    def _course_time(self) -> float:
        return (self._ticks - self._course_began) / self.config.rate
