"""What a physical plant can be set to face: its ground, its load and its sensors' delay."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.frames import matrix_of
from feelbert_ros.plants.rubble import Area, Rubble

FRICTION = 0.8
PLATFORM = 4.0  # m behind the start, and beyond the last gap


@dataclass(frozen=True)
class Terrain:
    """Ground that varies along x only: straight pieces between (x, z) points, level beyond them."""

    profile: tuple[tuple[float, float], ...] = ()
    width: float = 6.0
    plank: float = 0.0  # the thickness of each piece, as of stairs with open risers; 0 for solid
    nosing: float = 0.0  # by which each tread overhangs the one below, in a lip as thick

    @classmethod
    def ramp(cls, angle: float, start: float = 1.0, run: float = 1.5) -> Terrain:
        """Up, along and down again, each for `run` metres."""
        top = run * float(np.tan(angle))
        return cls(tuple((start + index * run, z) for index, z in enumerate((0.0, top, top, 0.0))))

    @classmethod
    def steps(cls, rise: float, count: int = 1, start: float = 1.0, run: float = 1.5) -> Terrain:
        """`count` steps up and as many down, `run` metres apart."""
        levels = [rise * level for level in (*range(count), *range(count, -1, -1))]
        edges = range(2 * count)
        return cls(tuple((start + i * run, levels[i + side]) for i in edges for side in (0, 1)))

    @classmethod
    def stairs(cls, rise: float, tread: float = 0.3, start: float = 1.0, count: int = 6) -> Terrain:
        """Up, a landing of three treads, and down."""
        places = [*range(count), *range(count + 2, 2 * count + 2)]
        levels = [rise * level for level in (*range(count), *range(count, -1, -1))]
        edges = enumerate(start + place * tread for place in places)
        return cls(tuple((x, levels[i + side]) for i, x in edges for side in (0, 1)))

    @classmethod
    def ridge(cls, angle: float, start: float = 1.0, run: float = 2.0) -> Terrain:
        """Up and straight down again."""
        top = run * float(np.tan(angle))
        return cls(((start, 0.0), (start + run, top), (start + 2.0 * run, 0.0)))

    @classmethod
    def gaps(
        cls, width: float, count: int = 1, start: float = 1.0, beam: float = 0.2, depth: float = 0.6
    ) -> Terrain:
        """In a platform that the robot starts on, with beams between them."""
        profile = [(-PLATFORM, 0.0), (-PLATFORM, depth)]
        for near in (start + index * (width + beam) for index in range(count)):
            profile += [(near, depth), (near, 0.0), (near + width, 0.0), (near + width, depth)]
        far = profile[-1][0] + PLATFORM
        return cls((*profile, (far, depth), (far, 0.0)))

    @classmethod
    def drop(cls, depth: float, start: float = 1.0) -> Terrain:
        """From a platform that the robot starts on."""
        return cls(((-PLATFORM, 0.0), (-PLATFORM, depth), (start, depth), (start, 0.0)))

    @property
    def end(self) -> float:
        return self.profile[-1][0]

    def height_at(self, x: float, y: float) -> float:
        if not self.profile or abs(y) > 0.5 * self.width:
            return 0.0
        return float(np.interp(x, *self._columns))

    @cached_property
    def _columns(self) -> Array:
        return np.transpose(self.profile).copy()

    def edges(self) -> list[tuple[float, float, float]]:
        """x and z of the top of each sheer face, and the sign of x towards the ground up there."""
        faces = zip(self.profile, self.profile[1:], strict=False)
        tops = [(x0, max(z0, z1), np.sign(z1 - z0)) for (x0, z0), (x1, z1) in faces if x0 == x1]
        return [(x - side * self.nosing, z, side) for x, z, side in tops if side]

    def boxes(self) -> list[tuple[Array, Array, float]]:
        """Centre, half sizes and pitch of the boxes whose tops are the raised pieces."""
        boxes = []
        depth = self.plank or max((z for _, z in self.profile), default=0.0)
        for (x0, z0), (x1, z1) in zip(self.profile, self.profile[1:], strict=False):
            if x1 > x0 and max(z0, z1) > 0.0:
                slope = float(np.arctan2(z1 - z0, x1 - x0))
                normal = np.array([-np.sin(slope), 0.0, np.cos(slope)])
                centre = 0.5 * (np.array([x0 + x1, 0.0, z0 + z1]) - depth * normal)
                half = 0.5 * np.array([np.hypot(x1 - x0, z1 - z0), self.width, depth])
                boxes.append((centre, half, -slope))
            elif x1 == x0 and z1 != z0 and self.nosing > 0.0:
                centre = np.array([x0, 0.0, max(z0, z1) - 0.5 * self.nosing])
                half = np.array([self.nosing, 0.5 * self.width, 0.5 * self.nosing])
                boxes.append((centre, half, 0.0))
        return boxes


@dataclass(frozen=True)
class Scene:
    """What only Gazebo has."""

    world: str | None = None  # the name of a shipped one, or a file
    spawn: tuple[float, ...] = (0.0, 0.0, 0.0, 0.0)  # x, y and z of the ground, and the yaw
    gui: bool = False
    sensors: bool = False  # cameras and lidars
    paced: bool = False  # by Gazebo, to real time at the most

    @property
    def start(self) -> Array:
        return matrix_of(np.array([*self.spawn[:3], 0.0, 0.0, self.spawn[3]]))


@dataclass(frozen=True, eq=False)
class Conditions:
    """The defaults are the standard plants'. A friction, payload or delay outranks a flaw."""

    friction: float | None = None
    payload: float = 0.0  # kg
    payload_place: Array | None = None  # in the root link's frame, in place of the trunk's back
    delay: int | None = None  # ticks by which the sensors are late, in place of the usual
    delays: tuple[float, float] | None = None  # s, of a flawed robot's sensors and commands
    reading_every: int = 1  # ticks between two readings of a leg's joints
    staggered: bool = False  # the legs take turns at that
    imu: bool = False  # fit one, whatever the motors
    terrain: Terrain = Terrain()
    seed: int = 0  # of the sensors' noise
    model: Path | None = None  # a MuJoCo file of the same robot, to use in place of the URDF
    angles: Array | None = None  # to start from, in place of standing
    roll: float = 0.0  # to start with: π is on the back, and π/2 on the right side
    flaws: int | None = None  # the seed that they are drawn from
    least_friction: float = 0.0  # to which a drawn one is raised
    nimble: bool = False  # the flawed robot has the least delay and the lightest rotors
    contact_sensors: bool | None = None  # whether it has them, in place of the draw
    rubble: float = 0.0  # m: its greatest height. It is drawn from both seeds
    rubble_area: Area = (1.0, 4.0, -1.5, 1.5)
    grass: float = 0.0  # m: the height of what looks solid in that area, and is not

    def __post_init__(self) -> None:
        if self.flaws is not None and self.flaws < 0:
            raise ValueError(f"the seed of the flaws must be 0 or more, not {self.flaws}")
        if not 0.0 <= self.rubble < np.inf:
            raise ValueError(f"the rubble's height must be 0 or more, not {self.rubble}")

    def chance(self, purpose: int) -> np.random.Generator:
        """Random numbers that differ with either seed, and from one purpose to another."""
        return np.random.default_rng([purpose, self.seed, self.flaws or 0])

    def height_at(self, x: float, y: float) -> float:
        return max(self.terrain.height_at(x, y), self._tiles.height_at(x, y))

    def boxes(self) -> list[tuple[Array, Array, float]]:
        return self.terrain.boxes() + self._tiles.boxes()

    @cached_property
    def _tiles(self) -> Rubble:
        return Rubble(self.rubble, self.rubble_area, self.chance(1))
