"""Step timing adaptation: the gait gives a long or a high step the time that it needs."""

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.feet.gait import Feet, Gait
from feelbert_ros.core.feet.outlook import Outlook
from feelbert_ros.core.feet.schedule import next_leader, partner_of
from feelbert_ros.core.maths.vectors import Vec3, dot
from feelbert_ros.core.model.ports import PerJoint
from feelbert_ros.core.model.trunk import Trunk


class StepTiming(Parameters):
    """A foothold that is far ahead comes nearer while the body moves on over four feet."""

    slower: float = tuned("1", -0.35, 0.3, "of its time, that any guided swing takes longer")
    dwell: float = tuned("1", 0.0, 0.8, "of the period, that guided steps add", off=0.0)
    high_dwell: float = tuned("1/L", 0.0, 4.0, "more for a step beyond a stair's", off=0.0)
    ahead: float = tuned("L", 0.0, 0.3, "of its nominal place, from which a pair waits")
    wait: float = tuned("swings", 0.0, 1.5, "at the most", off=0.0)
    lean: float = tuned("1", -0.3, 1.0, "of the footholds' shift that G follows", off=0.0)


class Timing(Record):
    shifts: PerJoint  # of each foothold from its nominal place, or of the one that it would take
    borne: PerJoint  # and of the one that it stands on, or swings to
    waited: float  # seconds on four feet


@kernel
def time_steps(
    outlook: Outlook,
    timing: Timing,
    gait: Gait,
    feet: Feet,
    way: Vec3,
    step: float,
    trunk: Trunk,
    dt: float,
) -> None:
    """`step` is the highest nearby, in leg lengths."""
    timing.waited += dt
    for leg in range(4):
        if feet[leg].swinging:
            timing.waited, timing.borne[leg] = 0.0, timing.shifts[leg]
        outlook.lean += 0.25 * StepTiming.lean * timing.borne[leg]
    leader = next_leader(gait.motion, gait.leader)
    ahead = 0.5 * dot(timing.shifts[leader] + timing.shifts[partner_of(leader)], way)
    patient = gait.reflexes.recovery == 0.0 and timing.waited < StepTiming.wait * gait.swing_time
    outlook.waits = patient and ahead > StepTiming.ahead * trunk.leg_length
    outlook.slower = StepTiming.slower
    outlook.dwell = StepTiming.dwell + StepTiming.high_dwell * max(step - 0.45, 0.0)
