"""How a trial that is stated for the Go2 scales to a robot that moves alike."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cache

from feelbert_ros.robot.anatomy import Anatomy
from feelbert_ros.robot.robot import Robot, anatomy_of


@dataclass(frozen=True)
class Size:
    """Factors on a Go2's quantities."""

    mass: float  # and force
    length: float

    @property
    def speed(self) -> float:
        """And time."""
        return math.sqrt(self.length)

    @classmethod
    def of(cls, anatomy: Anatomy) -> Size:
        return cls(anatomy.whole.mass / _go2().whole.mass, anatomy.leg_length / _go2().leg_length)


@cache
def _go2() -> Anatomy:
    return anatomy_of(Robot.go2())
