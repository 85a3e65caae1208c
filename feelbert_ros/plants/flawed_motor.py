"""Motors of any kind, with the flaws of real ones."""

from __future__ import annotations

from collections import deque
from dataclasses import replace

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.plants.flaws import Flaws
from feelbert_ros.plants.motors import Motor, Mounting
from feelbert_ros.plants.plant import Drive

OUTAGE = 0.01  # s for which a loss lasts: one command at 100 Hz, and several in a row above that


class FlawedMotor:
    """Its commands come late or never, its encoder is off, and its torque is not what was asked."""

    def __init__(
        self, kind: type[Motor], mounting: Mounting, flaws: Flaws, chance: np.random.Generator
    ) -> None:
        self._flaws, self._chance, self._offsets = flaws, chance, flaws.errors.angle_offsets
        self._motor = kind(replace(mounting, angles=mounting.angles + self._offsets))
        self._under_way: deque[tuple[float, Drive]] = deque()
        self._time, self._next_draw, self._lost = 0.0, 0.0, False

    def take(self, drive: Drive) -> None:
        if self._time == 0.0:  # the first finds the robot already held
            self._motor.take(drive)
            return
        if self._time >= self._next_draw:
            self._lost = self._chance.random() < self._flaws.command_loss
            self._next_draw = self._time + OUTAGE - 1e-6
        if not self._lost:
            self._under_way.append((self._time + self._flaws.command_delay, drive))

    def torque(self, angles: Array, rates: Array, step: float) -> Array:
        while self._under_way and self._under_way[0][0] < self._time + 0.5 * step:
            self._motor.take(self._under_way.popleft()[1])
        self._time += step
        asked = self._motor.torque(angles + self._offsets, rates, step)
        return self._flaws.curve.limit(self._flaws.strength * asked, rates)
