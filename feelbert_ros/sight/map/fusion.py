"""Elevation mapping: each cell takes the top of what a cloud shows in it.

Rays clear what has gone, and bound the ground that they pass over, which tells a hole from a place
that has not been seen (Miki and others, 2022). Points are in cells, as `grid.in_cells` gives them.
"""

import math

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.record import Reals
from feelbert_ros.core.maths.scalars import clamp, square
from feelbert_ros.core.maths.vectors import UP, ZERO, Vec3
from feelbert_ros.sight.map.bins import SAME, Bin, Bins, bin_points, is_hit, point_at, sharpness_at
from feelbert_ros.sight.map.grid import NOWHERE, PER_LEG, SIDE, UNKNOWN, Cell, HeightMap, index_at
from feelbert_ros.sight.map.matching import Matching, match_faces

FULL, MEMORY = 3.0, 4.0  # points that give a cell a cloud's full weight, and clouds that it keeps
FRESH = 1.5  # L walked, after which a cell has half its weight
JITTER, SLIPS = 0.03, 0.3  # L: the least and the most that a whole cloud is taken to have drifted
RAYS = 1200  # of one cloud, at the most
PIERCED, WEAR = 0.03, 0.6  # L under a cell's top for a ray to count against it, and its weight


@kernel
def fuse_cloud(bins: Bins, matching: Matching, grid: HeightMap, points: Reals, count: int) -> None:
    bin_points(bins, grid, points, count)
    drift = _drift(bins, grid)
    grid.corner += drift * UP + match_faces(matching, bins, grid)
    for index in range(SIDE * bins.first, SIDE * (bins.last + 1)):
        if is_hit(bins, index):
            found, cell = bins.cells[index], grid.cells[index]
            sharpness = sharpness_at(bins, float(index // SIDE), float(index % SIDE))
            cell.weight /= 1.0 + square((grid.walked - cell.walked) / (FRESH * PER_LEG * grid.cell))
            cell.walked, found.total = grid.walked, found.total - drift * found.count
            _fuse_cell(cell, found, sharpness, SAME * PER_LEG * grid.cell)
    bins.origin -= drift * UP
    stride = 2 * (count // (2 * RAYS)) + 1  # odd, so as not to keep to some columns of an image
    for ray in range(count // stride):
        _trace(bins, grid, point_at(points, ray * stride + bins.cloud % stride) - drift * UP)


@kernel
def _drift(bins: Bins, grid: HeightMap) -> float:
    """By how much the whole cloud lies over the flat ground that is known, as after a slip."""
    length, total, count = PER_LEG * grid.cell, 0.0, 0
    for index in range(SIDE * bins.first, SIDE * (bins.last + 1)):
        found, cell = bins.cells[index], grid.cells[index]
        if is_hit(bins, index) and cell.weight > 1.0:
            miss = found.total / found.count - cell.height
            if cell.room > 1.0 and abs(miss) < SLIPS * length:
                total, count = total + miss, count + 1
    mean = total / max(count, 1)
    return (count >= PER_LEG) * (mean - clamp(mean, -JITTER * length, JITTER * length))


@kernel
def _fuse_cell(cell: Cell, found: Bin, sharpness: float, same: float) -> None:
    """Another height must outweigh the old one. A lower one may only be of a wall under it.

    If it is of an upright face, it surely is: a sensor that is near a wall sees only its foot.
    """
    height, weight = found.total / found.count, sharpness * min(found.count / FULL, 1.0)
    miss = height - cell.height
    if abs(miss) < same:
        cell.height += miss * weight / (cell.weight + weight)
        cell.weight = min(cell.weight + weight, MEMORY * sharpness)
    elif miss > 0.0 or found.face.z == 0.0:
        cell.weight -= weight if miss > 0.0 else 0.4 * weight
        if cell.weight <= 0.0:
            cell.height, cell.weight = height, weight
    cell.bound = math.inf


@kernel
def _trace(bins: Bins, grid: HeightMap, end: Vec3) -> None:
    """To one cell short of its end. It wears a cell once in a cloud, if no point has hit that."""
    way, pierced = end - bins.origin, PIERCED * PER_LEG * grid.cell
    steps = max(abs(way.x), abs(way.y))
    if not steps > 2.0:
        return
    place, way = bins.origin, way / steps
    onward = SIDE * int(1.5 * way.x) if abs(way.x) > abs(way.y) else int(1.5 * way.y)
    for _ in range(int(min(steps - 1.0, SIDE))):
        place += way
        index = index_at(place.x, place.y)
        if index == NOWHERE:
            break
        cell = grid.cells[index]
        if place.z < cell.bound:
            cell.bound, cell.onward = place.z, onward
        if place.z < cell.height - pierced and bins.cells[index].cloud != bins.cloud:
            bins.cells[index].cloud, cell.weight = bins.cloud, max(cell.weight - WEAR, 0.0)
            if cell.weight == 0.0:
                cell.height, cell.face = UNKNOWN, ZERO
            bins.first = min(bins.first, int(place.x))
            bins.last = max(bins.last, int(place.x))
