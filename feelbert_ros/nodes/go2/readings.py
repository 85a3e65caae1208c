"""The Go2's sensors and battery, as topics."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from sensor_msgs.msg import BatteryState

from feelbert_ros.go2.driver.driver import Driver
from feelbert_ros.go2.wire.state import battery_of
from feelbert_ros.nodes.shared.topics import outlet
from feelbert_ros.nodes.shared.wire import SECOND, stamped
from feelbert_ros.nodes.simulator.sensors import SensorOutputs
from feelbert_ros.plants.plant import Sensors
from feelbert_ros.robot.anatomy import Anatomy


class ReadingOutputs:
    def __init__(self, node: Any, names: Sequence[str], anatomy: Anatomy, prefix: str) -> None:
        self._sensors = SensorOutputs(node, names, anatomy, prefix)
        self._battery, self._second = outlet(node, BatteryState, "battery_state", 10), 0

    def send(self, stamp: int, driver: Driver) -> None:
        assert driver.feed.motion is not None
        angles, rates, imu = driver.feed.motion
        contacts = driver.contacts()
        flags = None if contacts is None else np.array(contacts)
        self._sensors.send(stamp, Sensors(np.array(angles), flags, np.array(rates), imu))
        if stamp // SECOND != self._second:
            self._second = stamp // SECOND
            self._battery.publish(stamped(_battery(driver.feed.state), stamp))


def _battery(state: bytes) -> Any:
    """NaN is what is not measured, and a current that is drawn is negative."""
    charge, volts, amperes = (math.nan if each is None else each for each in battery_of(state))
    unknown = dict.fromkeys(("temperature", "charge", "capacity", "design_capacity"), math.nan)
    return BatteryState(
        voltage=volts,
        current=-amperes,
        percentage=charge / 100.0,
        present=not (math.isnan(charge) and math.isnan(volts)),
        **unknown,
    )
