"""The node's `Controller`, which can begin again with all that it has been told. No ROS here."""

from __future__ import annotations

from feelbert_ros.common.arrays import Array
from feelbert_ros.control.controller import Controller, move_imu, retune
from feelbert_ros.robot.robot import Robot
from feelbert_ros.settings.config import Config

REQUESTS = ("stop", "damp", "stand", "lie_down", "recover")


class Pilot:
    def __init__(self, robot: Robot, config: Config) -> None:
        self.controller = Controller(robot, config)
        self._robot, self._config = robot, config
        self._request: str | None = None
        self._imu_pose: Array | None = None

    def ask(self, request: str) -> None:
        """One of `REQUESTS`. A `ValueError` refuses it."""
        getattr(self.controller, request)()
        self._request = request

    def retune(self, config: Config) -> None:
        retune(self.controller, config)
        self._config = config

    def move_imu(self, pose: Array) -> None:
        move_imu(self.controller, pose)
        self._imu_pose = pose

    def begin_again(self) -> None:
        """From `start_pose`, for legs that have heard nothing of what it has sent so far."""
        self.controller = Controller(self._robot, self._config)
        if self._imu_pose is not None:
            self.move_imu(self._imu_pose)
        if self._request is not None:
            self.ask(self._request)
