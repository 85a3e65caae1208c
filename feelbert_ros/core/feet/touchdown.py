"""Early and late contact, and the stumble reflex: a stubbed toe tries again, higher."""

import math

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.core.estimate.contact import Contact, is_down
from feelbert_ros.core.estimate.state_estimator import FootState
from feelbert_ros.core.feet.gait import Foot, Gait
from feelbert_ros.core.feet.reflexes import note_miss, note_stub
from feelbert_ros.core.maths.scalars import TINY
from feelbert_ros.core.maths.vectors import Vec3, dot, flat, norm


class StumbleReflex(Parameters):
    """A toe that is pushed back, and so loses speed. An error of the force does not do both."""

    force: float = tuned("weights", 0.08, 0.5, "against the stride, in a walk", off=math.inf)
    slowed: float = tuned("1", 0.0, 0.8, "of its planned speed, under which a foot is stopped")
    first: float = tuned("swings", 0.05, 0.5, "before which no toe is stubbed")
    last_retry: float = tuned("swings", 0.5, 0.95, "after which there is no second try")
    retreat: float = tuned("L", 0.0, 0.2, "before that try", off=0.0)
    height: float = tuned("1", 1.0, 1.6, "times the highest step, for that try")


@kernel
def end_swing(foot: Foot, contact: Contact, early: bool) -> None:
    """On time, or if it may land `early`, once it is down. Its force then seeks a late contact."""
    touched = early and foot.progress > 0.5 and is_down(contact)
    foot.dropping = foot.swinging or foot.dropping
    foot.swinging = foot.swinging and foot.progress < 1.0 and not touched


@kernel
def note_ground(
    foot: Foot, gait: Gait, contact: Contact, sole: Vec3, slope: Vec3, length: float
) -> None:
    """Where its `sole` lands, or how far it has yet dropped, tells of the ground."""
    height = sole.z - foot.target.z - dot(slope, sole - foot.target)
    miss = (1.0 - gait.haste) * height / length
    if is_down(contact) and foot.dropping:
        note_miss(gait.reflexes, miss)
    elif gait.stepping and not is_down(contact):
        note_miss(gait.reflexes, min(miss, 0.0))
    foot.dropping = foot.dropping and not is_down(contact)


@kernel
def avoid_stumble(
    foot: Foot, gait: Gait, felt: FootState, sole: Vec3, length: float, coarse: float
) -> None:
    """In a run, or while it catches a push, there is no time for a second try."""
    hurried = gait.reflexes.push == 1.0 or gait.haste > 0.75
    early = foot.progress <= StumbleReflex.first
    if foot.stubbed or hurried or early:
        return
    stride = flat(foot.target - foot.start)
    way = stride / max(norm(stride), TINY)
    blur = gait.haste + foot.guided + coarse * (1.0 - gait.caution)  # a guided foot may graze
    least = max(StumbleReflex.force * (1.0 + blur), 0.5 * felt.force.z)
    stopped = dot(felt.velocity, way) < StumbleReflex.slowed * dot(foot.velocity, way)
    if -dot(felt.force, way) > least and stopped:
        note_stub(gait.reflexes)
        if foot.progress < StumbleReflex.last_retry:
            foot.start = foot.position = sole - StumbleReflex.retreat * length * way
            foot.apex = max(foot.apex, foot.floor + StumbleReflex.height * gait.tuning.high_step)
            foot.progress, foot.caution, foot.stubbed, foot.guided = TINY, 1.0, True, False
