"""What sight tells the tick. `sight/` writes it before each one; without points it stays empty."""

from typing import Annotated

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.estimate.ground import Ground
from feelbert_ros.core.maths.vectors import Vec3, flat, norm, with_z


class Advice(Record):
    """For one foot's swing, which may be yet to come."""

    seen: bool  # the rest is of use
    place: Vec3  # its foothold
    apex: float
    late: float  # the share of the swing before it sets off along the ground
    early: float  # and that is left once it is over its foothold
    skew: float  # the share by which its apex comes after the middle
    retreat: float  # how far it first draws back


class Outlook(Record):
    asked: Vec3  # the last tick's command, which is all that the tick writes here
    warnings: int
    limits: bool
    top_speed: float  # over the ground, the way that is asked
    hazard: int  # the warning that says why
    guides: bool  # the ground is uneven, and the rest is of use
    relief: float  # as `Reflexes.roughness`
    lean: Vec3  # of G, towards the footholds
    floor: Ground  # for the ground's plane to follow
    rate: float  # at which it does
    feet: Annotated[list[Advice], 4]


@kernel
def heed(outlook: Outlook, speeds: Vec3) -> Vec3:
    """It may always turn, so that it can be driven away."""
    outlook.asked, speed = speeds, norm(flat(speeds))
    if outlook.limits and speed > outlook.top_speed:
        return with_z(outlook.top_speed / speed * speeds, speeds.yaw)
    return speeds
