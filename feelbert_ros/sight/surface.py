"""From measured heights to what a foot needs: a surface, and each cell's distance from an edge."""

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.sight.grid import PER_LEG, SIDE, UNKNOWN, HeightMap, is_known

AROUND = (-SIDE - 1, -SIDE, -SIDE + 1, -1, 1, SIDE - 1, SIDE, SIDE + 1)
KINK = 0.1  # L of second difference, which a ramp does not have and a step does
STEEPEST = 1.1  # a slope
ROOMY = 4.0  # cells, beyond which an edge is of no account


@kernel
def update_surface(grid: HeightMap, first: int, last: int) -> None:
    """After the heights in those rows have changed."""
    for row in range(max(first - 1, 1), min(last + 2, SIDE - 1)):
        for index in range(SIDE * row + 1, SIDE * (row + 1) - 1):
            cell = grid.cells[index]
            cell.surface = cell.height if cell.weight > 0.0 else _inpainted(grid, index)
    first, last = max(first - 6, 1), min(last + 6, SIDE - 2)
    for row in range(first, last + 1):
        for index in range(SIDE * row + 1, SIDE * (row + 1) - 1):
            _find_edge(grid, index)
            _spread_room(grid, index, -1)
    for row in range(last, first - 1, -1):
        for index in range(SIDE * (row + 1) - 2, SIDE * row, -1):
            _spread_room(grid, index, 1)


@kernel
def _inpainted(grid: HeightMap, index: int) -> float:
    """The mean of two opposite neighbours, if no ray has gone under that."""
    same = KINK * PER_LEG * grid.cell
    for step in (1, SIDE, SIDE + 1, SIDE - 1):
        one, other = grid.cells[index - step].height, grid.cells[index + step].height
        if is_known(one) and abs(one - other) < same and grid.cells[index].bound > one - same:
            return 0.5 * (one + other)
    return UNKNOWN


@kernel
def _find_edge(grid: HeightMap, index: int) -> None:
    cell = grid.cells[index]
    cell.crest, cell.room = cell.surface, ROOMY if is_known(cell.surface) else 0.0
    for step in AROUND:
        cell.crest = max(cell.crest, grid.cells[index + step].surface)
    for step in (1, SIDE):
        one, other = grid.cells[index - step].surface, grid.cells[index + step].surface
        kinked = abs(one + other - 2.0 * cell.surface) > KINK * PER_LEG * grid.cell
        if kinked or abs(one - other) > 2.0 * STEEPEST * grid.cell:
            cell.room = 0.0


@kernel
def _spread_room(grid: HeightMap, index: int, side: int) -> None:
    """Half of a chamfer distance transform, from the neighbours on one `side`."""
    cell, beyond = grid.cells[index], index + side * SIDE
    if cell.room > 0.0:
        straight = min(grid.cells[index + side].room, grid.cells[beyond].room)
        slanted = min(grid.cells[beyond - 1].room, grid.cells[beyond + 1].room)
        cell.room = min(cell.room, straight + 1.0, slanted + 1.4)
