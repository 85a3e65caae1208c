"""Whoever has the robot: all that a situation needs to drive it and to handle it."""

from __future__ import annotations

import cmath
import math

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.control.messages import Command
from feelbert_ros.core.model import ports
from feelbert_ros.course.run import Watcher
from feelbert_ros.robot.robot import anatomy_of
from feelbert_ros.settings.derive import resolve
from feelbert_ros.trials.rides.judge import FALSE_ALARM, Judge, RideOver
from feelbert_ros.trials.rides.loop import SAMPLE, Loop, Sample
from feelbert_ros.trials.rides.outfit import Outfit
from feelbert_ros.trials.rides.promises import CLIMBING, PROMISES
from feelbert_ros.trials.size import Size

LONGEST_RISE = 8.0  # s, and four swings


class Rider:
    def __init__(
        self, outfit: Outfit, chance: np.random.Generator, watcher: Watcher | None
    ) -> None:
        self.outfit, self.chance, config = outfit, chance, outfit.rig.config
        self.loop = loop = Loop(outfit.rig, watcher)
        self.judge, self.controller, self.plant = Judge(loop, outfit), loop.controller, loop.plant
        self.anatomy = anatomy = anatomy_of(outfit.rig.robot, config)
        self.promise, self.size = PROMISES[config.actuation], Size.of(anatomy)
        limits = resolve(config, anatomy)
        sideways, turning = limits.max_sideways_speed or 0.0, limits.max_yaw_rate or 0.0
        self.most = np.array([limits.max_forward_speed, sideways, turning], dtype=float)
        self.least = -np.array([limits.max_backward_speed, sideways, turning], dtype=float)
        self.acceleration, self.tilt = limits.max_acceleration or 1.0, limits.max_tilt or 0.0
        self.cycle = (limits.swing_time or 0.0) / (1.0 - (limits.min_duty_factor or 0.0))
        self.radius = max(math.hypot(*(leg.foot - anatomy.hips)[:2]) for leg in anatomy.legs)
        self.walk = min(CLIMBING * self.size.speed, 0.6 * self.most[0])  # m/s
        self.naming_times: list[float] = []

    @property
    def time(self) -> float:
        return self.loop.time

    @property
    def now(self) -> Sample:
        return self.judge.samples[-1]

    def between(self, low: float, high: float) -> float:
        return float(self.chance.uniform(low, high))

    def up_to(self, most: float) -> float:
        """From 40% of it, and a third of the time all of it."""
        return min(self.between(0.4, 1.3), 1.0) * most

    def happens(self, probability: float) -> bool:
        return bool(self.chance.random() < probability)

    def go(self, command: Command, seconds: float) -> None:
        self.loop.ask(command)
        self.loop.wait(seconds)

    def take_up(self, command: Command) -> None:
        """Until it should have reached that command."""
        before = self.loop.command
        speeds = np.array([(c.vx, c.vy, c.yaw_rate) for c in (before, command)])
        change = np.diff(speeds.clip(self.least, self.most), axis=0)[0] * (1.0, 1.0, self.radius)
        self.go(command, float(np.linalg.norm(change)) / self.acceleration + max(0.6, self.cycle))

    def come_to_rest(self) -> None:
        self.take_up(Command())
        self.wait_for(ports.STANDING, "it does not come to rest")

    def wait_for(self, mode: int, otherwise: str) -> None:
        end = self.time + LONGEST_RISE + 4.0 * self.cycle
        self.loop.wait(2.0 * SAMPLE)
        while self.now.mode != mode:
            if self.time > end:
                self.judge.note(FALSE_ALARM, f"{otherwise}: {self.loop.result.reason}")
                raise RideOver
            self.loop.wait(SAMPLE)

    def towards(self, bearing: float, size: float) -> Array:
        """A level vector in the world, at that bearing from the robot's nose."""
        vector = cmath.rect(size, self.now.yaw + bearing)
        return np.array([vector.real, vector.imag, 0.0])

    def on_trunk(self, ahead: float, up: float) -> Array:
        """A place, in a Go2's metres from the middle of the hips."""
        place: Array = self.anatomy.hips + self.size.length * np.array([ahead, 0.0, up])
        return place
