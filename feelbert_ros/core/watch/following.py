"""Finds a joint that stays far from its angle, or that does not move when it is told to."""

from typing import Annotated

from feelbert_ros.compiler.kernel import formula, kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.act.joints import AllJoints
from feelbert_ros.core.maths.kinematics import Shapes
from feelbert_ros.core.maths.scalars import TINY
from feelbert_ros.core.model.clock import Clock, paused_within
from feelbert_ros.core.sense.joints import Encoders
from feelbert_ros.core.watch.lateness import Lateness

KNEE = 2
MANY = 3  # legs, that point to a weak robot and not to one joint


class TrackingChecks(Parameters):
    """A joint's angle against its plan."""

    lag: float = tuned("s", 0.01, 0.08, "by which a sound joint may trail")
    memory: float = tuned("s", 0.04, 0.3, "of its error")
    forgiving: float = tuned("rad/s", 0.02, 0.3, "at which a pause's loss is held against it again")
    shown: float = tuned("s", 0.02, 0.1, "in which a pause shows in the readings")
    mending: float = tuned("1/s", 2.0, 15.0, "at which a joint makes up for it")
    astray: float = tuned("rad", 0.15, 0.6, "of error that convicts")
    alone: float = tuned("rad", 0.06, 0.3, "that convicts a joint whose peers follow")
    peers: float = tuned("1", 1.0, 3.0, "times their worst error, that is spared")
    excursion: float = tuned("rad", 0.12, 0.5, "that a jammed joint is sent")
    slight: float = tuned("rad", 0.01, 0.05, "that it moves")
    share: float = tuned("1", 0.05, 0.3, "of the way sent, that it moves besides")
    jam_time: float = tuned("s", 0.2, 0.8, "for which it does not move")
    frozen: float = tuned("rad", 0.05, 0.3, "that a plan goes while its encoder repeats")
    pull_time: float = tuned("s", 0.03, 0.3, "that a balancing joint is far from its plan")
    lapse: float = tuned("1", 0.1, 1.0, "the pace at which a suspicion fades")
    end_stop: float = tuned("rad", 0.01, 0.08, "from it, where a joint is pinned")
    pinned: float = tuned("1", 0.0, 1.0, "the firmness of a joint that is stuck there", off=0.0)
    suspect: float = tuned("1", 0.3, 0.9, "the evidence at which a leg counts as one of many")


class Follower(Record):
    """One joint."""

    error: float  # its mean, beyond what being late explains
    excused: float  # what it lost while its readings paused
    adrift: float  # what it has yet to make up for since the last pause
    planned: float  # the angles when it last moved
    measured: float
    farthest: float  # that its plan has been from there
    stuck: float  # seconds since its plan left
    pulled: float  # and those of them for which it was an `excursion` away
    last: float  # its reading, and its plan when that last changed at all
    last_plan: float
    strayed: float  # the farthest that its plan has been from both
    frozen: float  # seconds since that was `TrackingChecks.frozen`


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

    A stubbed foot holds its leg back for up to `patience` seconds, less the further it does, but
    does not fold its knee.
    The plan of a leg that balances returns to its joints with each landing. So only the time
    for which it is away from them counts towards a jam.
    """
    dt, just_paused = clock.dt, paused_within(clock, TrackingChecks.shown)
    for leg in range(4):
        plan, shape, reading = plans[leg], shapes[leg], encoders.legs[leg]
        for joint in range(3):
            one, measured = following.joints[3 * leg + joint], reading.angles[joint]
            one.excused = max(one.excused - TrackingChecks.forgiving * dt, 0.0)
            if reading.interval > dt:
                one.excused = max(one.excused, abs(reading.moved[joint] - dt * plan.rates[joint]))
            due = following.lateness.legs[leg].angles[joint]
            error = abs(due - measured) - TrackingChecks.lag * abs(plan.rates[joint])
            grown = error - one.error / max(firmness, TINY) if just_paused else 0.0
            one.adrift = max(one.adrift - TrackingChecks.mending * dt * one.adrift, grown, TINY)
            error -= one.adrift
            sent = shape.lower[joint] <= plan.angles[joint] <= shape.upper[joint]
            pinned = (
                min(measured - shape.lower[joint], shape.upper[joint] - measured)
                < TrackingChecks.end_stop
            )
            error = (
                max(firmness, TrackingChecks.pinned * pinned) * max(error - one.excused, 0.0)
                if sent
                else 0.0
            )
            one.error += (
                dt / (dt + TrackingChecks.memory) * (error + TINY - one.error)
            )  # never subnormal
            _track_motion(one, plan.angles[joint], measured, following.seated and sent, dt)
    worst, legs, following.evidence = -1, 0, 0.0
    for leg in range(4):
        most = 0.0
        for index in range(3 * leg, 3 * leg + 3):
            one = following.joints[index]
            if one.stuck == 0.0 and one.frozen == 0.0 and one.error <= TrackingChecks.alone:
                continue
            evidence = min(
                one.farthest / TrackingChecks.excursion, one.stuck / TrackingChecks.jam_time
            )
            if balancing:
                evidence = min(evidence, one.pulled / TrackingChecks.pull_time)
            evidence = max(evidence, one.frozen / TrackingChecks.jam_time)
            if one.error > TrackingChecks.alone:
                peers = 0.0
                for other in range(index + 3, index + 12, 3):
                    peers = max(peers, following.joints[other % 12].error)
                evidence = max(
                    evidence,
                    one.error / TrackingChecks.astray,
                    (one.error - TrackingChecks.peers * peers) / TrackingChecks.alone,
                )
            most = max(most, evidence)
            if evidence > following.evidence:
                worst, following.evidence = index, evidence
        legs += most > TrackingChecks.suspect
    following.seated, following.widespread = True, legs >= MANY
    if following.evidence <= 1.0:
        following.lasted = max(following.lasted - TrackingChecks.lapse * dt, 0.0)
        return -1
    following.lasted += dt * following.evidence**2
    folded = worst % 3 == KNEE and following.joints[worst].error > TrackingChecks.astray
    frozen = following.joints[worst].frozen > TrackingChecks.jam_time
    return worst if folded or frozen or following.lasted > patience else -1


@formula
def _track_motion(one: Follower, planned: float, measured: float, seated: bool, dt: float) -> None:
    if (
        not seated
        or abs(measured - one.measured)
        > TrackingChecks.slight + TrackingChecks.share * one.farthest
    ):
        one.planned, one.measured, one.farthest, one.stuck = planned, measured, 0.0, 0.0
        one.pulled = 0.0
    one.farthest = max(one.farthest, abs(planned - one.planned))
    one.pulled += dt if abs(planned - measured) > TrackingChecks.excursion else 0.0
    one.stuck += dt if one.farthest > 0.25 * TrackingChecks.excursion else 0.0
    if not seated or measured != one.last:
        one.last, one.last_plan, one.strayed, one.frozen = measured, planned, 0.0, 0.0
    one.strayed = max(one.strayed, min(abs(planned - one.last_plan), abs(planned - measured)))
    one.frozen += dt if one.strayed > TrackingChecks.frozen else 0.0


@kernel
def forget_following(following: Following) -> None:
    if following.seated:
        following.seated, following.evidence, following.lasted = False, 0.0, 0.0
        for one in following.joints:
            one.error = one.adrift = 0.0
