"""The creep, for swings that outlast a fall: G is always over the three feet that stay down.

A leader lifts as soon as the other diagonal's partner lands, so G must be where the triangles of
those two overlap. It crosses to the other side once a half cycle, while all four feet are down.
"""

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.core.body.zmp import Zmp, nearest_without, sway_towards
from feelbert_ros.core.feet.gait import Feet, Gait
from feelbert_ros.core.feet.schedule import next_leader, partner_of
from feelbert_ros.core.maths.vectors import ZERO, flat
from feelbert_ros.core.reference.pose import Reference


class CreepSway(Parameters):
    """Shifts the weight in a creep."""

    margin: float = tuned("1", 0.2, 0.8, "by which a support triangle is shrunk")
    early: float = tuned("swings", 0.3, 1.0, "after the leader lifts, when G sets off")
    settling: float = tuned("1", 2.0, 8.0, "time constants of the filter, in one crossing")


@kernel
def shift_weight(zmp: Zmp, reference: Reference, gait: Gait, feet: Feet, dt: float) -> None:
    crossing = 0.5 * gait.period - (1.0 + CreepSway.early) * gait.swing_time
    frequency, wanted = CreepSway.settling / max(crossing, 0.5 * gait.swing_time), ZERO
    if gait.stepping:
        supported = ahead = flat(reference.position) + 2.0 / frequency * reference.travel
        first = second = gait.leader
        if feet[first].progress >= CreepSway.early:
            first, second = partner_of(first), next_leader(gait.motion, first)
        for _ in range(2):
            supported = nearest_without(second, supported, feet, CreepSway.margin)
            supported = nearest_without(first, supported, feet, CreepSway.margin)
        wanted = supported - ahead
    sway_towards(zmp, reference, wanted, frequency, dt)
