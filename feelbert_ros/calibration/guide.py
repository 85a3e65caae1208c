"""The steps of a calibration. Each holds a pose, and trims one number of one motor."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from feelbert_ros.calibration.marks import HIP, KNEE, THIGH, marks_of
from feelbert_ros.common.arrays import Array
from feelbert_ros.robot.anatomy import Anatomy
from feelbert_ros.settings.transmission import Transmission

TRIMS = {"+": 0.5, "=": 0.5, "-": -0.5, "]": 5.0, "[": -5.0}  # degrees
KEYS = "+ and - trim by 0.5°, ] and [ by 5°; r reverses; Enter goes on, b goes back; q ends."
LEAST_SCALE = 0.1
LEGS = ("Front left", "Front right", "Rear left", "Rear right")


class Step(NamedTuple):
    leg: int
    joint: int  # that is trimmed
    moved: int | None  # the joint that is at its second mark


_OF_A_LEG = (
    (HIP, None),
    (THIGH, None),
    (KNEE, None),
    (KNEE, KNEE),
    (THIGH, THIGH),
    (KNEE, THIGH),
    (HIP, HIP),
)
STEPS = [Step(leg, *each) for leg in range(4) for each in _OF_A_LEG]


class Guide:
    """Scales and linkages act about the first pose, so no trim spoils an earlier one."""

    def __init__(self, anatomy: Anatomy, given: Transmission, *, centred: bool) -> None:
        """If `centred`, each motor starts at its own zero in the first pose."""
        self._marks = [marks for leg in anatomy.legs for marks in marks_of(leg)]
        self._names = [name for leg in anatomy.legs for name in leg.joint_names]
        self._first = np.array([marks.first for marks in self._marks])
        self._motors = np.zeros(12) if centred else given.motor_angles(self._first)
        self._linear = Transmission(np.zeros(12), given.scales.copy(), given.couplings.copy())
        self.number = 0

    @property
    def is_done(self) -> bool:
        return self.number == len(STEPS)

    @property
    def index(self) -> int:
        """Of the joint that is trimmed."""
        return 3 * self._step.leg + self._step.joint

    def pose(self) -> Array:
        """The joints' angles that are wanted now."""
        pose, (leg, _, moved) = self._first.copy(), self._step
        if moved is not None and not self.is_done:
            pose[3 * leg + moved] = self._marks[3 * leg + moved].second
        return pose

    def transmission(self) -> Transmission:
        linear = self._linear
        offsets = self._motors - linear.motor_rates(self._first)
        return Transmission(offsets, linear.scales.copy(), linear.couplings.copy())

    def look(self, angles: Array) -> str:
        return self._marks[self.index].look(angles[self.index])

    def instruction(self) -> str:
        (leg, joint, moved), pose = self._step, self.pose()
        part, marks = ("hip", "thigh", "knee")[joint], self._marks[self.index]
        head = f"{self.number + 1} of {len(STEPS)}. {LEGS[leg]} {part}, {self._names[self.index]!r}"
        hint = f"+ should {marks.effect(pose[self.index])}"
        if moved is None:
            hint += "; if it goes the other way, press r"
        elif moved != joint:
            hint = f"A knee behind a linkage has moved with its thigh. {hint}"
        return f"{head}: trim until {self.look(pose)}.\n  {hint}."

    def press(self, key: str) -> None:
        if key in "\r\n":
            self.number = min(self.number + 1, len(STEPS))
        elif key == "b":
            self.number = max(self.number - 1, 0)
        elif key == "r":
            self._linear.scales[self.index] *= -1.0
        elif key in TRIMS:
            self._trim(math.radians(TRIMS[key]))

    @property
    def _step(self) -> Step:
        return STEPS[min(self.number, len(STEPS) - 1)]

    def _trim(self, angle: float) -> None:
        (leg, joint, moved), index = self._step, self.index
        scale = self._linear.scales[index]
        if moved is None:
            self._motors[index] += math.copysign(1.0, scale) * angle
            return
        change = angle / (self.pose() - self._first)[3 * leg + moved]
        if moved == joint:
            self._linear.scales[index] = math.copysign(max(abs(scale) + change, LEAST_SCALE), scale)
        else:
            self._linear.couplings[leg] = np.clip(
                self._linear.couplings[leg] + change / abs(scale), -4, 4
            )
