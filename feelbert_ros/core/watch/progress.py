"""Whether a robot that steps gets anywhere."""

import math

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.feet.gait import Feet
from feelbert_ros.core.maths.scalars import GRAVITY, TINY, clamp
from feelbert_ros.core.maths.vectors import ONES, ZERO, Vec3, dot, flat, lerp, norm
from feelbert_ros.core.model.trunk import Trunk
from feelbert_ros.core.reference.pose import Reference
from feelbert_ros.core.sense.joints import Readings
from feelbert_ros.core.watch.lateness import Trails

MEMORY, PATIENCE = 3.0, 7.0  # √(L/g)
SLOWEST = 0.04  # the Froude number under which nothing can be told
BLOCKED, FREE, ASTRAY = 0.3, 0.5, 0.7  # of the speed wanted
LATE = 0.02  # seconds
STRAINED = 0.015  # L
STUMBLE = 2.0  # times that
GIVE = 0.014  # L by which friction alone holds soft legs back
SURGE, CATCHING_UP = 0.03, 2.0  # g that also does, and √(L/g) for which that lasts
HOPELESS = 1.6  # times the patience
HURRY = 2.5  # strained legs soon climb what is in their way
SAME_WAY = 0.7  # a cosine


class Progress(Record):
    wanted: Vec3  # mean velocities, in the world
    made: Vec3
    stalled: float  # √(L/g)
    excused: float  # √(L/g) for which hands may still be holding it
    barred: Vec3  # the direction, on the body, in which it has given up
    strain: float  # L by which stiff legs have been held back
    surging: float  # √(L/g) for which the body of soft legs may still trail, as it gathered speed


@kernel
def feel_strain(
    progress: Progress,
    plans: Trails,
    readings: Readings,
    feet: Feet,
    reference: Reference,
    trunk: Trunk,
    stumbles: bool,
    soft: bool,
    dt: float,
) -> None:
    """Against a wall, every foot that is down stays ahead of its plan. A failed joint holds one.

    In a gait that `stumbles`, no one moment counts for enough to outlast the patience.
    """
    speeds, step = reference.speeds, dt * trunk.natural_speed / trunk.leg_length
    speed, least, down = norm(flat(speeds)), math.inf, 0
    surges = soft and dot(reference.acceleration, reference.travel) > SURGE * GRAVITY * speed
    progress.surging = CATCHING_UP if surges else max(progress.surging - step, 0.0)
    if speed < SLOWEST * trunk.natural_speed:
        progress.strain = 0.0
        return
    for leg in range(4):
        if not feet[leg].swinging:
            ahead = readings[leg].columns.T @ (readings[leg].angles - plans[leg].angles)
            least, down = min(least, dot(ahead, flat(speeds)) / speed), down + 1
    if down >= 2 and progress.surging == 0.0:
        most = (STUMBLE if stumbles else 3.0) * STRAINED
        strain = clamp((least - LATE * speed) / trunk.leg_length - soft * GIVE, 0.0, most)
        rising = strain > progress.strain
        progress.strain += step / (step + (0.3 if rising else MEMORY)) * (strain - progress.strain)


@kernel
def is_strained(progress: Progress) -> bool:
    return progress.strain > STRAINED


@kernel
def is_blocked(
    progress: Progress, wanted: Vec3, made: Vec3, roughness: float, trunk: Trunk, dt: float
) -> bool:
    """Rough ground may well send it another way for a while."""
    step = dt * trunk.natural_speed / trunk.leg_length
    progress.wanted = lerp(progress.wanted, flat(wanted + TINY * ONES), step / (step + MEMORY))
    progress.made = lerp(progress.made, flat(made), step / (step + MEMORY))
    speed, enough = norm(progress.wanted), FREE if progress.stalled > PATIENCE else BLOCKED
    asked = wanted != ZERO and speed > SLOWEST * trunk.natural_speed
    behind = dot(progress.made, progress.wanted) < enough * speed**2
    behind = behind and roughness * norm(progress.made) < ASTRAY * speed
    progress.excused = max(progress.excused - step, 0.0)
    stalls = asked and progress.excused == 0.0 and (behind or is_strained(progress))
    step *= HURRY if is_strained(progress) else 1.0 - 0.3 * roughness
    progress.stalled = progress.stalled + step if stalls else 0.0
    return progress.stalled > PATIENCE


@kernel
def is_hopeless(progress: Progress) -> bool:
    """A robot that feels its way may yet get over, but not after so long."""
    return progress.stalled > HOPELESS * PATIENCE


@kernel
def bar_way(progress: Progress, gives_up: bool, asked: Vec3) -> None:
    """Legs that went on would climb a wall, or twist on it. They wait for a stop, or a new way."""
    way = flat(asked) / max(norm(flat(asked)), TINY)
    if gives_up and progress.barred == ZERO:
        progress.barred = way
    if not dot(way, progress.barred) > SAME_WAY:
        progress.barred = ZERO


@kernel
def excuse(progress: Progress) -> None:
    """A robot that is being set down is held back for a moment."""
    progress.excused = PATIENCE
