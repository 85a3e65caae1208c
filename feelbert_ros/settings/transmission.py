"""Between the URDF's joints and the motors: each motor's zero and scale, and a knee's linkage.

The tick knows only joints, so their limits hold whatever the motors' angles are.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.settings.config import Config


@dataclass(frozen=True, eq=False)
class Transmission:
    """motor = scale · (joint + coupling · thigh, for a knee) + offset."""

    offsets: Array
    scales: Array
    couplings: Array  # one for each leg

    @classmethod
    def of(cls, config: Config) -> Transmission:
        return cls(
            np.array(config.motor_offsets or np.zeros(12)),
            np.array(config.motor_scales or np.ones(12)),
            np.array(config.knee_coupling or np.zeros(4)),
        )

    @property
    def is_direct(self) -> bool:
        return not (self.offsets.any() or self.couplings.any() or (self.scales != 1.0).any())

    def for_legs(self, legs: Sequence[int]) -> Transmission:
        offsets, scales = (each.reshape(4, 3)[legs].ravel() for each in (self.offsets, self.scales))
        return Transmission(offsets, scales, self.couplings[legs])

    def motor_rates(self, joints: Array) -> Array:
        coupled: Array = np.array(joints, dtype=float)
        coupled[2::3] += self.couplings * coupled[1::3]
        return self.scales * coupled

    def motor_angles(self, joints: Array) -> Array:
        return self.motor_rates(joints) + self.offsets

    def joint_rates(self, motors: Array) -> Array:
        with np.errstate(all="ignore"):  # the tick judges what is not finite
            joints = motors / self.scales
            joints[2::3] -= self.couplings * joints[1::3]
        return joints

    def joint_angles(self, motors: Array) -> Array:
        return self.joint_rates(motors - self.offsets)


def direct(config: Config) -> Config:
    """For a robot whose motors are its joints."""
    return replace(config, motor_offsets=None, motor_scales=None, knee_coupling=None)
