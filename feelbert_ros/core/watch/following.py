"""Finds a joint that stays far from its angle, or that does not move when it is told to."""

from typing import Annotated

from feelbert_ros.compiler.kernel import formula, kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.act.joints import AllJoints
from feelbert_ros.core.maths.kinematics import Shapes
from feelbert_ros.core.maths.scalars import TINY
from feelbert_ros.core.model.clock import Clock, paused_within
from feelbert_ros.core.sense.joints import Encoders
from feelbert_ros.core.watch.lateness import Lateness

LATE = 0.04  # seconds by which a sound joint may trail its plan
MEMORY = 0.1  # seconds
FORGIVING = 0.08  # rad/s
SHOWN, MENDING = 0.045, 6.0  # seconds in which a pause shows in the readings; 1/s to make up for it
ASTRAY = 0.3  # rad
ALONE, PEERS = 0.11, 1.5  # rad, beyond so many times the worst of the same joint in other legs
EXCURSION, SLIGHT, SHARE = 0.25, 0.02, 0.15  # a jammed joint is sent so far, and moves so little
JAM_TIME = 0.4  # seconds
FROZEN = 0.12  # rad that a plan goes, while a frozen encoder gives the very same number
PULL_TIME = 0.1  # seconds
LAPSE = 0.5  # the pace at which a suspicion fades
END_STOP, PINNED = 0.03, 0.5  # rad, and the firmness of a joint that is stuck there
KNEE = 2
MANY = 3  # legs, that point to a weak robot and not to one joint


class Follower(Record):
    """One joint."""

    error: float  # its mean, beyond what being late explains
    excused: float  # what it lost while its readings paused
    adrift: float  # what it has yet to make up for since the last pause
    planned: float  # the angles when it last moved
    measured: float
    farthest: float  # that its plan has been from there
    stuck: float  # seconds since its plan left
    pulled: float  # and those of them for which it was an `EXCURSION` away
    last: float  # its reading, and its plan when that last changed at all
    last_plan: float
    strayed: float  # the farthest that its plan has been from both
    frozen: float  # seconds since that was `FROZEN`


class Following(Record):
    joints: Annotated[list[Follower], 12]
    lateness: Lateness
    seated: bool
    evidence: float  # against the worst joint; 1 convicts
    lasted: float  # seconds for which it has been enough, less those since
    widespread: bool


@kernel
def check_following(
    following: Following,
    plans: AllJoints,
    encoders: Encoders,
    shapes: Shapes,
    firmness: float,
    patience: float,
    balancing: bool,
    clock: Clock,
) -> int:
    """Returns the joint that has failed, or −1. An error counts by the legs' `firmness`.

    A stubbed foot holds its leg back for up to `patience` seconds, but does not fold its knee.
    The plan of a leg that balances returns to its joints with each landing. So only the time
    for which it is away from them counts towards a jam.
    """
    dt, just_paused = clock.dt, paused_within(clock, SHOWN)
    for leg in range(4):
        plan, shape, reading = plans[leg], shapes[leg], encoders.legs[leg]
        for joint in range(3):
            one, measured = following.joints[3 * leg + joint], reading.angles[joint]
            one.excused = max(one.excused - FORGIVING * dt, 0.0)
            if encoders.interval > dt:
                one.excused = max(one.excused, abs(reading.moved[joint] - dt * plan.rates[joint]))
            due = following.lateness.legs[leg].angles[joint]
            error = abs(due - measured) - LATE * abs(plan.rates[joint])
            grown = error - one.error / max(firmness, TINY) if just_paused else 0.0
            one.adrift = max(one.adrift - MENDING * dt * one.adrift, grown, TINY)
            error -= one.adrift
            sent = shape.lower[joint] <= plan.angles[joint] <= shape.upper[joint]
            pinned = min(measured - shape.lower[joint], shape.upper[joint] - measured) < END_STOP
            error = max(firmness, PINNED * pinned) * max(error - one.excused, 0.0) if sent else 0.0
            one.error += dt / (dt + MEMORY) * (error + TINY - one.error)  # never subnormal
            _track_motion(one, plan.angles[joint], measured, following.seated and sent, dt)
    worst, legs, following.evidence = -1, 0, 0.0
    for leg in range(4):
        most = 0.0
        for index in range(3 * leg, 3 * leg + 3):
            one = following.joints[index]
            if one.stuck == 0.0 and one.frozen == 0.0 and one.error <= ALONE:
                continue
            evidence = min(one.farthest / EXCURSION, one.stuck / JAM_TIME)
            if balancing:
                evidence = min(evidence, one.pulled / PULL_TIME)
            evidence = max(evidence, one.frozen / JAM_TIME)
            if one.error > ALONE:
                peers = 0.0
                for other in range(index + 3, index + 12, 3):
                    peers = max(peers, following.joints[other % 12].error)
                evidence = max(evidence, one.error / ASTRAY, (one.error - PEERS * peers) / ALONE)
            most = max(most, evidence)
            if evidence > following.evidence:
                worst, following.evidence = index, evidence
        legs += most > 0.6
    following.seated, following.widespread = True, legs >= MANY
    if following.evidence <= 1.0:
        following.lasted = max(following.lasted - LAPSE * dt, 0.0)
        return -1
    following.lasted += dt
    folded = worst % 3 == KNEE and following.joints[worst].error > ASTRAY
    return worst if folded or following.lasted > patience else -1


@formula
def _track_motion(one: Follower, planned: float, measured: float, seated: bool, dt: float) -> None:
    if not seated or abs(measured - one.measured) > SLIGHT + SHARE * one.farthest:
        one.planned, one.measured, one.farthest, one.stuck = planned, measured, 0.0, 0.0
        one.pulled = 0.0
    one.farthest = max(one.farthest, abs(planned - one.planned))
    one.pulled += dt if abs(planned - measured) > EXCURSION else 0.0
    one.stuck += dt if one.farthest > 0.25 * EXCURSION else 0.0
    if not seated or measured != one.last:
        one.last, one.last_plan, one.strayed, one.frozen = measured, planned, 0.0, 0.0
    one.strayed = max(one.strayed, min(abs(planned - one.last_plan), abs(planned - measured)))
    one.frozen += dt if one.strayed > FROZEN else 0.0


@kernel
def forget_following(following: Following) -> None:
    if following.seated:
        following.seated, following.evidence, following.lasted = False, 0.0, 0.0
        for one in following.joints:
            one.error = one.adrift = 0.0
