"""The heights that feet have stood at. Treads are level, so a foothold near one of them is on it.

Leg odometry gains or loses some millimetres with each step. This takes them out again, and brings
a robot that comes back down the stairs to the height that it left.
"""

from typing import Annotated

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.scalars import TINY, clamp
from feelbert_ros.core.maths.vectors import Vec3, dot, norm, with_z

KEPT = 24


class Treads(Parameters):
    """Holds the height to the treads."""

    near: float = tuned("L", 0.08, 0.3, "by which a foothold may miss a tread")
    trust: float = tuned("1", 0.0, 1.0, "of that miss, that is put down to the odometry", off=0.0)
    learning: float = tuned("1", 0.0, 0.1, "of it, that is expected of each step to come", off=0.0)
    worst: float = tuned("L", 0.0, 0.03, "that is so expected")
    ramp: float = tuned("1", 0.3, 1.2, "of its miss from a ramp, that it may miss a tread by")
    flat: float = tuned("1", 0.03, 0.3, "the slope under which it may miss by more")
    flat_same: float = tuned("1", 0.0, 0.8, "of `near`, so much more", off=0.0)
    sure: float = tuned("footholds", 1.0, 10.0, "after which a level gains no more weight")
    fading: float = tuned(
        "1", 0.7, 1.0, "of them that are kept, when another level is found", off=1.0
    )


class Level(Record):
    place: Vec3  # of its last foothold, at the height of its first
    footholds: float


class Levels(Record):
    known: Annotated[list[Level], KEPT]
    loss: float  # of height, that the odometry is found to make with each rough step
    owed: float  # the correction that the estimated height has yet to get


@kernel
def note_foothold(
    levels: Levels, hold: Vec3, slope: Vec3, roughness: float, leg_length: float
) -> None:
    """It is on no tread if the `slope` of a ramp explains its height better."""
    levels.owed += roughness * levels.loss
    height, near = hold.z + levels.owed, Treads.near * leg_length
    slack = near * Treads.flat_same * max(1.0 - norm(slope) / Treads.flat, 0.0)
    best, likeliest, weakest = -1, 0.0, 0
    for index in range(KEPT):
        level = levels.known[index]
        miss, rise = level.place.z - height, dot(slope, hold - level.place)
        likelihood = level.footholds * (1.0 - abs(miss) / near)
        if likelihood > likeliest and abs(miss) < Treads.ramp * abs(miss + rise) + slack:
            best, likeliest = index, likelihood
        if level.footholds < levels.known[weakest].footholds:
            weakest = index
    if best < 0:
        for level in levels.known:
            level.footholds = max(Treads.fading * level.footholds - TINY, 0.0)  # never subnormal
        levels.known[weakest].place, levels.known[weakest].footholds = with_z(hold, height), 1.0
        return
    level = levels.known[best]
    miss = roughness * likeliest / (level.footholds + 1.0) * (level.place.z - height)
    levels.owed += Treads.trust * miss
    levels.loss = clamp(
        levels.loss + Treads.learning * miss, -Treads.worst * leg_length, Treads.worst * leg_length
    )
    level.place = with_z(hold, level.place.z)
    if level.footholds < Treads.sure:
        level.footholds += 1.0


@kernel
def pay_out(levels: Levels, swing_time: float, dt: float) -> float:
    """This tick's share of the correction."""
    paid = min(1.0, dt / swing_time) * levels.owed
    levels.owed = levels.owed - paid if abs(paid) > TINY else 0.0  # never subnormal
    return paid
