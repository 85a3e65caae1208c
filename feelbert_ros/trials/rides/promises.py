"""The most that a ride asks of each actuation, for a Go2. Other robots get it in proportion."""

from __future__ import annotations

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Promise:
    rates: tuple[float, ...]  # Hz, each as likely as the others
    tap: float  # N·s, within 20 ms
    push: float  # N·s, within 0.1 s
    lean: float  # N, on its side
    pull: float  # N, on a leash
    press: float  # N, on its back
    payload: float  # kg
    stall: float  # s
    naming: float  # s within which a failed joint is named, in a walk
    imu: float = 1.0  # the share of robots that have one
    climbs: bool = False


PROMISES = {
    "impedance": Promise(
        (50, 100, 100, 100, 200, 500), 10.0, 25.0, 50.0, 35.0, 80.0, 4.0, 0.12, 1.0, climbs=True
    ),
    "velocity": Promise((50, 100, 100, 200), 5.0, 12.0, 20.0, 20.0, 40.0, 2.0, 0.04, 1.0, imu=0.3),
    "effort": Promise((250, 500), 8.0, 20.0, 35.0, 25.0, 40.0, 2.0, 0.02, 1.0),
    "position": Promise((50, 100), 3.0, 5.0, 10.0, 10.0, 30.0, 1.0, 0.08, 3.0, imu=0.5),
}

STAIRS, RUBBLE, RAMP = (0.05, 0.15), (0.03, 0.10), (math.radians(5.0), math.radians(20.0))  # m, rad
CLIMBING = 0.5  # m/s
