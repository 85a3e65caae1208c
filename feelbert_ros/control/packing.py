"""Writes the arguments of `Controller.step` into the tick's inputs, or names the wrong one."""

from __future__ import annotations

import struct
from collections.abc import Callable
from dataclasses import fields
from types import MethodType
from typing import Any, NoReturn

import numpy as np

from feelbert_ros.control.engine import Engine
from feelbert_ros.control.messages import Command, Imu
from feelbert_ros.control.result import Result
from feelbert_ros.core.model.clock import is_interval

_write_header = struct.Struct("7d3?").pack_into  # the first fields of `ports.Inputs`
_KNOWN_ARRAY = np.ndarray if np.__version__[:2] in ("1.", "2.") else None  # by its layout
_FIELDS = (*Result.__slots__, *(item.name for kind in (Command, Imu) for item in fields(kind)))


def quick_step(
    engine: Engine, stand_height: float, joint_names: tuple[str, ...]
) -> Callable[..., Result | None] | None:
    """All of a step, in `step.h`. It gives `None` for arguments that need a `Packer`."""
    if engine.module is None:
        return None
    fixed = (engine.tuning, engine.bytes, _KNOWN_ARRAY, stand_height, Result, joint_names, *_FIELDS)
    return MethodType(engine.module.step, fixed)  # which is quicker than `partial`


class Packer:
    def __init__(self, engine: Engine, stand_height: float) -> None:
        inputs = engine.memory["inputs"]
        self._bytes, self._stand_height = engine.bytes_of("inputs"), stand_height
        self._angles, self._rates = inputs["angles"].reshape(12), inputs["rates"].reshape(12)
        self._contacts, self._orientation = inputs["contacts"], inputs["orientation"]
        self._spin, self._thrust = inputs["angular_velocity"], inputs["linear_acceleration"]

    def pack(
        self, command: Any, positions: Any, contacts: Any, velocities: Any, imu: Any, elapsed: Any
    ) -> None:
        try:
            height = command.height
            _write_header(
                self._bytes,
                0,
                command.vx,
                command.vy,
                command.yaw_rate,
                command.roll,
                command.pitch,
                self._stand_height if height is None else height,
                elapsed,
                contacts is not None,
                velocities is not None,
                imu is not None,
            )
            # Lengths are checked because numpy would spread a single number over the whole array.
            fits = len(positions) == 12 and is_interval(elapsed)
            self._angles[...] = positions
            if contacts is not None:
                fits = fits and len(contacts) == 4
                self._contacts[...] = contacts
            if velocities is not None:
                fits = fits and len(velocities) == 12
                self._rates[...] = velocities
            if imu is not None:
                turn, spin, thrust = imu.orientation, imu.angular_velocity, imu.linear_acceleration
                fits = fits and len(turn) == 4 and len(spin) == 3 == len(thrust)
                self._orientation[...] = turn
                self._spin[...] = spin
                self._thrust[...] = thrust
        except (AttributeError, TypeError, ValueError, OverflowError, struct.error):
            fits = False
        if not fits:
            _refuse(command, positions, contacts, velocities, imu, elapsed)


def _refuse(
    command: Any, positions: Any, contacts: Any, velocities: Any, imu: Any, elapsed: Any
) -> NoReturn:
    """Name the argument of `step` that is wrong."""
    if not isinstance(command, Command):
        raise ValueError(f"command must be a Command, not {type(command).__name__}")
    if not isinstance(imu, Imu | None):
        raise ValueError(f"imu must be an Imu or None, not {type(imu).__name__}")
    _require("joint_positions", positions, (12,))
    for name, value, shape in (
        ("contacts", contacts, (4,)),
        ("joint_velocities", velocities, (12,)),
    ):
        if value is not None:
            _require(name, value, shape)
    if imu is not None:
        for item, length in zip(fields(imu), (4, 3, 3), strict=True):
            _require(f"imu.{item.name}", getattr(imu, item.name), (length,))
    for item in fields(command):
        value = getattr(command, item.name)
        if value is not None or item.name != "height":
            _require(f"command.{item.name}", value, ())
    raise ValueError(f"elapsed must be a finite number of seconds, 0 or more, not {elapsed!r}")


def _require(name: str, value: Any, shape: tuple[int, ...]) -> None:
    wanted = f"{shape[0]} numbers" if shape else "a number"
    try:
        found = np.asarray(value)
    except ValueError:
        raise ValueError(f"{name} must be {wanted}, not a ragged sequence") from None
    if found.dtype.kind not in "biuf":
        raise ValueError(f"{name} must be {wanted}, not {value!r}")
    if found.shape != shape:
        raise ValueError(f"{name} must be {wanted}, not an array of shape {found.shape}")
