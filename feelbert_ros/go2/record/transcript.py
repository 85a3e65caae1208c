"""From the driver's frames to a bag's topics."""

from __future__ import annotations

import json
import pickle
import time
from typing import IO, Any

import numpy as np

from feelbert_ros.control.messages import Command
from feelbert_ros.control.result import Result
from feelbert_ros.course.record import Bag
from feelbert_ros.course.record_messages import SECOND, TYPES, Messages
from feelbert_ros.go2.record import frames
from feelbert_ros.go2.record.schemas import definition_of, name_of
from feelbert_ros.go2.wire.state import StateReader, is_state
from feelbert_ros.plants.plant import Sensors
from feelbert_ros.robot.robot import Robot
from feelbert_ros.settings.config import Config

LIBRARY = "feelbert_ros go2"  # not that of a course's recording, which the next may replace
NAME = "feelbert_go2"

# Under other names than the robot's, so that to play the file sends it nothing.
RAW = {
    frames.STATE: ("/go2/lowstate", "LowState"),
    frames.COMMAND: ("/go2/lowcmd", "LowCmd"),
    frames.OTHERS_COMMAND: ("/go2/others_lowcmd", "LowCmd"),
    frames.REQUEST: ("/go2/request", "Request"),
    frames.RESPONSE: ("/go2/response", "Response"),
}


class Transcript(Bag):
    def __init__(
        self, file: IO[bytes], robot: Robot, config: Config, facts: dict[str, str]
    ) -> None:
        super().__init__(file, LIBRARY)
        self._messages, self._reader = Messages(robot, config), StateReader(robot.joint_names)
        self._state = b""
        self._writer.add_metadata(NAME, facts)
        for kind in dict.fromkeys(kind for _, kind in RAW.values()):
            name, definition = name_of(kind), definition_of(kind).encode()
            self._schemas[name] = self._writer.register_schema(name, "ros2msg", definition)
        for topic, message in self._messages.latched():
            self.write(topic, time.time_ns(), message, latched=True)

    def take(self, kind: int, stamp: int, data: bytes) -> None:
        if kind in RAW:
            topic, message = RAW[kind]
            self._add(topic, stamp, name_of(message), data, latched=False)
            if kind == frames.STATE and is_state(data):
                self._state = data
        elif kind == frames.STATUS:
            self.write("/diagnostics", stamp, _diagnostics(stamp, *json.loads(data)))
        elif self._state:
            numbers, outputs = pickle.loads(data)
            angles, rates, imu = self._reader.motion(self._state)
            sensors = Sensors(np.array(angles), None, np.array(rates), imu)
            result = Result(outputs, self._reader.names)
            for topic, each in self._messages.of_tick(stamp, Command(*numbers), sensors, result):
                self.write(topic, stamp, each)

    def flush(self) -> None:
        self._writer.flush()  # type: ignore[no-untyped-call]


def _diagnostics(stamp: int, state: str, reason: str, warnings: str) -> Any:
    kinds: Any = TYPES.types
    pairs = (("state", state), ("reason", reason), ("warnings", warnings))
    values = [kinds["diagnostic_msgs/msg/KeyValue"](*pair) for pair in pairs]
    level = 2 if state == "halted" else int(state == "waiting" or bool(warnings))
    status = kinds["diagnostic_msgs/msg/DiagnosticStatus"](
        level, NAME, f"{state}: {reason}", "go2", values
    )
    header = kinds["std_msgs/msg/Header"](
        kinds["builtin_interfaces/msg/Time"](*divmod(stamp, SECOND)), ""
    )
    return kinds["diagnostic_msgs/msg/DiagnosticArray"](header, [status])
