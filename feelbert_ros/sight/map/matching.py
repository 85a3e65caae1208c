"""Scan matching: upright faces, such as risers, show how far the estimate has drifted on the level.

Each cell remembers where in it a face was seen, which is much finer than the grid. A cloud's faces
are compared with those, across the face, as in one step of point-to-plane ICP. Feet slip back as
they climb, and the last risers are out of view before the rear feet get to them, so an alpha-beta
filter carries the drift on.
"""

from feelbert_ros.compiler.kernel import formula, kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.scalars import TINY, clamp
from feelbert_ros.core.maths.vectors import ZERO, Vec3, dot, norm, shorten
from feelbert_ros.sight.map.bins import Bins, is_hit
from feelbert_ros.sight.map.grid import PER_LEG, SIDE, HeightMap

MOST_SLIP = 0.2  # of the way walked: a face that moves more is not the ground's
FEW = 3.0  # cells of faces, which are half believed
LEARNING = 0.7  # L of height, over which the slip is averaged


class Matching(Record):
    walked: float  # since the last cloud
    climbed: Vec3  # the height that was gained meanwhile, in the direction of travel
    slip: float  # the drift for each metre of that


@kernel
def note_travel(matching: Matching, step: Vec3, slope: Vec3, turn: float) -> None:
    """`turn` is the way that the feet go round the middle."""
    matching.walked += norm(step) + turn
    matching.climbed += max(dot(slope, step), 0.0) / max(norm(step), TINY) * step


@kernel
def match_faces(matching: Matching, bins: Bins, grid: HeightMap) -> Vec3:
    """How far the cloud lies from the map. Its faces are then remembered, without that."""
    expected, most = matching.slip * matching.climbed, MOST_SLIP * matching.walked
    surprise = shorten(grid.cell * _misfit(bins, grid, expected / grid.cell), most)
    uphill = matching.climbed / max(norm(matching.climbed), 0.5 * matching.walked, TINY)
    slip = matching.slip + dot(surprise, uphill) / (LEARNING * PER_LEG * grid.cell)
    matching.slip, matching.walked, matching.climbed = clamp(slip, 0.0, MOST_SLIP), 0.0, ZERO
    drift = expected + surprise
    for index in range(SIDE * bins.first, SIDE * (bins.last + 1)):
        if is_hit(bins, index):
            face = bins.cells[index].face
            grid.cells[index].face += face - face.z / grid.cell * drift
    return drift


@kernel
def _misfit(bins: Bins, grid: HeightMap, expected: Vec3) -> Vec3:
    """In cells, beyond what is `expected`. A face tells nothing of a drift along itself."""
    total, weights = ZERO, FEW
    for index in range(SIDE * bins.first, SIDE * (bins.last + 1)):
        if is_hit(bins, index) and bins.cells[index].face.z > 0.0:
            along_x = grid.cells[index - SIDE].face.z + grid.cells[index + SIDE].face.z
            along_y = grid.cells[index - 1].face.z + grid.cells[index + 1].face.z
            across = Vec3(1.0, 0.0, 0.0) if along_y >= along_x else Vec3(0.0, 1.0, 0.0)
            new, old = _faces_across(bins, grid, index, across)
            if old.z > 0.0:
                weight = bins.cells[index].face.z / (new.z + 1.0) * old.z / (old.z + 1.0)
                total += weight * dot(new / new.z - old / old.z - expected, across) * across
                weights += weight
    return total / weights


@formula
def _faces_across(bins: Bins, grid: HeightMap, index: int, across: Vec3) -> tuple[Vec3, Vec3]:
    """The cloud's and the map's, summed over three cells, as one may lie on a border."""
    new = old = ZERO
    for side in (-1, 0, 1):
        other = index + side * (SIDE if across.x > 0.0 else 1)
        seen, known = bins.cells[other].face * is_hit(bins, other), grid.cells[other].face
        new += seen + side * seen.z * across
        old += known + side * known.z * across
    return new, old
