"""The processes that the settings ask for: a recorder, and a mock."""

from __future__ import annotations

import importlib.util
from collections.abc import Iterator
from pathlib import Path

from feelbert_ros.go2.link.address import Address
from feelbert_ros.go2.link.child import Child
from feelbert_ros.go2.record.recorder import Recorder
from feelbert_ros.robot.robot import Robot
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.nodes import Go2Settings


class Companions:
    def __init__(
        self, robot: Robot, config: Config, settings: Go2Settings, address: Address
    ) -> None:
        self.recorder: Recorder | None = None
        self.mock: Child | None = None
        try:
            if settings.sim:
                _require("sim", "mujoco")
                self.mock = Child("feelbert_ros.go2.mock.process", address.domain, settings.flawed)
                self.mock.await_ready()
            if settings.record is not None:
                _require("record", "mcap", "rosbags")
                facts = {"address": str(address), "config": repr(config), "driver": repr(settings)}
                self.recorder = Recorder(Path(settings.record).expanduser(), robot, config, facts)
        except BaseException:
            self.close()
            raise

    def troubles(self) -> Iterator[str]:
        if self.recorder is not None and (trouble := self.recorder.trouble()):
            yield trouble
        if self.mock is not None and (problem := self.mock.obituary()):
            yield f"the mock has stopped: {problem}"

    def close(self) -> None:
        for companion in (self.recorder, self.mock):
            if companion is not None:
                companion.close()


def _require(setting: str, *modules: str) -> None:
    for module in modules:
        if importlib.util.find_spec(module) is None:
            remedy = 'run `pip install ".[tools]"` in the project folder'
            raise ValueError(f"`{setting}` needs {module}, which is not installed: {remedy}")
