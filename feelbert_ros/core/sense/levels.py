"""The heights that feet have stood at. Treads are level, so a foothold near one of them is on it.

Leg odometry gains or loses some millimetres with each step. This takes them out again, and brings
a robot that comes back down the stairs to the height that it left.
"""

from typing import Annotated

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.scalars import TINY, clamp
from feelbert_ros.core.maths.vectors import Vec3, dot, norm, with_z

KEPT = 24
NEAR = 0.19  # L by which a foothold may miss a tread, with a likelihood that falls to nothing
TRUST = 0.7  # the share of a foothold's miss that is put down to the odometry
LEARNING, WORST = 0.035, 0.01  # the share that is expected of each step to come, up to so many L
RAMP, SAME = 0.8, 0.1  # of its miss from a ramp, and of `NEAR`, that it may miss a tread by
FLAT, FLAT_SAME = 0.1, 0.4  # a slope, under which it may miss by that much more
SURE = 4.0  # footholds, after which a level gains no more weight
FADING = 0.92  # of a level's footholds are kept, each time that another level is found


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
    height, near = hold.z + levels.owed, NEAR * leg_length
    slack = near * (SAME + FLAT_SAME * max(1.0 - norm(slope) / FLAT, 0.0))
    best, likeliest, weakest = -1, 0.0, 0
    for index in range(KEPT):
        level = levels.known[index]
        miss, rise = level.place.z - height, dot(slope, hold - level.place)
        likelihood = level.footholds * (1.0 - abs(miss) / near)
        if likelihood > likeliest and abs(miss) < RAMP * abs(miss + rise) + slack:
            best, likeliest = index, likelihood
        if level.footholds < levels.known[weakest].footholds:
            weakest = index
    if best < 0:
        for level in levels.known:
            level.footholds = max(FADING * level.footholds - TINY, 0.0)  # never subnormal
        levels.known[weakest].place, levels.known[weakest].footholds = with_z(hold, height), 1.0
        return
    level = levels.known[best]
    miss = roughness * likeliest / (level.footholds + 1.0) * (level.place.z - height)
    levels.owed += TRUST * miss
    levels.loss = clamp(levels.loss + LEARNING * miss, -WORST * leg_length, WORST * leg_length)
    level.place = with_z(hold, level.place.z)
    if level.footholds < SURE:
        level.footholds += 1.0


@kernel
def pay_out(levels: Levels, swing_time: float, dt: float) -> float:
    """This tick's share of the correction."""
    paid = min(1.0, dt / swing_time) * levels.owed
    levels.owed = levels.owed - paid if abs(paid) > TINY else 0.0  # never subnormal
    return paid
