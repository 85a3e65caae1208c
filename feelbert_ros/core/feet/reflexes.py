"""What the reflexes answer to: how rough the ground has been, and how hard the body is pushed.

Steps are low and narrow until one of those asks for more, and for a while after.
"""

import math

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.scalars import TINY, clamp
from feelbert_ros.core.maths.vectors import Vec3, flat, norm, with_z
from feelbert_ros.core.model.trunk import Trunk

FADING = 6.0  # √(L/g), for the gains of seen ground


class Roughness(Parameters):
    """How steps adapt to the ground."""

    memory: float = tuned("L", 1.0, 5.0, "of travel, so that the rear feet are told too")
    even: float = tuned("L", 0.02, 0.12, "by which a foothold may miss the ground's plane")
    roughest: float = tuned("L", 0.13, 0.35, "of such a miss, that calls for the highest steps")
    top_speed: float = tuned("√(g·L)", 0.12, 0.5, "on the roughest ground")
    balk_time: float = tuned("√(L/g)", 0.5, 10.0, "in which it regains its speed after a stub")


class PushRecovery(Parameters):
    """The capture point (Pratt and others, 2006) is off its course by the velocity's error/ω."""

    error: float = tuned("L", 0.1, 1.0, "of the capture point, that is a push", off=math.inf)
    hardest: float = tuned("1", 1.0, 4.0, "times that, from which its gains apply in full")
    memory: float = tuned("√(L/g)", 0.5, 10.0, "over which the gains for a push fade")


class Reflexes(Record):
    roughness: float  # 0 on even ground, 1 for the highest steps
    kept: float  # L of travel for which that stays
    seen: float  # 1 while sight guides the steps, which then fades
    balking: float  # the share of its speed that it gives up, just after a stub
    push: float  # 1 while a push is being caught
    recovery: float  # how hard that is, which then fades


@kernel
def note_stub(reflexes: Reflexes) -> None:
    """The first stub is the surprise, which stops the body until the foot is free."""
    reflexes.balking = max(reflexes.balking, 1.0 / (1.0 + 2.0 * reflexes.roughness))
    reflexes.roughness, reflexes.kept = 1.0, Roughness.memory


@kernel
def note_miss(reflexes: Reflexes, miss: float) -> None:
    """A foot has found the ground `miss` leg lengths from where it was expected."""
    beyond = (1.0 - reflexes.push) * abs(miss) - Roughness.even
    roughness = clamp(beyond / (Roughness.roughest - Roughness.even), 0.0, 1.0)
    if roughness > 0.5 * reflexes.roughness:
        reflexes.roughness, reflexes.kept = max(reflexes.roughness, roughness), Roughness.memory


@kernel
def note_sight(reflexes: Reflexes, guided: bool, relief: float, trunk: Trunk, dt: float) -> None:
    """Ground that it sees to be rough counts as soon as it is near."""
    reflexes.seen = 1.0 if guided else max(reflexes.seen - dt / (FADING * trunk.natural_time), 0.0)
    reflexes.roughness = max(reflexes.roughness, guided * relief)


@kernel
def update_reflexes(
    reflexes: Reflexes, wanted: Vec3, velocity: Vec3, trunk: Trunk, dt: float
) -> None:
    """Rough ground jolts the body too, so a push must be harder to count there."""
    travel, step = norm(flat(wanted)) * dt / trunk.leg_length, dt / trunk.natural_time
    reflexes.kept = max(reflexes.kept - travel, 0.0)
    if reflexes.kept == 0.0:
        reflexes.roughness = max(reflexes.roughness - travel, 0.0)
    reflexes.balking = max(reflexes.balking - step / Roughness.balk_time, 0.0)
    error = norm(flat(velocity - wanted)) * trunk.fall_time / trunk.leg_length
    share = error / (PushRecovery.error * (1.0 + reflexes.roughness))
    reflexes.push = clamp(8.0 * share - 7.0, 0.0, 1.0)
    hard = reflexes.push * min(share / PushRecovery.hardest, 1.0)
    reflexes.recovery = max(hard, reflexes.recovery - step / PushRecovery.memory)


@kernel
def careful_speeds(reflexes: Reflexes, speeds: Vec3, trunk: Trunk, coarse: float) -> Vec3:
    """Slower on rough ground that it does not see, and more so on a `coarse` clock or a stub."""
    most = (1.0 - coarse) * Roughness.top_speed * trunk.natural_speed
    most /= max(reflexes.roughness, TINY)
    ahead = 0.0 if reflexes.seen == 1.0 else speeds.x  # sight has a pace of its own
    pace = norm(Vec3(ahead, 2.0 * speeds.y, 2.0 * speeds.yaw * trunk.stance_radius))
    speeds *= min(1.0, most / max(pace, TINY))
    return with_z((1.0 - reflexes.balking) * speeds, speeds.yaw)
