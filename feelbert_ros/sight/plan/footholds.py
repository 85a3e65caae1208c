"""Visual foothold adaptation: the cheapest cell in a fixed window round the nominal foothold."""

import math

from feelbert_ros.compiler.kernel import formula, kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.rotations import Turn
from feelbert_ros.core.maths.scalars import TINY, square
from feelbert_ros.core.maths.vectors import Vec3, dot, flat, with_z
from feelbert_ros.sight.map.grid import (
    NOWHERE,
    PER_LEG,
    SIDE,
    HeightMap,
    in_cells,
    index_at,
    index_of,
    is_known,
)
from feelbert_ros.sight.plan.route import Abilities

WINDOW = 7  # cells each way
FORBIDDEN = 10.0
OLD = 2.0  # L walked, beyond which a cell counts as no older
WHIM = 0.15  # L by which a foothold may move for nothing


class FootholdSearch(Parameters):
    """A cost is that of a shift by its square root, in leg lengths."""

    sideways: float = tuned("1", 0.0, 6.0, "more for a shift off the diagonal that it will bear on")
    margin: float = tuned("cells", 1.0, 4.0, "from an edge, within which a cell costs")
    ageing: float = tuned("cells/L", 0.0, 1.5, "more for the way since it was seen", off=0.0)
    edge: float = tuned("L²", 0.05, 1.5, "of a cell on an edge")
    unseen: float = tuned("L²", 0.02, 0.4, "of one that no ray has come near")
    shank: float = tuned("L", 0.1, 2.0, "times the depth by which the shank would cut the ground")
    knee: float = tuned("L", -0.1, 0.25, "by which its knee is to be clear")
    reach: float = tuned("L", 0.6, 1.0, "from its hip, at either end of its stance")
    strain: float = tuned("1", 0.0, 12.0, "times the square of what is beyond that", off=0.0)
    pair: float = tuned("1", 0.0, 3.0, "for two diagonal feet unevenly off the floor", off=0.0)
    balance: float = tuned("1", 0.0, 0.9, "of its partner's shift that it makes up for", off=0.0)
    downhill: float = tuned("L", -0.35, 0.3, "times the slope, of each nominal foothold", off=0.0)
    descent: float = tuned("L", -0.35, 0.3, "the same, where it falls towards its nose", off=0.0)
    gather: float = tuned("1", -0.5, 1.5, "times the slope², by which the stance shortens", off=0.0)
    tuck: float = tuned("1", -1.0, 1.0, "the same, where the floor falls towards its nose", off=0.0)
    widen: float = tuned("L", -0.1, 0.4, "times that fall, which straightens a knee", off=0.0)
    lean: float = tuned("1", -0.3, 1.0, "of the footholds' shift that G follows", off=0.0)
    loyalty: float = tuned("1/swing", 0.0, 20.0, "times the square of a change of mind", off=0.0)


class Search(Record):
    """In the world."""

    nominal: Vec3  # at the height of the virtual floor
    start: Vec3  # of the swing
    chosen: Vec3  # so far
    progress: float
    across: Vec3  # a unit vector, square to the foot's diagonal
    offset: float  # L along that, which would keep the diagonal under G
    partner: float  # the height over the floor of the front foothold on that diagonal, if known
    hip: Vec3  # as the foot lands
    sweep: Vec3  # its travel in the stance
    knee: Vec3  # and one from the foot towards its knee, level


@kernel
def suit_slope(nominal: Vec3, wheel: Vec3, heading: Turn, slope: Vec3, length: float) -> Vec3:
    """A tilted trunk has its hips closer together, and on the way down its shanks meet edges."""
    falling, lever = max(-(heading.T @ slope).x, 0.0), heading @ flat(wheel)
    gather = FootholdSearch.tuck if falling > 0.0 else FootholdSearch.gather
    downhill = FootholdSearch.descent if falling > 0.0 else FootholdSearch.downhill
    wider = Vec3(0.0, math.copysign(length, wheel.y) * FootholdSearch.widen * falling, 0.0)
    return nominal + heading @ wider - (downhill * length + gather * dot(slope, lever)) * slope


