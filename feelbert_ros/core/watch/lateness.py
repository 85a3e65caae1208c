"""How late servos really follow, so that being late is not taken for a fault."""

from typing import Annotated

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.act.joints import AllJoints
from feelbert_ros.core.maths.scalars import TINY, clamp
from feelbert_ros.core.maths.vectors import Vec3, dot, lerp
from feelbert_ros.core.sense.joints import Readings


class ServoLag(Parameters):
    """The servos' delay, as fitted."""

    memory: float = tuned("s", 0.3, 3.0, "of the fit")
    latest: float = tuned("s", 0.05, 0.2, "that it can be", off=0.0)
    brisk: float = tuned("(rad/s)²", 0.03, 0.5, "under which the joints tell little")


class Trail(Record):
    angles: Vec3  # the leg's plan, as late as its servos are


Trails = Annotated[list[Trail], 4]


class Lateness(Record):
    legs: Trails
    behind: float  # means, over time, of error × rate and rate², summed over the joints
    speed: float


@kernel
def trail_plans(lateness: Lateness, plans: AllJoints, readings: Readings, dt: float) -> None:
    """One delay is fitted to all twelve joints, so that a failed one still stands out."""
    behind = speed = TINY
    for leg in range(4):
        plan = plans[leg]
        behind += dot(plan.angles - readings[leg].angles, plan.rates)
        speed += dot(plan.rates, plan.rates)
    lateness.behind += dt / (dt + ServoLag.memory) * (behind - lateness.behind)
    lateness.speed += dt / (dt + ServoLag.memory) * (speed - lateness.speed)
    delay = clamp(lateness.behind / (lateness.speed + ServoLag.brisk), 0.0, ServoLag.latest)
    for leg in range(4):
        trail = lateness.legs[leg]
        trail.angles = lerp(trail.angles, plans[leg].angles, dt / (dt + delay))


@kernel
def keep_up(lateness: Lateness, plans: AllJoints) -> None:
    """For other motors, and whenever the plan begins again."""
    for leg in range(4):
        lateness.legs[leg].angles = plans[leg].angles
