"""The public controller: it copies a tick's inputs into the core, and its outputs out."""

from __future__ import annotations

import math
import struct
from collections.abc import Callable, Sequence
from dataclasses import fields
from typing import Any, NoReturn

import numpy as np

from feelbert_ros.common.arrays import Array, Flags
from feelbert_ros.compiler.record import load
from feelbert_ros.control.assembly import command_limits, initial_state
from feelbert_ros.control.engine import Engine
from feelbert_ros.control.messages import Command, Imu
from feelbert_ros.control.reorder import Reordered
from feelbert_ros.control.result import Result
from feelbert_ros.control.telemetry import Telemetry, observe
from feelbert_ros.control.words import CAUSES
from feelbert_ros.core.model import ports
from feelbert_ros.core.model.trunk import Trunk
from feelbert_ros.robot.robot import Robot, anatomy_of
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.derive import resolve

Numbers = Sequence[float] | Array

_write_header = struct.Struct("7d3?").pack_into  # the first fields of `ports.Inputs`

_LIVE_SETTINGS = frozenset(
    {
        "max_forward_speed",
        "max_backward_speed",
        "max_sideways_speed",
        "max_yaw_rate",
        "max_acceleration",
        "max_tilt",
    }
)


class Controller:
    """Walks one robot. Making one compiles the tick, or loads it from the cache."""

    def __init__(self, robot: Robot, config: Config | None = None) -> None:
        config = Config() if config is None else config
        if not isinstance(robot, Robot) or not isinstance(config, Config):
            given = f"{type(robot).__name__} and {type(config).__name__}"
            raise ValueError(f"Controller takes a Robot and a Config, not {given}")
        self._config = config
        self._anatomy = anatomy_of(robot, config)
        self._joint_names = tuple(name for leg in self._anatomy.legs for name in leg.joint_names)
        self._period = 1.0 / config.rate
        self._no_angles: Any = None if config.joint_feedback else np.zeros(12)
        self._stand_height = self._anatomy.stand_height
        self._engine = Engine(initial_state(self._anatomy, resolve(config, self._anatomy)))
        self._tick = self._engine.tick
        self._inputs = self._engine.memory["inputs"]
        self._input_bytes = self._engine.bytes_of("inputs")
        self._copy_outputs: Callable[[], bytes] = self._engine.bytes_of("outputs").tobytes
        names = robot.joint_names
        if names != self._joint_names and set(names) == set(self._joint_names):
            reordered = Reordered(self._engine, names, self._joint_names)
            self._tick, self._copy_outputs = reordered.tick, reordered.copy_outputs
        self._angles = self._inputs["angles"].reshape(12)
        self._rates = self._inputs["rates"].reshape(12)
        self._contacts = self._inputs["contacts"]
        self._orientation = self._inputs["orientation"]
        self._angular_velocity = self._inputs["angular_velocity"]
        self._linear_acceleration = self._inputs["linear_acceleration"]

    def step(
        self,
        command: Command,
        joint_positions: Numbers | None,
        contacts: Sequence[bool] | Flags | None,
        *,
        joint_velocities: Numbers | None = None,
        imu: Imu | None = None,
        elapsed: float | None = None,
    ) -> Result:
        """Run one tick. `elapsed` is the time since the last one, if that was not 1/rate.

        A wrong shape raises `ValueError` and changes nothing. A wrong value, such as NaN, is
        handled, and shows in the result's `state`, `reason` or `warnings`.
        """
        if joint_positions is None:
            joint_positions = self._no_angles
        try:
            height = command.height
            _write_header(
                self._input_bytes,
                0,
                command.vx,
                command.vy,
                command.yaw_rate,
                command.roll,
                command.pitch,
                self._stand_height if height is None else height,
                self._period if elapsed is None else elapsed,
                contacts is not None,
                joint_velocities is not None,
                imu is not None,
            )
            # Lengths are checked because numpy would spread a single number over the whole array.
            fits = len(joint_positions) == 12 and (elapsed is None or 0.0 <= elapsed < math.inf)
            self._angles[...] = joint_positions
            if contacts is not None:
                fits = fits and len(contacts) == 4
                self._contacts[...] = contacts
            if joint_velocities is not None:
                fits = fits and len(joint_velocities) == 12
                self._rates[...] = joint_velocities
            if imu is not None:
                turn, spin, thrust = imu.orientation, imu.angular_velocity, imu.linear_acceleration
                fits = fits and len(turn) == 4 and len(spin) == 3 == len(thrust)
                self._orientation[...] = turn
                self._angular_velocity[...] = spin
                self._linear_acceleration[...] = thrust
        except (AttributeError, TypeError, ValueError, OverflowError, struct.error):
            fits = False
        if not fits:
            _refuse(command, joint_positions, contacts, joint_velocities, imu, elapsed)
        self._tick()
        return Result(self._copy_outputs(), self._joint_names)

    def stop(self) -> None:
        """From the next tick on, hold the legs where they are, until `stand` is called."""
        if self._inputs["request"] != ports.DAMP:
            self._inputs["request"] = ports.STOP

    def damp(self) -> None:
        """From the next tick on, go limp, with damping, until `stand` is called.

        Motors that take a velocity or an angle cannot go limp, and hold still instead.
        """
        self._inputs["request"] = ports.DAMP

    def stand(self) -> None:
        """Get up after `lie_down`, or restart after `stop`, `damp` or a fault."""
        self._inputs["request"] = ports.STAND

    def lie_down(self) -> None:
        """Come to a stand, then fold the legs and stay down until `stand` is called."""
        last = Result(self._copy_outputs(), self._joint_names)
        if self._inputs["request"] in (ports.STOP, ports.DAMP) or last.state == "halted":
            raise ValueError("the controller is halted: call `stand` before `lie_down`")
        self._inputs["request"] = ports.LIE_DOWN

    def recover(self) -> None:
        """From the side or the back, roll over and stand up. Upright, it is `stand`.

        Raises `ValueError`, and changes nothing, if the last `step` had no usable IMU.
        """
        memory = self._engine.whole_memory()
        if memory["clock"]["dt"] > 0.0 and not memory["righting"]["knows_up"]:
            raise ValueError(CAUSES[ports.NO_WAY_UP])
        self._inputs["request"] = ports.RECOVER


def telemetry_of(controller: Controller) -> Telemetry:
    """The controller's inner state after its last tick."""
    return observe(controller._engine.whole_memory())


def is_compiled(controller: Controller) -> bool:
    return controller._engine.compiled


def retune(controller: Controller, config: Config) -> None:
    """Take up new limits on the command. Any other change is refused: it could jerk the legs."""
    for item in fields(config):
        changed = getattr(config, item.name) != getattr(controller._config, item.name)
        if changed and item.name not in _LIVE_SETTINGS:
            raise ValueError(f"{item.name} cannot change while running: restart the controller")
    anatomy = controller._anatomy
    controller._engine.replace("limits", command_limits(anatomy, resolve(config, anatomy)))
    controller._config = config


def move_imu(controller: Controller, pose: Array) -> None:
    """Take the IMU's readings in the frame that has this 4×4 pose in the usual one."""
    anatomy, engine = controller._anatomy, controller._engine
    trunk = engine.memory["trunk"].copy()
    trunk["imu_rotation"] = anatomy.imu_rotation @ pose[:3, :3]
    place = anatomy.imu_position + anatomy.imu_rotation @ pose[:3, 3]
    trunk["imu_lever"] = place - anatomy.whole.centre
    engine.replace("trunk", load(Trunk, trunk))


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
