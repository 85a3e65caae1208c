"""The height map: a square grid, level and fixed to the world, whose window follows the robot."""

import math
from typing import Annotated

from feelbert_ros.compiler.kernel import formula, kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.vectors import ZERO, Vec3

SIDE = 128
CELLS = SIDE * SIDE
PER_LEG = 15.0  # cells in a leg's length
NOWHERE = 0  # a corner, which like all the border stays unseen
UNKNOWN = -1e9  # the height of such a cell
DRIFT = 0.03  # of the way walked, by which a height may have come to be wrong
SUNKEN = 0.15  # L under the ground around it, for a ray to show a hole
SLACK = 8  # cells by which the window may be off centre


class Cell(Record):
    height: float  # as measured
    weight: float  # of the evidence for that; 0 if there is none
    walked: float  # the robot's way when it was last measured
    bound: float  # the lowest that a ray has passed since, so that the ground is under that
    onward: int  # the step of index to the next cell on that ray
    face: Vec3  # of the points on an upright face: the sums of x and y in the cell, and of weights
    surface: float  # the height, without speckle, and with short shadows filled in
    guessed: float  # cells from the measured one that this was filled in from
    crest: float  # the highest surface here or next to it
    room: float  # cells to the nearest edge or unseen place


class HeightMap(Record):
    cell: float  # its side
    corner: Vec3  # in the world. Its height is that of the map's zero. It follows the drift
    walked: float  # the way that the feet have gone, with which the drift grows
    cells: Annotated[list[Cell], CELLS]


@formula
def in_cells(grid: HeightMap, place: Vec3) -> Vec3:
    """x and y in cells, and z over the map's zero."""
    offset, per_metre = place - grid.corner, 1.0 / grid.cell
    return Vec3(per_metre * offset.x, per_metre * offset.y, offset.z)


@formula
def index_at(x: float, y: float) -> int:
    """In cells. NaN is nowhere."""
    inside = 1.0 <= x < SIDE - 1.0 and 1.0 <= y < SIDE - 1.0
    return SIDE * int(x) + int(y) if inside else NOWHERE


@formula
def index_of(grid: HeightMap, place: Vec3) -> int:
    x, y, _ = in_cells(grid, place)
    return index_at(x, y)


@formula
def is_known(height: float) -> bool:
    return height > 0.5 * UNKNOWN


@formula
def forget(cell: Cell) -> None:
    cell.height = cell.surface = cell.crest = UNKNOWN
    cell.weight, cell.bound, cell.room, cell.guessed = 0.0, math.inf, 0.0, 0.0
    cell.face = ZERO


@kernel
def clear(grid: HeightMap) -> None:
    for index in range(CELLS):
        forget(grid.cells[index])


@kernel
def follow(grid: HeightMap, centre: Vec3) -> None:
    """Move the window by whole cells. What leaves it is forgotten."""
    x, y, _ = in_cells(grid, centre)
    along, across = x - 0.5 * SIDE, y - 0.5 * SIDE
    if not (abs(along) < SIDE and abs(across) < SIDE):
        clear(grid)
        grid.corner += grid.cell * Vec3(along, across, 0.0)
    elif max(abs(along), abs(across)) > SLACK:
        _shift(grid, int(along), int(across))
        grid.corner += grid.cell * Vec3(float(int(along)), float(int(across)), 0.0)


@kernel
def _shift(grid: HeightMap, rows: int, columns: int) -> None:
    """In the order that reads each cell before it is written."""
    for count in range(CELLS):
        index = count if SIDE * rows + columns > 0 else CELLS - 1 - count
        row, column = float(index // SIDE), float(index % SIDE)
        source, cell = index_at(row + rows, column + columns), grid.cells[index]
        if source == NOWHERE or index_at(row, column) == NOWHERE:
            forget(cell)
        else:
            old = grid.cells[source]
            cell.height, cell.weight, cell.bound = old.height, old.weight, old.bound
            cell.surface, cell.crest, cell.room = old.surface, old.crest, old.room
            cell.guessed, cell.face = old.guessed, old.face
            cell.walked, cell.onward = old.walked, old.onward
