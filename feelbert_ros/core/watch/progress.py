"""Whether a robot that steps gets anywhere."""

import math

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.feet.gait import Feet
from feelbert_ros.core.maths.scalars import GRAVITY, TINY, clamp
from feelbert_ros.core.maths.vectors import ONES, ZERO, Vec3, dot, flat, lerp, norm
from feelbert_ros.core.model.trunk import Trunk
from feelbert_ros.core.reference.pose import Reference
from feelbert_ros.core.sense.joints import Readings
from feelbert_ros.core.watch.lateness import Trails

SAME_WAY = 0.7  # a cosine


class BlockedCheck(Parameters):
    """Whether its steps get it on."""

    memory: float = tuned("√(L/g)", 1.0, 6.0, "of the velocities")
    patience: float = tuned("√(L/g)", 4.0, 12.0, "before it says so")
    slowest: float = tuned("√(g·L)", 0.02, 0.08, "under which nothing can be told")
    blocked: float = tuned("1", 0.15, 0.45, "of the speed wanted, under which it is blocked")
    free: float = tuned("1", 0.45, 0.7, "over which it is free again")
    astray: float = tuned("1", 0.3, 1.0, "that rough ground may send another way")
    lag: float = tuned("s", 0.005, 0.05, "of the joints")
    strained: float = tuned("L", 0.008, 0.04, "by which a wall holds stiff legs back", off=math.inf)
    stumble: float = tuned("1", 1.0, 3.0, "times that, the most that one stumble counts")
    give: float = tuned("L", 0.0, 0.03, "by which friction alone holds soft legs back", off=0.0)
    surge: float = tuned("g", 0.01, 0.1, "of acceleration that also does", off=math.inf)
    catching_up: float = tuned("√(L/g)", 0.5, 4.0, "for which that lasts")
    hopeless: float = tuned("1", 1.0, 3.0, "times the patience, after which it gives up")
    hurry: float = tuned("1", 1.0, 4.0, "times sooner for strained legs, which climb", off=1.0)
    strain_rise: float = tuned("√(L/g)", 0.1, 1.0, "over which a strain is taken up")
    rough_patience: float = tuned(
        "1", 0.0, 0.7, "by which the roughest ground slows the count", off=0.0
    )
    brisk: float = tuned(
        "√(g·L)", 0.15, 0.8, "from which that lag grows with the speed", off=math.inf
    )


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
    surges = (
        soft
        and dot(reference.acceleration, reference.travel) > BlockedCheck.surge * GRAVITY * speed
    )
    progress.surging = BlockedCheck.catching_up if surges else max(progress.surging - step, 0.0)
    if speed < BlockedCheck.slowest * trunk.natural_speed:
        progress.strain = 0.0
        return
    for leg in range(4):
        if not feet[leg].swinging and readings[leg].interval > 0.0:
            ahead = readings[leg].columns.T @ (readings[leg].angles - plans[leg].angles)
            least, down = min(least, dot(ahead, flat(speeds)) / speed), down + 1
    if down >= 2 and progress.surging == 0.0:
        trailing = (
            BlockedCheck.lag * speed * max(speed / (BlockedCheck.brisk * trunk.natural_speed), 1.0)
        )
        most = (BlockedCheck.stumble if stumbles else 3.0) * BlockedCheck.strained
        strain = clamp(
            (least - trailing) / trunk.leg_length - soft * BlockedCheck.give,
            0.0,
            most,
        )
        rising = strain > progress.strain
        progress.strain += (
            step
            / (step + (BlockedCheck.strain_rise if rising else BlockedCheck.memory))
            * (strain - progress.strain)
        )


@kernel
def ease(progress: Progress) -> None:
    """Balancing legs feel no strain. If they lose their IMU, the body trails them at first."""
    progress.strain, progress.surging = 0.0, BlockedCheck.catching_up


@kernel
def is_strained(progress: Progress) -> bool:
    return progress.strain > BlockedCheck.strained


@kernel
def is_blocked(
    progress: Progress, wanted: Vec3, made: Vec3, roughness: float, trunk: Trunk, dt: float
) -> bool:
    """Rough ground may well send it another way for a while."""
    step = dt * trunk.natural_speed / trunk.leg_length
    progress.wanted = lerp(
        progress.wanted, flat(wanted + TINY * ONES), step / (step + BlockedCheck.memory)
    )
    progress.made = lerp(progress.made, flat(made), step / (step + BlockedCheck.memory))
    speed, enough = (
        norm(progress.wanted),
        BlockedCheck.free if progress.stalled > BlockedCheck.patience else BlockedCheck.blocked,
    )
    asked = wanted != ZERO and speed > BlockedCheck.slowest * trunk.natural_speed
    behind = dot(progress.made, progress.wanted) < enough * speed**2
    behind = behind and roughness * norm(progress.made) < BlockedCheck.astray * speed
    progress.excused = max(progress.excused - step, 0.0)
    stalls = asked and progress.excused == 0.0 and (behind or is_strained(progress))
    step *= (
        BlockedCheck.hurry
        if is_strained(progress)
        else 1.0 - BlockedCheck.rough_patience * roughness
    )
    progress.stalled = progress.stalled + step if stalls else 0.0
    return progress.stalled > BlockedCheck.patience


@kernel
def is_hopeless(progress: Progress) -> bool:
    """A robot that feels its way may yet get over, but not after so long."""
    return progress.stalled > BlockedCheck.hopeless * BlockedCheck.patience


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
    progress.excused = BlockedCheck.patience