@kernel
def choose_foothold(grid: HeightMap, search: Search, able: Abilities) -> Vec3:
    """Its height is unknown, unless the map has it."""
    nominal, chosen = in_cells(grid, search.nominal), in_cells(grid, search.chosen)
    if index_at(nominal.x, nominal.y) == NOWHERE:
        return with_z(search.nominal, -math.inf)
    best, least = nominal, _cost(grid, search, able, nominal, nominal, chosen, math.inf)
    if _is_out_of_view(grid, index_at(nominal.x, nominal.y), search):
        least = FootholdSearch.unseen
    if least > square(1.0 / PER_LEG):
        last = Vec3(int(chosen.x) + 0.5, int(chosen.y) + 0.5, 0.0)
        if max(abs(last.x - nominal.x), abs(last.y - nominal.y)) < WINDOW:  # which prunes the rest
            cost = _cost(grid, search, able, last, nominal, chosen, least)
            best, least = last if cost < least else best, min(cost, least)
        reach = min(int(PER_LEG * math.sqrt(least)) + 1, WINDOW)
        for row in range(int(nominal.x) - reach, int(nominal.x) + reach + 1):
            for column in range(int(nominal.y) - reach, int(nominal.y) + reach + 1):
                place = Vec3(row + 0.5, column + 0.5, 0.0)
                cost = _cost(grid, search, able, place, nominal, chosen, least)
                if cost < least:
                    best, least = place, cost
    height = grid.cells[index_at(best.x, best.y)].surface if least < FORBIDDEN else -math.inf
    return grid.corner + with_z(grid.cell * best, height)


@kernel
def _is_out_of_view(grid: HeightMap, index: int, search: Search) -> bool:
    """It is unseen, and no ray has shown a hole there. A foot may go there as if it were blind."""
    level = max(search.start.z, search.nominal.z) - grid.corner.z + 0.1 * PER_LEG * grid.cell
    unseen = True
    for step in (0, -1, 1, -SIDE, SIDE):
        cell = grid.cells[index + step]
        unseen = unseen and cell.weight == 0.0 and cell.bound > level
    return unseen and not is_known(grid.cells[index].surface)


@formula
def _cost(
    grid: HeightMap,
    search: Search,
    able: Abilities,
    place: Vec3,
    nominal: Vec3,
    chosen: Vec3,
    enough: float,
) -> float:
    """The places are in cells. The dearer terms are left out once it has come to `enough`."""
    shift, change = (1.0 / PER_LEG) * flat(place - nominal), (1.0 / PER_LEG) * flat(place - chosen)
    cost = dot(shift, shift)
    cost += FootholdSearch.sideways * square(dot(shift, search.across) - search.offset)
    cost += FootholdSearch.loyalty * search.progress * max(dot(change, change) - square(WHIM), 0.0)
    if cost < enough:
        cost += _cost_of_cell(grid, search, able, place, enough - cost)
    return cost


@kernel
def _cost_of_cell(
    grid: HeightMap, search: Search, able: Abilities, place: Vec3, enough: float
) -> float:
    cell, length = grid.cells[index_at(place.x, place.y)], PER_LEG * grid.cell
    start, floor = search.start.z - grid.corner.z, search.nominal.z - grid.corner.z
    if not is_known(cell.surface):
        return FORBIDDEN
    if not min(start, floor) - able.down < cell.surface < start + able.up:
        return FORBIDDEN
    aged = FootholdSearch.ageing * min((grid.walked - cell.walked) / length, OLD)
    cost = FootholdSearch.edge * square(max(1.0 - cell.room / (FootholdSearch.margin + aged), 0.0))
    if is_known(search.partner):
        cost += FootholdSearch.pair * square((cell.surface - floor - search.partner) / length)
    if cost >= enough:
        return cost
    place = grid.corner + with_z(grid.cell * place, cell.surface)
    landing, leaving = search.hip - place, search.hip + search.sweep - place
    farthest = math.sqrt(max(dot(landing, landing), dot(leaving, leaving))) / length
    cost += FootholdSearch.strain * square(max(farthest - FootholdSearch.reach, 0.0))
    if cost >= enough:
        return cost
    return cost + FootholdSearch.shank * _shank_cut(grid, search, place) / length


@formula
def _shank_cut(grid: HeightMap, search: Search, place: Vec3) -> float:
    """How far under the ground its shank would be as it lands, if that is as long as its thigh."""
    leg, length = search.hip - place, PER_LEG * grid.cell
    bent = search.knee - dot(search.knee, leg) / max(dot(leg, leg), TINY) * leg
    out = 0.5 * math.sqrt(max(square(length) - dot(leg, leg), 0.0) / max(dot(bent, bent), TINY))
    shank, cut = 0.5 * leg + out * bent, 0.0
    for share in (0.4, 0.7, 1.0):
        point = place + share * shank
        under = grid.cells[index_of(grid, point)].surface + grid.corner.z
        cut = max(cut, under - point.z + share * FootholdSearch.knee * length)
    return cut
