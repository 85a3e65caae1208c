"""Elevation mapping: each cell takes the top of what a cloud shows in it.

Rays clear what has gone, and bound the ground that they pass over, which tells a hole from a place
that has not been seen (Miki and others, 2022). Points are in cells, as `grid.in_cells` gives them.
"""

import math
from typing import Annotated

from feelbert_ros.compiler.kernel import formula, kernel
from feelbert_ros.compiler.record import Reals, Record
from feelbert_ros.core.maths.scalars import clamp, square
from feelbert_ros.core.maths.vectors import UP, Vec3
from feelbert_ros.sight.map.grid import (
    CELLS,
    NOWHERE,
    PER_LEG,
    SIDE,
    UNKNOWN,
    Cell,
    HeightMap,
    index_at,
)

SAME = 0.08  # L within which two heights are of one surface
HEADROOM = 1.1  # L over the ground, under which the robot cannot pass
SHARP = 1.5  # L from the sensor, at which a point has half the weight
FULL, MEMORY = 3.0, 4.0  # points that give a cell a cloud's full weight, and clouds that it keeps
FRESH = 1.5  # L walked, after which a cell has half its weight
JITTER, SLIPS = 0.03, 0.3  # L: the least and the most that a whole cloud is taken to have drifted
RAYS = 1200  # of one cloud, at the most
PIERCED, WEAR = 0.12, 0.25  # L under a cell's top for a ray to count against it, and its weight


class Bin(Record):
    """One cloud's points in one cell."""

    cloud: int
    low: float
    top: float
    total: float
    count: float


class Fusion(Record):
    cloud: int  # its number
    origin: Vec3
    back: float  # the height of the robot's back
    first: int  # the rows that it has changed
    last: int
    bins: Annotated[list[Bin], CELLS]


@formula
def point_at(points: Reals, number: int) -> Vec3:
    return Vec3(points[3 * number], points[3 * number + 1], points[3 * number + 2])


@kernel
def fuse_cloud(fusion: Fusion, grid: HeightMap, points: Reals, count: int) -> None:
    fusion.cloud = fusion.cloud % 1_000_000_000 + 1
    fusion.first, fusion.last = SIDE, 0
    _bin_points(fusion, grid, points, count)
    drift = _drift(fusion, grid)
    grid.corner += drift * UP
    for index in range(SIDE * fusion.first, SIDE * (fusion.last + 1)):
        found = fusion.bins[index]
        if found.cloud == fusion.cloud and found.count > 0.0:
            far = square(index // SIDE - fusion.origin.x) + square(index % SIDE - fusion.origin.y)
            sharpness = 1.0 / (1.0 + far / square(SHARP * PER_LEG))
            cell = grid.cells[index]
            cell.weight /= 1.0 + square((grid.walked - cell.walked) / (FRESH * PER_LEG * grid.cell))
            cell.walked, found.total = grid.walked, found.total - drift * found.count
            _fuse_cell(cell, found, sharpness, SAME * PER_LEG * grid.cell)
    fusion.origin -= drift * UP
    stride = 2 * (count // (2 * RAYS)) + 1  # odd, so as not to keep to some columns of an image
    for ray in range(count // stride):
        _trace(fusion, grid, point_at(points, ray * stride + fusion.cloud % stride) - drift * UP)


@kernel
def _bin_points(fusion: Fusion, grid: HeightMap, points: Reals, count: int) -> None:
    """The lowest point, the highest that the robot could not pass under, and those near that."""
    length = PER_LEG * grid.cell
    for number in range(count):
        x, y, z = point_at(points, number)
        index = index_at(x, y)
        found = fusion.bins[index]
        if found.cloud != fusion.cloud and index != NOWHERE:
            cell = grid.cells[index]
            found.cloud, found.top, found.total, found.count = fusion.cloud, UNKNOWN, 0.0, 0.0
            found.low = cell.height if cell.weight > 0.0 else math.inf
            fusion.first, fusion.last = min(fusion.first, int(x)), max(fusion.last, int(x))
        found.low = min(found.low, z)
    for number in range(count):
        x, y, z = point_at(points, number)
        found = fusion.bins[index_at(x, y)]
        if z < max(found.low + HEADROOM * length, fusion.back):
            found.top = max(found.top, z)
    for number in range(count):
        x, y, z = point_at(points, number)
        found = fusion.bins[index_at(x, y)]
        if found.top - SAME * length < z <= found.top:
            found.total, found.count = found.total + z, found.count + 1.0


@kernel
def _drift(fusion: Fusion, grid: HeightMap) -> float:
    """By how much the whole cloud lies over the flat ground that is known, as after a slip."""
    length, total, count = PER_LEG * grid.cell, 0.0, 0
    for index in range(SIDE * fusion.first, SIDE * (fusion.last + 1)):
        found, cell = fusion.bins[index], grid.cells[index]
        if found.cloud == fusion.cloud and found.count > 0.0 and cell.weight > 1.0:
            miss = found.total / found.count - cell.height
            if cell.room > 1.0 and abs(miss) < SLIPS * length:
                total, count = total + miss, count + 1
    mean = total / max(count, 1)
    return (count >= PER_LEG) * (mean - clamp(mean, -JITTER * length, JITTER * length))


@kernel
def _fuse_cell(cell: Cell, found: Bin, sharpness: float, same: float) -> None:
    """Another height must outweigh the old one. A lower one may only be of a wall under it."""
    height, weight = found.total / found.count, sharpness * min(found.count / FULL, 1.0)
    miss = height - cell.height
    if abs(miss) < same:
        cell.height += miss * weight / (cell.weight + weight)
        cell.weight = min(cell.weight + weight, MEMORY * sharpness)
    else:
        cell.weight -= weight if miss > 0.0 else 0.4 * weight
        if cell.weight <= 0.0:
            cell.height, cell.weight = height, weight
    cell.bound = math.inf


@kernel
def _trace(fusion: Fusion, grid: HeightMap, end: Vec3) -> None:
    """To one cell short of its end. It wears a cell once in a cloud, if no point has hit that."""
    way, pierced = end - fusion.origin, PIERCED * PER_LEG * grid.cell
    steps = max(abs(way.x), abs(way.y))
    if not steps > 2.0:
        return
    place, way = fusion.origin, way / steps
    onward = SIDE * int(1.5 * way.x) if abs(way.x) > abs(way.y) else int(1.5 * way.y)
    for _ in range(int(min(steps - 1.0, SIDE))):
        place += way
        index = index_at(place.x, place.y)
        if index == NOWHERE:
            break
        cell = grid.cells[index]
        if place.z < cell.bound:
            cell.bound, cell.onward = place.z, onward
        if place.z < cell.height - pierced and fusion.bins[index].cloud != fusion.cloud:
            fusion.bins[index].cloud, cell.weight = fusion.cloud, max(cell.weight - WEAR, 0.0)
            cell.height = cell.height if cell.weight > 0.0 else UNKNOWN
            fusion.first = min(fusion.first, int(place.x))
            fusion.last = max(fusion.last, int(place.x))
