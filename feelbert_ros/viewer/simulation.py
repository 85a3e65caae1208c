"""The robot that a page drives: a controller and a plant. No browser and no clock here."""

from __future__ import annotations

import math
import time
from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.geometry import rotation_from_rpy
from feelbert_ros.control.controller import Controller, sight_of, telemetry_of
from feelbert_ros.control.messages import Command
from feelbert_ros.control.result import Result, codes_of
from feelbert_ros.control.seeing import Seen
from feelbert_ros.control.telemetry import Telemetry
from feelbert_ros.control.words import SIGHT_WARNINGS
from feelbert_ros.core.model import ports
from feelbert_ros.course.run import tick
from feelbert_ros.plants.eyes import Eye
from feelbert_ros.plants.ideal import IdealPlant
from feelbert_ros.plants.physical import MujocoPlant
from feelbert_ros.plants.plant import has_fallen
from feelbert_ros.robot.robot import Robot, anatomy_of
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.transmission import direct
from feelbert_ros.viewer.falls import ROLLS, lies_on, rolls_over
from feelbert_ros.viewer.grounds import ground_for
from feelbert_ros.viewer.history import History
from feelbert_ros.viewer.runs import Run
from feelbert_ros.viewer.status import Recent, Status, sentence

DOWN_FOR = 0.5  # s on the ground, after which a robot that has no IMU to tell it so is stopped
LONGEST_WAIT = 3.0  # s for a robot to come to a stand, before the course begins anyway
IDEAL = (
    "The paper's controller runs on the ideal plant, as in the paper. That has no physics, so "
    "there are no pushes, no obstacles and nothing to see."
)
BLIND = "It walks blind. Switch on Sight to give it a depth camera."
TOUCHED = "Its trunk touched the ground or an obstacle."
UNAWARE = "It has no IMU to tell it that it fell, so the simulation stopped it."
OBSTACLES = {ports.DROP_AHEAD: "a drop", ports.GAP_AHEAD: "a gap", ports.WALL_AHEAD: "a wall"}
_STOPS = {SIGHT_WARNINGS[flag] for flag in OBSTACLES}  # which must not linger once it walks on


def _obstacle(result: Result) -> str:
    flags = codes_of(result).warnings
    return next((name for flag, name in OBSTACLES.items() if flags & flag), "")


class _TimedController(Controller):
    tick_time = 0.0

    def step(self, *arguments: Any, **options: Any) -> Result:
        began = time.perf_counter()
        result = super().step(*arguments, **options)
        self.tick_time = time.perf_counter() - began
        return result


