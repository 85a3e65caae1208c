"""A depth camera and a lidar for the MuJoCo plant, with the flaws of real ones.

Each robot's is a little misaimed, late and wrongly stamped. Its points are noisy, some are missing,
and some float between two surfaces or in the air. It sees the robot's own legs.
"""

from __future__ import annotations

import math
from collections import deque
from typing import NamedTuple, Protocol, runtime_checkable

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.core.maths.rotations import from_euler
from feelbert_ros.robot.anatomy import Anatomy

EYES = ("camera", "lidar")
RATE = 15.0  # Hz
GO2_LEG = 0.426  # m. Lengths here are a Go2's, and others' are in proportion
MOUNTS = {"camera": (0.134, 0.0, 0.043), "lidar": (0.096, 0.0, -0.047)}  # from the front hips
PITCH = math.radians(30.0)  # of the camera, downwards
FIELD, PIXELS = (math.radians(87.0), math.radians(58.0)), (64, 48)  # a RealSense D435's field
BEAMS = (
    1400  # of the lidar in a cloud, over the half of a sphere that faces down and a little ahead
)
LIDAR_TILT = math.radians(15.0)
RANGES = {"camera": (0.17, 4.0), "lidar": (0.05, 10.0)}
DELAYS, STAMP_ERROR = (0.03, 0.09), 0.005  # s
MISAIM = math.radians(0.7)  # the deviation about each axis
MISSING, DUST, MIXED = 0.03, 0.001, 0.25  # shares of the points, and of those on an outline


class Cloud(NamedTuple):
    """The arguments of `Controller.see`."""

    points: Array
    origin: Array
    age: float


@runtime_checkable
class Scenery(Protocol):
    @property
    def anatomy(self) -> Anatomy: ...
    @property
    def time(self) -> float: ...

    def distances(self, origin: Array, directions: Array) -> Array:
        """Along rays in the root link's frame, to anything but the trunk. NaN for no hit."""


class Eye:
    """`turned` is a further roll, pitch and yaw of the sensor, which its driver does not know."""

    def __init__(
        self,
        plant: Scenery,
        kind: str = "camera",
        seed: int = 0,
        turned: tuple[float, float, float] = (0.0, 0.0, 0.0),
    ) -> None:
        if kind not in EYES:
            raise ValueError(f"the sensor must be one of {', '.join(EYES)}, not {kind!r}")
        self._plant, self._kind, self._chance = plant, kind, np.random.default_rng([3, seed])
        anatomy = plant.anatomy
        self._scale = anatomy.leg_length / GO2_LEG
        hips = 0.5 * (anatomy.legs[0].pivots[1] + anatomy.legs[1].pivots[1])
        self.origin: Array = hips + self._scale * np.array(MOUNTS[kind])
        roll, pitch, yaw = self._chance.normal(turned, MISAIM).tolist()
        self._misaim = np.array(from_euler((roll, pitch, yaw)))
        self._delay = self._chance.uniform(*DELAYS)
        self._early = self._chance.normal(0.0, STAMP_ERROR)
        self._pixels, self._due = _pixels(), plant.time
        self._pending: deque[tuple[float, Array]] = deque()

    def look(self) -> Cloud | None:
        """Call it just before a tick, and give what it returns to `see` just after that."""
        now = self._plant.time
        if now >= self._due:
            self._due = max(self._due + 1.0 / RATE, now)
            self._pending.append((now, self._capture()))
        if not self._pending or now < self._pending[0][0] + self._delay:
            return None
        taken, points = self._pending.popleft()
        return Cloud(points, self.origin, now - taken + self._early)

    def _capture(self) -> Array:
        chance, scale, camera = self._chance, self._scale, self._kind == "camera"
        rays = self._pixels if camera else _beams(chance)
        away = self._plant.distances(self.origin, rays @ self._misaim.T) / scale
        luck = chance.random(len(away))
        if camera:
            above = np.roll(away, PIXELS[0])
            mixed = (np.abs(above - away) > 0.3 * away) & (luck < MIXED)
            mixed[: PIXELS[0]] = False
            away = np.where(mixed, away + luck / MIXED * (above - away), away)
        noise = 0.001 + 0.006 * away**2 if camera else 0.012
        away = away + noise * chance.standard_normal(len(away))
        away = np.where(luck > 1.0 - DUST, away * (1.0 - luck) / DUST, away)
        nearest, farthest = RANGES[self._kind]
        away[(away < nearest) | (away > farthest) | (chance.random(len(away)) < MISSING)] = np.nan
        points: Array = self.origin + scale * away[:, None] * rays
        return points


def _pixels() -> Array:
    """Row by row, from the top."""
    across, up = (math.tan(0.5 * FIELD[i]) * np.linspace(1, -1, PIXELS[i]) for i in (0, 1))
    y, z = np.meshgrid(across, up)
    rays = np.column_stack([np.ones(y.size), y.ravel(), z.ravel()])
    rays /= np.linalg.norm(rays, axis=1, keepdims=True)
    turned: Array = rays @ np.array(from_euler((0.0, PITCH, 0.0))).T
    return turned


def _beams(chance: np.random.Generator) -> Array:
    """A pattern that does not repeat, even in both angles."""
    round_, down = chance.uniform(0.0, math.tau, BEAMS), chance.uniform(0.0, 0.5 * math.pi, BEAMS)
    level = np.cos(down)
    rays = np.column_stack([level * np.cos(round_), level * np.sin(round_), -np.sin(down)])
    turned: Array = rays @ np.array(from_euler((0.0, -LIDAR_TILT, 0.0))).T
    return turned
