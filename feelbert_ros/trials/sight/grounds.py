"""What is to be crossed. The sizes are a Go2's, and another robot meets them in proportion."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from feelbert_ros.plants.conditions import PLATFORM, Terrain


@dataclass(frozen=True)
class Obstacle:
    terrain: Terrain
    start: float  # x of its first edge
    end: float  # and of its last
    speed: float = 0.5  # that is commanded
    heading: float = 0.0  # at which it is met
    rubble: float = 0.0  # its height, between those two

    def scaled(self, length: float) -> Obstacle:
        old = self.terrain
        profile = tuple((length * x, length * z) for x, z in old.profile)
        terrain = Terrain(profile, *(length * each for each in (old.width, old.plank, old.nosing)))
        start, end, rubble = (length * each for each in (self.start, self.end, self.rubble))
        return Obstacle(terrain, start, end, self.speed * length**0.5, self.heading, rubble)


Draw = Callable[[np.random.Generator], Obstacle]


def _start(chance: np.random.Generator) -> float:
    return chance.uniform(1.0, 1.3)


def house_stairs(chance: np.random.Generator) -> Obstacle:
    """Six steps of about 18 cm by 27 with nosings, up and down again."""
    rise, tread, start = chance.uniform(0.175, 0.185), chance.uniform(0.26, 0.28), _start(chance)
    terrain = replace(Terrain.stairs(rise, tread, start), nosing=chance.uniform(0.02, 0.03))
    return Obstacle(terrain, start, terrain.end, 0.8)


def house_stairs_up(chance: np.random.Generator) -> Obstacle:
    """The first half of those."""
    whole = house_stairs(chance)
    edges = whole.terrain.profile[: len(whole.terrain.profile) // 2]
    end, top = edges[-1]
    profile = (*edges, (end + PLATFORM, top), (end + PLATFORM, 0.0))
    return replace(whole, terrain=replace(whole.terrain, profile=profile), end=end)


def house_stairs_down(chance: np.random.Generator) -> Obstacle:
    """The second half of those, from the top."""
    whole = house_stairs(chance)
    edges = whole.terrain.profile[len(whole.terrain.profile) // 2 :]
    top = ((-PLATFORM, 0.0), (-PLATFORM, edges[0][1]))
    profile = (*top, *((x - edges[0][0] + whole.start, z) for x, z in edges))
    return replace(whole, terrain=replace(whole.terrain, profile=profile), end=profile[-1][0])


def open_risers(chance: np.random.Generator) -> Obstacle:
    tread, start = chance.uniform(0.26, 0.31), _start(chance)
    terrain = replace(Terrain.stairs(0.16, tread, start, 5), plank=chance.uniform(0.03, 0.05))
    return Obstacle(terrain, start, terrain.end)


def any_stairs(chance: np.random.Generator) -> Obstacle:
    """Four steps of 10 to 18 cm, at any pace, and met up to 25° askew."""
    rise, tread, start = chance.uniform(0.1, 0.18), chance.uniform(0.26, 0.38), _start(chance)
    terrain = Terrain.stairs(rise, tread, start, 4)
    speed, heading = chance.uniform(0.25, 1.0), chance.uniform(-0.44, 0.44)
    return Obstacle(terrain, start, terrain.end, speed, heading)


def step_up(height: float, chance: np.random.Generator) -> Obstacle:
    start = _start(chance)
    return Obstacle(Terrain.steps(height, start=start, run=PLATFORM), start, start)


def step_down(height: float, chance: np.random.Generator) -> Obstacle:
    start = _start(chance)
    return Obstacle(Terrain.drop(height, start), start, start)


def gap(width: float, chance: np.random.Generator) -> Obstacle:
    start, depth = _start(chance), chance.uniform(0.3, 1.0)
    return Obstacle(Terrain.gaps(width, 1, start, depth=depth), start, start + width)


def beams(chance: np.random.Generator) -> Obstacle:
    """Five that are 20 cm wide, and 12 cm apart. Half of the time they are planks."""
    start, depth, plank = _start(chance), chance.uniform(0.3, 1.0), 0.06 * chance.integers(2)
    terrain = replace(Terrain.gaps(0.12, 6, start, 0.2, depth), plank=float(plank))
    return Obstacle(terrain, start, terrain.end - PLATFORM)


def rubble(chance: np.random.Generator) -> Obstacle:
    return Obstacle(Terrain(), 1.0, 3.0, chance.uniform(0.3, 1.0), rubble=0.12)


def hazard(draw: Draw, chance: np.random.Generator) -> Obstacle:
    """Further off, and met at up to 1.5 m/s and 30° askew."""
    near = draw(chance)
    profile = tuple((x + 1.0, z) for x, z in near.terrain.profile)
    speed, heading = chance.uniform(0.3, 1.5), chance.uniform(-0.52, 0.52)
    terrain = replace(near.terrain, profile=profile)
    return Obstacle(terrain, near.start + 1.0, near.end + 1.0, speed, heading)


HOUSE = "house stairs"
TARGETS: dict[str, Draw] = {
    HOUSE: house_stairs,
    "open risers of 16 cm": open_risers,
    "a step of 25 cm up": partial(step_up, 0.25),
    "a step of 30 cm down": partial(step_down, 0.3),
    "a gap of 20 cm": partial(gap, 0.2),
    "beams 12 cm apart": beams,
}
AIMS: dict[str, Draw] = {
    "a step of 28 cm up": partial(step_up, 0.28),
    "a gap of 30 cm": partial(gap, 0.3),
    "house stairs, up alone": house_stairs_up,
    "house stairs, down alone": house_stairs_down,
    "any stairs, askew": any_stairs,
    "rubble of 12 cm, seen": rubble,
}
