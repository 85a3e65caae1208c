"""One cloud's points, sorted into the map's cells. They are in cells, as `in_cells` gives them."""

import math
from typing import Annotated

from feelbert_ros.compiler.kernel import formula, kernel
from feelbert_ros.compiler.record import Reals, Record
from feelbert_ros.core.maths.scalars import square
from feelbert_ros.core.maths.vectors import ZERO, Vec3
from feelbert_ros.sight.map.grid import CELLS, NOWHERE, PER_LEG, SIDE, UNKNOWN, HeightMap, index_at

SAME = 0.08  # L within which two heights are of one surface
HEADROOM = 1.1  # L over the ground, under which the robot cannot pass
SHARP = 1.5  # L from the sensor, at which a point has half the weight


class Bin(Record):
    """Those in one cell."""

    cloud: int
    low: float
    top: float
    total: float  # of the heights near that
    count: float
    face: Vec3  # as a `Cell`'s


class Bins(Record):
    cloud: int  # its number
    origin: Vec3
    back: float  # the height of the robot's back
    first: int  # the rows that it has changed
    last: int
    cells: Annotated[list[Bin], CELLS]


@formula
def point_at(points: Reals, number: int) -> Vec3:
    return Vec3(points[3 * number], points[3 * number + 1], points[3 * number + 2])


@formula
def is_hit(bins: Bins, index: int) -> bool:
    return bins.cells[index].cloud == bins.cloud and bins.cells[index].count > 0.0


@formula
def sharpness_at(bins: Bins, x: float, y: float) -> float:
    far = square(x - bins.origin.x) + square(y - bins.origin.y)
    return 1.0 / (1.0 + far / square(SHARP * PER_LEG))


@kernel
def bin_points(bins: Bins, grid: HeightMap, points: Reals, count: int) -> None:
    """The lowest point, the highest that the robot could not pass under, and those near that.

    Any that are well between the two are on an upright face.
    """
    bins.cloud, bins.first, bins.last = bins.cloud % 1_000_000_000 + 1, SIDE, 0
    length = PER_LEG * grid.cell
    for number in range(count):
        x, y, z = point_at(points, number)
        index = index_at(x, y)
        found = bins.cells[index]
        if found.cloud != bins.cloud and index != NOWHERE:
            cell = grid.cells[index]
            found.cloud, found.top, found.total, found.count = bins.cloud, UNKNOWN, 0.0, 0.0
            found.low, found.face = cell.height if cell.weight > 0.0 else math.inf, ZERO
            bins.first, bins.last = min(bins.first, int(x)), max(bins.last, int(x))
        found.low = min(found.low, z)
    for number in range(count):
        x, y, z = point_at(points, number)
        found = bins.cells[index_at(x, y)]
        if z < max(found.low + HEADROOM * length, bins.back):
            found.top = max(found.top, z)
    for number in range(count):
        x, y, z = point_at(points, number)
        index = index_at(x, y)
        found = bins.cells[index]
        if found.top - SAME * length < z <= found.top:
            found.total, found.count = found.total + z, found.count + 1.0
        elif found.low + 0.5 * SAME * length < z < found.top and index != NOWHERE:
            found.face += sharpness_at(bins, x, y) * Vec3(x - int(x), y - int(y), 1.0)
