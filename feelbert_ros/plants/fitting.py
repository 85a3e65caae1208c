"""Fits the kernels of `hardware/` to a robot and its flaws, and runs them, compiled or not."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import fields
from functools import partial
from typing import Any

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.compiler.native import Native
from feelbert_ros.compiler.program import PLANT
from feelbert_ros.compiler.view import memory_of
from feelbert_ros.control.result import Result, bytes_of
from feelbert_ros.plants.flaws import Flaws, SensorErrors
from feelbert_ros.plants.hardware import motors as kinds
from feelbert_ros.plants.hardware.motors import Motors, Order
from feelbert_ros.plants.hardware.sensors import Errors
from feelbert_ros.plants.plant import Drive
from feelbert_ros.robot.anatomy import Anatomy

NATIVE = Native(PLANT, "The simulated robot")

# By actuation: the kind of motor, and what it reads of a command.
KINDS = {
    "velocity": (kinds.VELOCITY, ("velocity",)),
    "impedance": (kinds.IMPEDANCE, ("velocity", "position", "effort", "stiffness", "damping")),
    "position": (kinds.POSITION, ("position",)),
    "effort": (kinds.EFFORT, ("effort",)),
}
FAULTS = {
    "limp": kinds.LIMP,
    "dead": kinds.DEAD,
    "jammed": kinds.JAMMED,
    "reversed": kinds.REVERSED,
}


def bound(kernel: Callable[..., Any], *arguments: Any) -> Callable[..., Any]:
    """`kernel`, with its first arguments given: views of records, or flat arrays."""
    if (module := NATIVE.load()) is None:
        return partial(kernel, *(a.data if isinstance(a, np.ndarray) else a for a in arguments))
    blocks = (a.data if isinstance(a, np.ndarray) else memory_of(a) for a in arguments)
    return partial(getattr(module, kernel.__name__), *blocks)


def fit_motors(motors: Motors, actuation: str, anatomy: Anatomy, angles: Array) -> None:
    """Sound ones, with the Go2's gains, that start at those angles."""
    motors.kind, motors.lag = KINDS[actuation][0], kinds.LAG
    motors.stiffness = motors.damping = 1.0
    motors.order.position = angles.tolist()
    for index, motor in enumerate(motors.joints):
        leg, joint = anatomy.legs[index // 3], index % 3
        motor.max_speed, motor.max_torque = leg.max_speed[joint], leg.max_torque[joint]
        motor.target = motor.heard = angles[index]


def wear_motors(motors: Motors, flaws: Flaws) -> None:
    motors.flawed, offsets = True, np.broadcast_to(flaws.errors.angle_offsets, 12)
    for index, motor in enumerate(motors.joints):
        motor.offset, motor.strength = offsets[index], flaws.strength[index]
        motor.target = motor.heard = motors.order.position[index] = motor.target + motor.offset
        for item in fields(flaws.curve):
            setattr(motor, item.name, getattr(flaws.curve, item.name)[index])


def fit_errors(errors: Errors, given: SensorErrors) -> None:
    for item in fields(given):
        value, place = getattr(given, item.name), getattr(errors, item.name)
        shape = () if isinstance(place, float) else len(place)
        setattr(errors, item.name, np.broadcast_to(value, shape).tolist())


def order_writer(order: Order, actuation: str) -> Callable[[Drive], None]:
    """A function that copies a command into the view `order`."""
    whole = memory_of(order)
    rows = {name: np.frombuffer(memory_of(getattr(order, name))) for name in KINDS[actuation][1]}

    def write(drive: Drive) -> None:
        if isinstance(drive, Result):
            whole[:] = bytes_of(drive)[: len(whole)]
            return
        for name, row in rows.items():
            row[:] = getattr(drive, name)

    return write
