"""Square tiles, each of a random height."""

from __future__ import annotations

import math

import numpy as np

from feelbert_ros.common.arrays import Array

TILE = 0.25  # m
CLEARING = 1.0  # m about the origin, along x and y, that stay level for the start
LOWEST = 1e-4  # m

Area = tuple[float, float, float, float]  # from x, to x, from y, to y


class Rubble:
    def __init__(self, height: float, area: Area, chance: np.random.Generator) -> None:
        self._corner = area[0], area[2]
        xs = np.arange(area[0] + 0.5 * TILE, area[1], TILE)
        ys = np.arange(area[2] + 0.5 * TILE, area[3], TILE)
        self._centres = np.stack(np.meshgrid(xs, ys, indexing="ij"), axis=2)
        self._heights = chance.uniform(0.0, height, (len(xs), len(ys)))
        self._heights[np.abs(self._centres).max(axis=2) < CLEARING] = 0.0

    def height_at(self, x: float, y: float) -> float:
        row, column = (x - self._corner[0]) / TILE, (y - self._corner[1]) / TILE
        rows, columns = self._heights.shape
        if 0.0 <= row < rows and 0.0 <= column < columns:
            return float(self._heights[math.floor(row), math.floor(column)])
        return 0.0

    def boxes(self) -> list[tuple[Array, Array, float]]:
        """As `Terrain.boxes`. They reach below the floor: a foot sinks through a thin one."""
        raised = self._heights > LOWEST
        return [
            (np.array([x, y, 0.5 * (top - TILE)]), 0.5 * np.array([TILE, TILE, top + TILE]), 0.0)
            for (x, y), top in zip(self._centres[raised], self._heights[raised], strict=True)
        ]
