"""The driver's side of a recording. It never waits for the disk."""

from __future__ import annotations

import json
import pickle
import time
from pathlib import Path

from feelbert_ros.control.result import bytes_of
from feelbert_ros.go2.driver.driver import Driver
from feelbert_ros.go2.link.child import Child
from feelbert_ros.go2.record.frames import LONGEST, STATUS, TICK, frame
from feelbert_ros.robot.robot import Robot
from feelbert_ros.settings.config import Config

TICK_PERIOD = 0.0195  # s between two sets of the standard topics


class Recorder:
    def __init__(self, path: Path, robot: Robot, config: Config, facts: dict[str, str]) -> None:
        self._child = Child("feelbert_ros.go2.record.process", path, robot, config, facts)
        try:
            self._child.await_ready()
        except BaseException:
            self._child.close()
            raise
        self._path, self._status, self._ticked, self._dropped = path, b"", 0.0, False

    def put(self, kind: int, data: bytes) -> None:
        if len(data) > LONGEST or not self._child.send(frame(kind, time.time_ns(), data)):
            self._dropped = True

    def follow(self, driver: Driver, now: float) -> None:
        status = json.dumps([*driver.status, "\n".join(driver.warnings)[: LONGEST // 2]]).encode()
        if status != self._status:
            self._status = status
            self.put(STATUS, status)
        if driver.commanding and driver.result is not None and now - self._ticked > TICK_PERIOD:
            self._ticked = now
            self.put(TICK, pickle.dumps((driver.command, bytes_of(driver.result))))

    def trouble(self) -> str | None:
        """Since the last call."""
        dropped, self._dropped = self._dropped, False
        if problem := self._child.obituary():
            return f"the recording has stopped: {problem}"
        return f"the recorder cannot keep up, so {self._path} has gaps" if dropped else None

    def close(self) -> None:
        self._child.close()
