"""The mock: commands and requests in, states and responses out. No DDS here."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.go2.driver.identity import shipped_go2
from feelbert_ros.go2.mock.builtin import LYING, STANDING, BuiltIn
from feelbert_ros.go2.wire.calls import Request
from feelbert_ros.go2.wire.command import DRIVEN, words_of
from feelbert_ros.go2.wire.crc import is_intact, sealed
from feelbert_ros.go2.wire.layout import MOTORS, blank, picker, places_of, put
from feelbert_ros.go2.wire.remote import Remote
from feelbert_ros.go2.wire.state import IMU_PATHS, REMOTE, TICK, foot_paths, motor_paths
from feelbert_ros.plants.conditions import Conditions
from feelbert_ros.plants.physical import MujocoPlant
from feelbert_ros.settings.config import Config

RATE = 500.0
IDLE_REMOTE = Remote(header=0x5155)  # any header will do: no source gives the real one
_BLANK = bytes(blank("LowCmd"))


class _Drive(NamedTuple):
    position: Array
    velocity: Array
    effort: Array
    stiffness: Array
    damping: Array
    pose: Array = np.zeros(6)


class MockGo2:
    """Where nobody knows what a Go2 does, it does the worst: its last command holds for ever.

    It starts standing under the built-in controller's `mode`, or with none, lying and slack.
    """

    def __init__(
        self, conditions: Conditions | None = None, *, mode: str = "normal", rate: float = RATE
    ) -> None:
        robot, start = shipped_go2(), STANDING if mode else LYING
        conditions = replace(conditions or Conditions(), angles=start)
        self.plant = MujocoPlant(robot, Config(actuation="impedance", rate=rate), conditions)
        self.built_in = BuiltIn(mode, start)
        self.remote = IDLE_REMOTE
        self.time = 0.0
        self.rejected = 0  # commands
        self._period, self._law = 1.0 / rate, np.zeros((5, 12))

        names, places = robot.joint_names, places_of("LowState")
        motors = [path for term in ("q", "dq", "tau_est") for path in motor_paths(names, term)]
        self._state = blank("LowState")
        self._floats = np.frombuffer(self._state, "<f4")
        self._sensed = np.array([places[path].offset // 4 for path in (*motors, *IMU_PATHS)])
        self._feet = foot_paths(names)
        self._terms = np.array(words_of(names))
        self._modes = picker("LowCmd", [f"motor_cmd.{MOTORS.index(name)}.mode" for name in names])
        self.set(dict.fromkeys(motor_paths(names, "mode"), DRIVEN))
        self.set(dict.fromkeys(motor_paths(names, "temperature"), 35))
        self.set({"bms_state.version_high": 1, "bms_state.soc": 80, "power_v": 30.5, "power_a": 2})

    def set(self, values: dict[str, float]) -> None:
        """Fields of the state that are not simulated, such as `bms_state.soc`."""
        put("LowState", self._state, values)

    def hear(self, command: bytes) -> None:
        """It takes none that is ill made, nor any while the built-in controller runs."""
        sound = len(command) == len(_BLANK) and command[4:7] == _BLANK[4:7] and is_intact(command)
        law = np.frombuffer(command, "<f4")[self._terms].reshape(5, 12) if sound else None
        if law is None or not np.isfinite(law).all() or self.built_in.mode:
            self.rejected += 1
        else:
            self._law = law.astype(float) * np.equal(self._modes(command), DRIVEN)

    def serve(self, service: str, request: bytes) -> bytes | None:
        try:
            asked = Request.unpack(request)
        except ValueError:
            return None
        angles, ran = self.plant.truth().joint_positions, self.built_in.mode
        response = self.built_in.serve(service, asked, angles, self.time)
        if ran and not self.built_in.mode:
            self._law = np.zeros((5, 12))
        return None if response is None else response.pack()

    def step(self) -> bytes:
        """Advance by a period, and return the state."""
        drive = _Drive(*(self.built_in.law(self.time) if self.built_in.mode else self._law))
        self.plant.advance(drive)
        self.time += self._period
        sensors = self.plant.sense()
        angles, rates, imu = sensors.joint_positions, sensors.joint_velocities, sensors.imu
        assert angles is not None and rates is not None and imu is not None
        torques = drive.effort + drive.stiffness * (drive.position - angles)
        torques += drive.damping * (drive.velocity - rates)
        inertial = (imu.orientation, imu.angular_velocity, imu.linear_acceleration)
        self._floats[self._sensed] = np.concatenate([angles, rates, torques, *inertial])
        forces = [min(int(force), 32767) for force in self.plant.foot_forces().tolist()]
        self.set(dict(zip(self._feet, forces, strict=True)))
        self._state[TICK] = (round(1e3 * self.time) % 2**32).to_bytes(4, "little")
        self._state[REMOTE] = self.remote.pack()
        return sealed(self._state)
