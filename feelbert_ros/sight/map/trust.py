"""Touch outranks sight: each foot that stands checks the map, and takes out the height's drift."""

import math
from typing import Annotated

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.scalars import clamp
from feelbert_ros.core.maths.vectors import UP, FourPoints, Vec3, flat, norm, with_z
from feelbert_ros.core.model.ports import PerJoint
from feelbert_ros.sight.map.grid import DRIFT, PER_LEG, HeightMap, index_of, is_known

AGREES = 0.12  # L between a foot and the map
GAIN = 0.3  # the share of such a miss that is taken for drift
SAME_PLACE = 0.15  # L
FAR, NEAR = 3.0, 1.7  # L ahead of the robot's middle
OTHER_SURFACE = 0.25  # such a slope is of a tread, and the floor that was seen under it
MISS, HIT = 0.34, 0.12  # of the doubt, for each foot


class Trust(Record):
    judged: Annotated[list[bool], 4]  # in this stance
    holds: PerJoint  # where each foot last stood, over the map's zero
    heights: Annotated[list[float], 4]  # the same, at the last tick on its feet
    far: Vec3  # a place ahead, at the height that it was seen at from there
    watching: bool
    misaim: float  # the slope by which such places have come to differ, as it drew near
    doubt: float  # from 0 to 1
    lost: bool  # since that was 1, and until it is 0


@kernel
def add_doubt(trust: Trust, change: float) -> None:
    trust.doubt = clamp(trust.doubt + change, 0.0, 1.0)
    trust.lost = trust.doubt == 1.0 or (trust.lost and trust.doubt > 0.0)


@kernel
def check_sinking(trust: Trust, grid: HeightMap, sole: Vec3) -> None:
    """A foot that has gone well into the mapped ground cannot wait to find the true one."""
    cell, length = grid.cells[index_of(grid, sole)], PER_LEG * grid.cell
    allowed = 1.3 * AGREES * length + DRIFT * (grid.walked - cell.walked)
    if cell.room >= 1.0 and cell.guessed == 0.0 and sole.z < cell.surface + grid.corner.z - allowed:
        add_doubt(trust, 1.0)


@kernel
def check_aim(trust: Trust, grid: HeightMap, middle: Vec3, forward: Vec3) -> None:
    """To a sensor that is pitched wrongly, level ground is a ramp that the robot never gets to."""
    length = PER_LEG * grid.cell
    away = norm(flat(trust.far - middle)) / length
    if trust.watching and NEAR < away < FAR + 1.0:
        return
    cell = grid.cells[index_of(grid, trust.far)]
    if trust.watching and away <= NEAR and cell.room > 1.5 and cell.guessed == 0.0:
        slope = (trust.far.z - cell.surface - grid.corner.z) / ((FAR - NEAR) * length)
        trust.misaim += 0.6 * (slope - trust.misaim) * (abs(slope) < OTHER_SURFACE)
    place = middle + FAR * length * forward
    cell = grid.cells[index_of(grid, place)]
    trust.far = with_z(place, cell.surface + grid.corner.z)
    trust.watching = (
        cell.room > 1.5 and cell.guessed == 0.0 and grid.walked - cell.walked < 0.5 * length
    )


@kernel
def find_floor(trust: Trust, grid: HeightMap, holds: FourPoints, restarted: bool) -> None:
    """A restart gives the world a new zero, but leaves most of the feet where they were."""
    if restarted:
        total, least, most = 0.0, math.inf, -math.inf
        for leg in range(4):
            zero = holds[leg].z - trust.heights[leg]
            total, least, most = total + zero, min(least, zero), max(most, zero)
        grid.corner = with_z(grid.corner, 0.5 * (total - least - most))
    for leg in range(4):
        trust.heights[leg] = holds[leg].z - grid.corner.z


@kernel
def check_by_touch(trust: Trust, grid: HeightMap, leg: int, sole: Vec3) -> None:
    """A foot near an edge proves nothing. On unseen ground, its last foothold shows the drift."""
    cell, length = grid.cells[index_of(grid, sole)], PER_LEG * grid.cell
    hold, last = sole - grid.corner.z * UP, trust.holds[leg]
    miss = 0.0
    if cell.room > 1.5 and cell.guessed == 0.0:
        miss = hold.z - cell.surface
        allowed = AGREES * length + DRIFT * (grid.walked - cell.walked)
        add_doubt(trust, -HIT if abs(miss) < allowed else MISS * abs(miss) / allowed)
    elif not is_known(cell.crest) and norm(flat(hold - last)) < SAME_PLACE * length:
        miss = hold.z - last.z
    miss = miss if abs(miss) < AGREES * length else 0.0
    grid.corner += GAIN * miss * UP
    trust.holds[leg] = hold - miss * UP
