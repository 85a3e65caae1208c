"""LowCmd: five numbers for each motor."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from feelbert_ros.control.result import NUMBERS, Result, bytes_of
from feelbert_ros.go2.wire.crc import sealed
from feelbert_ros.go2.wire.layout import MOTORS, SLOTS, blank, places_of, put

DRIVEN = 1  # a motor's mode
LIMP_DAMPING = 3.0  # N·m·s/rad, as in the passive state of Unitree's unitree_rl_lab

# The message's name for each array of a `Result`.
TERMS = {"q": "position", "dq": "velocity", "tau": "effort", "kp": "stiffness", "kd": "damping"}


def _idle() -> bytearray:
    """As in Unitree's examples, all twenty slots are driven."""
    sample = blank("LowCmd")
    put("LowCmd", sample, {f"motor_cmd.{slot}.mode": DRIVEN for slot in range(SLOTS)})
    return sample


def _damping() -> bytes:
    """With zeros, and not Unitree's marks for "no target", which its simulator takes as targets."""
    sample = _idle()
    put("LowCmd", sample, {f"motor_cmd.{slot}.kd": LIMP_DAMPING for slot in range(len(MOTORS))})
    return sealed(sample)


DAMPING = _damping()


def words_of(joint_names: Sequence[str]) -> list[int]:
    """Which 32-bit word of a sample has each of the `TERMS`, for each joint."""
    places, slots = places_of("LowCmd"), [MOTORS.index(name) for name in joint_names]
    return [places[f"motor_cmd.{slot}.{term}"].offset // 4 for term in TERMS for slot in slots]


class CommandWriter:
    def __init__(self, joint_names: Sequence[str]) -> None:
        numbered = Result(np.arange(float(NUMBERS)).tobytes(), joint_names)
        self._sources = np.concatenate([getattr(numbered, n) for n in TERMS.values()]).astype(int)
        self._targets = np.array(words_of(joint_names))
        self._sample = _idle()
        self._words = np.frombuffer(self._sample, "<f4")

    def write(self, result: Result) -> bytes:
        self._words[self._targets] = np.frombuffer(bytes_of(result))[self._sources]
        return sealed(self._sample)
