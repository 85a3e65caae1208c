"""The walk that the self-test replays: what the controller was given, and what Python answered."""

from __future__ import annotations

import importlib.util
from collections.abc import Callable
from dataclasses import astuple, dataclass

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.control.controller import Controller
from feelbert_ros.control.messages import Command, Imu
from feelbert_ros.control.result import Result, codes_of
from feelbert_ros.export.library import Library, filled
from feelbert_ros.export.literals import braced
from feelbert_ros.plants.create import create_plant
from feelbert_ros.plants.plant import Plant, Sensors
from feelbert_ros.settings.derive import resolve

SECONDS, MOST_BYTES = 3.0, 50_000  # of walking, and of flash for its readings
JITTER = 0.01  # of a tick, so that no timer ends just on one, where rounding would decide
CHECKS = 30  # ticks whose outputs are kept
TOLERANCE = 0.002  # of the largest number in each array
NOISE, TRIES = 1e-6, 8
ARRAYS = ("position", "velocity", "effort", "stiffness", "damping", "pose")

Script = Callable[[float], Command]  # of the time since the robot stood


@dataclass(frozen=True)
class Fitted:
    """Which sensors a row has, after its `elapsed` and its three speeds."""

    angles: bool
    rates: bool
    contacts: bool
    imu: bool

    def step(self, controller: Controller, row: Array) -> Result:
        ends = np.cumsum([4, 12 * self.angles, 12 * self.rates, 4 * self.contacts])
        (elapsed, *speeds), angles, rates, contacts, imu = np.split(row, ends)
        return controller.step(
            Command(*speeds),
            angles if self.angles else None,
            contacts > 0.5 if self.contacts else None,
            joint_velocities=rates if self.rates else None,
            imu=Imu(*np.split(imu, [4, 7])) if self.imu else None,
            elapsed=elapsed,
        )


class Walk:
    """Its readings are in single precision, so both kinds of export are given the very same."""

    def __init__(
        self, library: Library, plant: Plant, script: Script, seconds: float, most: float = np.inf
    ) -> None:
        """`most` is in bytes."""
        self._library, rate = library, library.config.rate
        self._fitted = Fitted(*(part is not None for part in _parts(plant.sense())))
        controller, chance = self._controller(), np.random.default_rng(0)
        self._rows: list[Array] = []
        self.results: list[Result] = []
        time, size = 0.0, 0
        while time < seconds and size < most:
            asked, elapsed = script(time), (1.0 + JITTER * chance.uniform(-1.0, 1.0)) / rate
            sensed = [part for part in _parts(plant.sense()) if part is not None]
            row = np.concatenate([[elapsed, asked.vx, asked.vy, asked.yaw_rate], *sensed])
            self._rows.append(row.astype(np.float32).astype(float))
            size += 4 * len(row)
            self.results.append(self._fitted.step(controller, self._rows[-1]))
            plant.advance(self.results[-1])
            time += (self.results[-1].state != "standing_up") / rate
        self._every = max(len(self._rows) // CHECKS, 1)
        self._expected = self._numbers(self.results)
        sizes = [np.abs(part).max() for part in np.split(self._expected, range(12, 61, 12), 1)]
        self._tolerances = TOLERANCE * np.maximum(sizes, 0.1)

    def is_robust(self) -> bool:
        """Whether it ends alike after errors of rounding, so that a sound board cannot fail it."""
        controller, chance = self._controller(), np.random.default_rng(0)
        errors = NOISE * chance.standard_normal(len(self._rows[0]))  # a repeated reading stays one
        rows = np.array(self._rows) * (1.0 + errors)
        again = [self._fitted.step(controller, row) for row in rows]
        misses = np.abs(self._numbers(again) - self._expected)
        within = (misses < 0.3 * self._tolerances.repeat(12)[: misses.shape[1]]).all()
        return bool(within) and self._codes(again) == self._codes(self.results)

    def header(self) -> str:
        def floats(numbers: Array) -> str:
            return braced((f"{np.float32(number)!s}f" for number in numbers), 1)

        blanks = {name.upper(): int(has) for name, has in vars(self._fitted).items()} | {
            "ID": f'"{self._library.id}"',
            "EVERY": self._every,
            "COLUMNS": len(self._rows[0]),
            "READINGS": ",\n    ".join(map(floats, self._rows)),
            "TOLERANCES": floats(self._tolerances),
            "EXPECTED": ",\n    ".join(
                f"{{{mode}, {warnings}ul, {floats(numbers)}}}"
                for (mode, warnings), numbers in zip(
                    self._codes(self.results), self._expected, strict=True
                )
            ),
        }
        return filled("examples/self_test/walk.h", blanks)

    def _controller(self) -> Controller:
        controller = Controller(self._library.robot, self._library.config)
        controller.stand()
        return controller

    def _numbers(self, results: list[Result]) -> Array:
        kept = results[:: self._every]
        return np.array([np.concatenate([getattr(r, name) for name in ARRAYS]) for r in kept])

    def _codes(self, results: list[Result]) -> list[tuple[int, int]]:
        return [(codes.mode, codes.warnings) for codes in map(codes_of, results[:: self._every])]


def _parts(sensors: Sensors) -> list[Array | None]:
    imu, contacts = sensors.imu, sensors.contacts
    return [
        sensors.joint_positions,
        sensors.joint_velocities,
        None if contacts is None else contacts.astype(float),
        None if imu is None else np.concatenate(astuple(imu)),
    ]


def short_walk(library: Library) -> tuple[Walk, list[str]]:
    """A curve at a third of the robot's speeds, and notes on it for the user."""
    robot, config, limits = library.robot, library.config, resolve(library.config, library.anatomy)
    speed, turn = min(limits.max_forward_speed or 0.0, 1.5), min(limits.max_yaw_rate or 0.0, 1.0)
    kind, notes = "ideal" if config.preset == "paper" else "mujoco", []
    if kind == "mujoco" and importlib.util.find_spec("mujoco") is None:
        kind = "ideal"
        notes.append("Without MuJoCo the self-test has no IMU, so a real tick may take longer.")

    def record(attempt: int) -> Walk:
        asked = Command((0.33 - 0.01 * attempt) * speed, 0.0, 0.33 * turn)
        plant = create_plant(kind, robot, config, seed=attempt)
        return Walk(library, plant, lambda _: asked, SECONDS, MOST_BYTES)

    for walk in map(record, range(TRIES)):
        if walk.is_robust():
            break
    else:
        notes.append("This robot's walk is so sensitive that a sound board may fail the self-test.")
    if walk.results[-1].state == "halted":
        notes.append(f"In the self-test's walk the robot halted: {walk.results[-1].reason}.")
    return walk, notes
