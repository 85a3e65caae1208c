"""From measured heights to what a foot needs: a surface, and each cell's distance from an edge."""

import math

from feelbert_ros.compiler.kernel import formula, kernel
from feelbert_ros.sight.map.grid import PER_LEG, SIDE, UNKNOWN, HeightMap, is_known

AROUND = (-SIDE - 1, -SIDE, -SIDE + 1, -1, 1, SIDE - 1, SIDE, SIDE + 1)
KINK = 0.1  # L of second difference, which a ramp does not have and a step does
STEEPEST = 1.1  # a slope
SOLID = 1.0  # the weight from which a cell needs no neighbours to be believed
SHADOW = 6.0  # cells that are filled in, at the most
RISER = 0.5  # L: the highest of a flight of stairs
GUESSED = 2.0  # the most room that such a cell has
ROOMY = 4.0  # cells, beyond which an edge is of no account


@kernel
def update_surface(grid: HeightMap, first: int, last: int) -> None:
    """After the heights in those rows have changed."""
    first, last = max(first - 1, 1), min(last + 1, SIDE - 2)
    for row in range(first, last + 1):
        for index in range(SIDE * row + 1, SIDE * (row + 1) - 1):
            grid.cells[index].surface, grid.cells[index].guessed = _despeckled(grid, index), 0.0
            _fill_shadow(grid, index, -1)
    for row in range(last, first - 1, -1):
        for index in range(SIDE * (row + 1) - 2, SIDE * row, -1):
            _fill_shadow(grid, index, 1)
    first, last = max(first - 5, 1), min(last + 5, SIDE - 2)
    for row in range(first, last + 1):
        for index in range(SIDE * row + 1, SIDE * (row + 1) - 1):
            _find_edge(grid, index)
            _spread_room(grid, index, -1)
    for row in range(last, first - 1, -1):
        for index in range(SIDE * (row + 1) - 2, SIDE * row, -1):
            _spread_room(grid, index, 1)


@formula
def _despeckled(grid: HeightMap, index: int) -> float:
    """Dust, and the points that float behind an edge, have little weight and few like neighbours.

    A cell with no points is the mean of two opposite neighbours, if no ray has gone under that.
    """
    cell, same = grid.cells[index], KINK * PER_LEG * grid.cell
    if cell.weight > SOLID:
        return cell.height
    alike, between = 0, UNKNOWN
    for step in (1, SIDE, SIDE + 1, SIDE - 1):
        one, other = grid.cells[index - step].height, grid.cells[index + step].height
        alike += min(abs(one - cell.height), abs(other - cell.height)) < 0.6 * same
        if abs(one - other) < same and cell.bound > one - 0.5 * same:
            between = max(between, 0.5 * (one + other))
    return cell.height if cell.weight > 0.0 and alike >= 2 else between


@formula
def _fill_shadow(grid: HeightMap, index: int, side: int) -> None:
    """Ground that rays have passed above is taken to be as the floor that they go on to.

    That fills the shadow of a step down, and not a gap, whose far side is above those rays. Of a
    flight's first tread they may show only the nosing, with the next tread right behind it.
    """
    cell = grid.cells[index]
    if cell.bound < math.inf and cell.onward * side > 0 and not is_known(cell.surface):
        other = grid.cells[index + cell.onward]
        if is_known(other.surface) and other.surface < cell.bound and other.guessed < SHADOW:
            beyond = grid.cells[index + 2 * cell.onward].surface
            if -0.5 * KINK < (other.surface - beyond) / (PER_LEG * grid.cell) < RISER:
                cell.surface, cell.walked = other.surface, other.walked
                cell.guessed = other.guessed + 1.0


@formula
def _find_edge(grid: HeightMap, index: int) -> None:
    cell = grid.cells[index]
    cell.crest, cell.room = cell.surface, ROOMY if is_known(cell.surface) else 0.0
    if cell.guessed > 0.0:
        cell.room = GUESSED
    for step in AROUND:
        cell.crest = max(cell.crest, grid.cells[index + step].surface)
    for step in (1, SIDE):
        one, other = grid.cells[index - step].surface, grid.cells[index + step].surface
        kinked = abs(one + other - 2.0 * cell.surface) > KINK * PER_LEG * grid.cell
        if kinked or abs(one - other) > 2.0 * STEEPEST * grid.cell:
            cell.room = 0.0


@formula
def _spread_room(grid: HeightMap, index: int, side: int) -> None:
    """Half of a chamfer distance transform, from the neighbours on one `side`."""
    cell, beyond = grid.cells[index], index + side * SIDE
    if cell.room > 0.0:
        straight = min(grid.cells[index + side].room, grid.cells[beyond].room)
        slanted = min(grid.cells[beyond - 1].room, grid.cells[beyond + 1].room)
        cell.room = min(cell.room, straight + 1.0, slanted + 1.4)
