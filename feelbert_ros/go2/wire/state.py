"""LowState: the joints, the IMU, the battery and the remote."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from feelbert_ros.control.messages import Imu
from feelbert_ros.go2.wire.layout import MOTORS, PLAIN, SLOTS, picker, places_of, size_of

COLDEST = -40  # °C. A signed byte that reads less has wrapped round from 127


def _between(first: str, following: str) -> slice:
    places = places_of("LowState")
    return slice(places[first].offset, places[following].offset)


SENSORS = _between("imu_state.quaternion.0", "bms_state.version_high")
TICK = _between("tick", "wireless_remote.0")
REMOTE = _between("wireless_remote.0", "bit_flag")
_BMS = _between("bms_state.version_high", "foot_force.0")
_SIZE = size_of("LowState")

# In the order of `Imu`, whose quaternion has w last.
IMU_PATHS = [
    *(f"imu_state.quaternion.{axis}" for axis in (1, 2, 3, 0)),
    *(f"imu_state.{part}.{axis}" for part in ("gyroscope", "accelerometer") for axis in range(3)),
]

_power = picker("LowState", ["bms_state.soc", "power_v", "power_a"])
_spares = picker(
    "LowState",
    [f"motor_state.{slot}.{term}" for slot in range(len(MOTORS), SLOTS) for term in ("q", "dq")],
)


class Battery(NamedTuple):
    """None is what the robot does not report, as a simulator does not."""

    charge: int | None  # %
    volts: float | None
    amperes: float | None  # drawn


def motor_paths(joint_names: Sequence[str], term: str) -> list[str]:
    return [f"motor_state.{MOTORS.index(name)}.{term}" for name in joint_names]


def foot_paths(joint_names: Sequence[str]) -> list[str]:
    return [f"foot_force.{MOTORS.index(name) // 3}" for name in joint_names[::3]]


def is_state(sample: bytes) -> bool:
    return len(sample) == _SIZE and sample[:2] == PLAIN[:2]


def battery_of(state: bytes) -> Battery:
    charge, volts, amperes = _power(state)
    powered = 0.0 < volts < math.inf
    return Battery(
        charge if any(state[_BMS]) else None,
        volts if powered else None,
        amperes if powered else None,
    )


def has_more_motors(state: bytes) -> bool:
    return any(_spares(state))


class StateReader:
    """Joints and feet come in the order of `joint_names`."""

    def __init__(self, joint_names: Sequence[str]) -> None:
        self.names = names = tuple(joint_names)
        motion = [*motor_paths(names, "q"), *motor_paths(names, "dq"), *IMU_PATHS]
        self._motion = picker("LowState", motion)
        self._temperatures = picker("LowState", motor_paths(names, "temperature"))
        self.torques = picker("LowState", motor_paths(names, "tau_est"))
        self.foot_forces = picker("LowState", foot_paths(names))

    def motion(self, state: bytes) -> tuple[Sequence[float], Sequence[float], Imu]:
        """The joints' angles and velocities, and the IMU."""
        numbers = self._motion(state)
        return numbers[:12], numbers[12:24], Imu(numbers[24:28], numbers[28:31], numbers[31:])

    def temperatures(self, state: bytes) -> list[int]:
        return [(byte - COLDEST) % 256 + COLDEST for byte in self._temperatures(state)]
