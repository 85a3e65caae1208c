"""The public controller: it copies a tick's inputs into the core, and its outputs out."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import fields
from typing import Any

import numpy as np

from feelbert_ros.common.arrays import Array, Flags
from feelbert_ros.compiler.memory import load
from feelbert_ros.control.adapters import Reordered, Transmitted
from feelbert_ros.control.assembly import command_limits, initial_state
from feelbert_ros.control.engine import Engine
from feelbert_ros.control.messages import Command, Imu
from feelbert_ros.control.packing import Packer, quick_step
from feelbert_ros.control.result import Result
from feelbert_ros.control.seeing import Seeing, Seen, checked_cloud
from feelbert_ros.control.telemetry import Telemetry, observe
from feelbert_ros.control.words import REFUSALS
from feelbert_ros.core.model import ports
from feelbert_ros.core.model.trunk import Trunk
from feelbert_ros.robot.robot import Robot, anatomy_of
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.derive import resolve
from feelbert_ros.settings.transmission import Transmission

Numbers = Sequence[float] | Array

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
    """Walks one robot."""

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
        self._engine = Engine(initial_state(self._anatomy, resolve(config, self._anatomy)))
        self._tick = self._engine.tick
        self._pack = Packer(self._engine, self._anatomy.stand_height).pack
        self._quick_step = quick_step(self._engine, self._anatomy.stand_height, self._joint_names)
        self._copy_outputs: Callable[[], bytes] = self._engine.bytes_of("outputs").tobytes
        self._seeing: Seeing | None = None
        names, transmission = robot.joint_names, Transmission.of(config)
        if names != self._joint_names and set(names) == set(self._joint_names):
            reordered = Reordered(self._engine, names, self._joint_names)
            self._tick, self._copy_outputs = reordered.tick, reordered.copy_outputs
            self._quick_step = None
            transmission = transmission.for_legs(
                [self._joint_names.index(n) // 3 for n in names[::3]]
            )
        if not transmission.is_direct:
            motors = Transmitted(transmission, self._engine, self._tick, self._copy_outputs)
            self._tick, self._copy_outputs = motors.tick, motors.copy_outputs
            self._quick_step = None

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
        if elapsed is None:
            elapsed = self._period
        if self._seeing is not None:
            self._seeing.look()
        if quick := self._quick_step:
            result = quick(command, joint_positions, contacts, joint_velocities, imu, elapsed)
            if result is not None:
                return result
        self._pack(command, joint_positions, contacts, joint_velocities, imu, elapsed)
        self._tick()
        return Result(self._copy_outputs(), self._joint_names)

    def see(self, points: Any, *, origin: Numbers = (0, 0, 0), age: float = 0.0) -> None:
        """Between two steps, add a depth sensor's points to the map of the ground.

        `points` is (N, 3), in metres, in the root link's frame as it was `age` seconds before the
        last `step`. `origin` is the sensor's place in that frame. Points may be NaN, infinite, or
        on the robot itself. A wrong shape raises `ValueError` and changes nothing.
        """
        cloud = checked_cloud(points, origin, age)
        if self._seeing is None:
            self._seeing = Seeing(self._engine)
        self._seeing.add(*cloud)

    def stop(self) -> None:
        """From the next tick on, hold the legs where they are, until `stand` is called.

        On rough ground a robot that balances first does so for a second, to put its feet down.
        """
        self._request(ports.STOP)

    def damp(self) -> None:
        """From the next tick on, go limp, with damping, until `stand` is called.

        Motors that take a velocity or an angle cannot go limp, and hold still instead.
        """
        self._request(ports.DAMP)

    def stand(self) -> None:
        """Get up after `lie_down`, or restart after `stop`, `damp` or a fault."""
        self._request(ports.STAND)

    def lie_down(self) -> None:
        """Come to a stand, then fold the legs and stay down until `stand` is called."""
        self._request(ports.LIE_DOWN)

    def recover(self) -> None:
        """From the side or the back, roll over and stand up. Upright, it is `stand`.

        Raises `ValueError`, and changes nothing, if the last `step` had no usable IMU.
        """
        self._request(ports.RECOVER)

    def _request(self, request: int) -> None:
        if (answer := self._engine.request(request)) != ports.GRANTED:
            raise ValueError(REFUSALS[answer])


def telemetry_of(controller: Controller) -> Telemetry:
    """The controller's inner state after its last tick."""
    return observe(controller._engine.whole_memory())


def sight_of(controller: Controller) -> Seen | None:
    """Its map, once it has been given points."""
    return None if controller._seeing is None else controller._seeing.seen()


def seeing_of(controller: Controller) -> Seeing | None:
    return controller._seeing


def engine_of(controller: Controller) -> Engine:
    return controller._engine


def is_compiled(controller: Controller) -> bool:
    return controller._engine.module is not None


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