class Simulation:
    """It starts at the origin, and first gets up if it is lying. To reset it, make another."""

    def __init__(
        self, robot: Robot, config: Config, ground: str = "flat", sight: bool = False
    ) -> None:
        self.config = config
        self.anatomy = anatomy_of(robot, config)
        self.physical = config.preset != "paper"
        self.ground = ground if self.physical else "flat"
        self.terrain = ground_for(self.ground, self.anatomy.leg_length)
        self._plant: MujocoPlant | IdealPlant = (
            MujocoPlant(robot, config, self.terrain) if self.physical else IdealPlant(robot, config)
        )
        self._eye = Eye(self._plant) if sight and isinstance(self._plant, MujocoPlant) else None
        self._lasting_remarks = [] if self.physical else [IDEAL]
        if self.ground != "flat" and not sight:
            self._lasting_remarks.append(BLIND)
        self._has_imu = self._plant.sense().imu is not None
        self._controller = _TimedController(robot, direct(config))
        self._rolls_over = cache(partial(rolls_over, robot, config))
        self.history = History()
        self.command = Command()
        self.truth = self._plant.truth()
        self.run: Run | None = None  # it stays after its end, until the robot is driven again
        self._result: Result | None = None
        self._warnings, self._remarks = Recent(), Recent()
        self._ticks = self._ticks_down = self._run_ticks = 0
        self._side, self._run_by, self._last_up = 1.0, 0.0, 0.0

    @property
    def time(self) -> float:
        return self._ticks / self.config.rate

    @property
    def on_course(self) -> bool:
        return self.run is not None and not self.run.verdict

    @property
    def fallen(self) -> bool:
        """The controller has halted. A trunk that only touches something has not fallen."""
        return self._state == "halted"

    @property
    def can_get_up(self) -> bool:
        return self.fallen and not self._why_it_stays_down()

    def drive(self, command: Command) -> None:
        """Follow `command` until the next one. It takes over from the course."""
        self.stop()
        self.command, self.run = command, None

    def stop(self) -> None:
        self.command = Command()
        if self.run is not None:
            self.run.end()

    def start_course(self, run: Run) -> None:
        """From where the robot comes to a stand."""
        self.stop()
        self.run, self._run_ticks, self._run_by = run, 0, self.time + LONGEST_WAIT
        run.set_out(self.truth.pose, self._odometry())

    def push(self, impulse: float) -> None:
        """Shove the trunk sideways (N·s): to its left and to its right in turn."""
        if isinstance(self._plant, MujocoPlant):
            yaw, side = self.truth.pose[5], "left" if self._side > 0.0 else "right"
            self._plant.push(self._side * impulse * np.array([-math.sin(yaw), math.cos(yaw), 0.0]))
            self._side = -self._side
            self._remarks.add(
                self.time, f"It was pushed to its {side} with {impulse:g} N·s.", "push"
            )

    def get_up(self) -> None:
        if self.can_get_up:
            self.drive(Command())
            self._warnings, self._remarks, self._ticks_down = Recent(), Recent(), 0
            (self._controller.recover if self._has_imu else self._controller.stand)()

    def step(self) -> None:
        run = self._run_under_way()
        if run is not None:
            self.command = run.steer(self._odometry())
        cloud = None if self._eye is None else self._eye.look()
        _, self._result = tick(self._controller, self._plant, self.command)
        if cloud is not None:
            self._controller.see(cloud.points, origin=cloud.origin, age=cloud.age)
        self._ticks += 1
        self.truth = self._plant.truth()
        self.history.add(self.time, self.command, self.truth, self._controller.tick_time)
        for warning in self._result.warnings:
            if warning not in _STOPS:
                self._warnings.add(self.time, sentence(warning))
        self._watch_trunk()
        if not self.fallen:
            self._last_up = self.time
        if run is not None:
            self._run_ticks += 1
            run.add(self._run_ticks / self.config.rate, self.command, self.truth, self.fallen)
        if self.fallen or (run is not None and run.verdict):
            self.stop()

    def telemetry(self) -> Telemetry | None:
        """None while the controller is not in charge of the legs."""
        return None if self._state in ("waiting", "halted") else telemetry_of(self._controller)

    def seen(self) -> Seen | None:
        return sight_of(self._controller)

    def status(self) -> Status:
        if self._result is None:
            return Status("Starting")
        status = Status(self._state.replace("_", " ").capitalize())
        if self.run is not None:
            status = self.run.status()
        elif self._state == "standing" and (obstacle := _obstacle(self._result)):
            status = Status(f"Standing before {obstacle}")
        lately = self._remarks.at(self._last_up)  # so what led to a fall stays on the page
        remarks = [*status.remarks, *lately, *self._lasting_remarks]
        if self.fallen:
            return replace(self._fall(self._result), remarks=remarks)
        stops = [sentence(warning) for warning in self._result.warnings if warning in _STOPS]
        return replace(status, warnings=stops + self._warnings.at(self.time), remarks=remarks)

    @property
    def _state(self) -> str:
        return "waiting" if self._result is None else self._result.state

    def _run_under_way(self) -> Run | None:
        run = self.run
        if run is None or run.verdict:
            return None
        if not run.begun:
            run.set_out(self.truth.pose, self._odometry())
            moving = self._state == "walking" and self.physical and self.time < self._run_by
            if moving or self._state in ("waiting", "standing_up"):
                return None
        return run

    def _watch_trunk(self) -> None:
        if not (self.truth.fallen and self._state in ("standing", "walking")):
            self._ticks_down = 0
            return
        x, y, z = self.truth.pose[:3].tolist()
        rotation = rotation_from_rpy(self.truth.pose[3:])
        down = has_fallen(self.anatomy, rotation, z - self.terrain.height_at(x, y))
        if not down:
            self._remarks.add(self.time, TOUCHED)
        self._ticks_down = self._ticks_down + 1 if down else 0
        if not self._has_imu and self._ticks_down >= DOWN_FOR * self.config.rate:
            self._controller.stop()

    def _fall(self, result: Result) -> Status:
        part, stopped = lies_on(self.truth), codes_of(result).cause == ports.STOPPED
        reason = UNAWARE if stopped else sentence(result.reason.partition(";")[0])
        advice = self._why_it_stays_down() or "Press Get up, or Reset to start again."
        return Status(f"Fallen on its {part}" if part else "Halted", [reason, advice])

    def _why_it_stays_down(self) -> str:
        part, reset = lies_on(self.truth), "Press Reset to start again."
        if not part:
            return ""
        if not self._has_imu:
            return f"It cannot roll over without an IMU. {reset}"
        if not self._rolls_over(ROLLS[part]):
            return f"This robot's legs cannot roll it over from its {part}. {reset}"
        return ""

    def _odometry(self) -> Array:
        return np.zeros(6) if self._result is None else self._result.pose
