"""The driver's side of a recording. It never waits for the disk."""

from __future__ import annotations

import json
import pickle
import time
from itertools import starmap
from operator import attrgetter
from pathlib import Path

from feelbert_ros.control.result import bytes_of
from feelbert_ros.go2.driver.driver import Driver
from feelbert_ros.go2.link.child import Child
from feelbert_ros.go2.record.frames import STATUS, TICK, frame
from feelbert_ros.robot.robot import Robot
from feelbert_ros.settings.config import Config

TICK_PERIOD = 0.0195  # s between two sets of the standard topics

_numbers_of = attrgetter("vx", "vy", "yaw_rate", "height", "roll", "pitch")


class Recorder:
    def __init__(self, path: Path, robot: Robot, config: Config, facts: dict[str, str]) -> None:
        self._child = Child("feelbert_ros.go2.record.process", path, robot, config, facts)
        try:
            self._child.await_ready()
        except BaseException:
            self._child.close()
            raise
        self._path, self._ticked, self._dropped = path, 0.0, False
        self._status: object = None
        self._frames: list[tuple[int, int, bytes]] = []
        self._unsent = b""

    def put(self, kind: int, data: bytes) -> None:
        """For the next `flush`, as one write costs less than many."""
        self._frames.append((kind, time.time_ns(), data))

    def flush(self) -> None:
        """While the pipe is full, whole frames are dropped."""
        if self._unsent:
            self._dropped = True
        else:
            self._unsent = b"".join(starmap(frame, self._frames))
        self._frames.clear()
        self._unsent = self._unsent[self._child.send(self._unsent) :]

    def follow(self, driver: Driver, now: float) -> None:
        status = (*driver.status, "\n".join(driver.warnings))
        if status != self._status:
            self._status = status
            self.put(STATUS, json.dumps(status).encode())
        if driver.commanding and driver.result is not None and now - self._ticked > TICK_PERIOD:
            self._ticked = now
            self.put(TICK, pickle.dumps((_numbers_of(driver.command), bytes_of(driver.result))))
        self.flush()

    def trouble(self) -> str | None:
        """Since the last call."""
        dropped, self._dropped = self._dropped, False
        if problem := self._child.obituary():
            return f"the recording has stopped: {problem}"
        return f"the recorder cannot keep up, so {self._path} has gaps" if dropped else None

    def close(self) -> None:
        self.flush()
        self._child.close()
