"""The shape of a swing that clears what lies between its two ends."""

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.core.feet.outlook import Advice
from feelbert_ros.core.maths.scalars import clamp
from feelbert_ros.core.maths.vectors import Vec3, lerp
from feelbert_ros.sight.map.grid import PER_LEG, HeightMap, index_of

SAMPLES = 8
OBSTACLE = 0.08  # L over an end of the swing


class SwingClearance(Parameters):
    """A foot that must climb sets off later, and one that must descend arrives sooner."""

    clearance: float = tuned("L", 0.05, 0.3, "over the highest ground on its way")
    lagging: float = tuned("1", 0.0, 0.5, "of its rise, more than that", off=0.0)
    late: float = tuned("swings/L", 0.0, 1.5, "of a rise right before it", off=0.0)
    early: float = tuned("swings/L", 0.0, 1.5, "of a descent right behind it", off=0.0)
    skew: float = tuned("swings/L", 0.0, 0.5, "by which a climb delays its apex", off=0.0)
    bulge: float = tuned("L/L", 0.0, 1.0, "by which a rising foot first draws back", off=0.0)


@kernel
def shape_swing(advice: Advice, grid: HeightMap, start: Vec3, end: Vec3, most: float) -> None:
    """Ground higher than `most` over its start is a wall, which it does not try to clear."""
    length, top, meets, leaves = PER_LEG * grid.cell, max(start.z, end.z), 1.0, 0.0
    for sample in range(1, SAMPLES):
        share = sample / SAMPLES
        crest = grid.cells[index_of(grid, lerp(start, end, share))].crest + grid.corner.z
        crest = crest if crest < start.z + most else start.z
        top = max(top, crest)
        meets = min(meets, share) if crest > start.z + OBSTACLE * length else meets
        leaves = share if crest > end.z + OBSTACLE * length else leaves
    rise, fall = (top - start.z) / length, (top - end.z) / length
    advice.apex = top + (SwingClearance.clearance + SwingClearance.lagging * rise) * length
    advice.late = min(SwingClearance.late * rise * (1.0 - meets), 0.45)
    advice.early = min(SwingClearance.early * fall * leaves, 0.4)
    advice.skew = clamp(SwingClearance.skew * (rise - fall), -0.2, 0.2)
    advice.retreat = SwingClearance.bulge * rise * (1.0 - meets) * length
