"""The gain schedule: the figures of each style. `Style` says more of each."""

from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.core.maths.vectors import Vec3


class BlindGains(Parameters):
    """A blind robot cannot step to catch a push, and its footholds must do all the steering."""

    peeling: float = tuned(
        "swings", 0.0, 0.3, "for which a sagging leg holds its foot down", off=0.0
    )
    rise: float = tuned("1", 0.0, 1.0, "of the legs' spare length that a walk may use")
    agility: float = tuned("1", 0.2, 1.0, "the pace of a new posture or yaw rate")
    lead: float = tuned("half stances", 0.6, 1.4, "by which a foot lands ahead of its wheel")
    lean: float = tuned("1", 0.0, 1.0, "of an acceleration that the footholds provide", off=0.0)
    spread: float = tuned("L", 0.0, 0.3, "by which each foot moves outwards in a trot", off=0.0)
    sparing: float = tuned("1", 0.0, 1.0, "of that, kept for a brisk run or spin", off=0.0)
    quickening: float = tuned("1", 0.0, 0.45, "of the swing time that a run gives up", off=0.0)
    level_gain: float = tuned("1", 0.05, 1.5, "of the body's gains, on x and y")
    turn_gain: float = tuned("1", 0.5, 3.5, "of those, on roll, pitch and yaw")
    hardest_correction: float = tuned("g", 0.1, 0.8, "of x and y")


class ServoGains(Parameters):
    """Where servos differ from that."""

    lean: float = tuned("1", 0.0, 1.0, "of an acceleration that the footholds provide", off=0.0)
    snap: float = tuned("1", 0.0, 1.0, "how much sooner than a cycloid a foot lifts", off=0.0)
    flatness: float = tuned("1", 0.0, 1.0, "how far a swing's speed is evened out", off=0.0)
    lead: float = tuned("half stances", 0.6, 1.4, "by which a foot lands ahead of its wheel")
    spread: float = tuned("L", 0.0, 0.3, "by which each foot moves outwards in a trot", off=0.0)


class LabouredGains(Parameters):
    """And joints that can only just trot."""

    snap: float = tuned("1", 0.0, 1.0, "how much sooner than a cycloid a foot lifts", off=0.0)
    lead: float = tuned("half stances", 0.6, 1.4, "by which a foot lands ahead of its wheel")


class EvenGains(Parameters):
    """Friction is scarce, so a balancing robot spends it on attitude, and steps for position."""

    lead: float = tuned("half stances", 0.6, 1.4, "by which a foot lands ahead of its wheel")
    lean: float = tuned("1", 0.0, 1.0, "of an acceleration that the footholds provide", off=0.0)
    spread: float = tuned("L", 0.0, 0.3, "by which each foot moves outwards in a trot", off=0.0)
    quickening: float = tuned("1", 0.0, 0.45, "of the swing time that a run gives up", off=0.0)
    level_gain: float = tuned("1", 0.05, 1.5, "of the body's gains, on x and y")
    turn_gain: float = tuned("1", 0.5, 3.5, "of those, on roll, pitch and yaw")
    hardest_correction: float = tuned("g", 0.1, 0.8, "of x and y")
    stance_stiffness: float = tuned("1", 0.05, 1.0, "of the joint stiffness, in a stance")
    swing_stiffness: float = tuned("1", 0.2, 1.0, "of it, in a swing")
    swing_damping: float = tuned("1", 0.15, 1.0, "of the joint damping, in a swing")
    catch: float = tuned("1", 0.3, 2.0, "of the foothold gain")


class RoughGains(Parameters):
    """On edges, a hard correction throws a foot off, and a stiffer leg bridges a lost one.

    Vectors are graded, as in `feet/wariness.py`.
    """

    hardest_correction: float = tuned("g", 0.1, 0.8, "of x and y")
    taller: Vec3 = tuned("L", -0.2, 0.15, "taller than asked", off=0.0)
    unfollowed: Vec3 = tuned(
        "1", 0.0, 1.0, "of a descent that the trunk does not tilt with", off=0.0
    )
    softness: Vec3 = tuned("1", 0.0, 0.7, "of the law's pace that it gives up", off=0.0)
    level_gain: Vec3 = tuned("1", 0.05, 1.5, "of the body's gains, on x and y")
    turn_gain: Vec3 = tuned("1", 0.5, 3.5, "of those, on roll, pitch and yaw")
    stance_stiffness: Vec3 = tuned("1", 0.05, 1.0, "of the joint stiffness, in a stance")
    slack_grip: Vec3 = tuned("1", 0.0, 0.8, "of the friction that it gives up", off=0.0)
    braking: Vec3 = tuned(
        "1", 0.0, 1.0, "of a stance leg's damping, on the error of speed", off=0.0
    )


class SprintGains(Parameters):
    """In a sprint it rolls most easily, so its steps are short and wide."""

    taller: float = tuned("L", -0.2, 0.15, "taller than asked", off=0.0)
    lead: float = tuned("half stances", 0.6, 1.4, "by which a foot lands ahead of its wheel")
    spread: float = tuned("L", 0.0, 0.3, "by which each foot moves outwards in a trot", off=0.0)
    quickening: float = tuned("1", 0.0, 0.45, "of the swing time that a run gives up", off=0.0)
    softness: float = tuned("1", 0.0, 0.7, "of the law's pace that it gives up", off=0.0)
    slack_grip: float = tuned("1", 0.0, 0.8, "of the friction that it gives up", off=0.0)
    level_gain: float = tuned("1", 0.05, 1.5, "of the body's gains, on x and y")
    stance_stiffness: float = tuned("1", 0.05, 1.0, "of the joint stiffness, in a stance")
    hardest_correction: float = tuned("g", 0.1, 0.8, "of x and y")


class RecoveryGains(Parameters):
    """A push is caught by wide steps on stiff legs, which spend no friction on the attitude."""

    taller: float = tuned("L", -0.25, 0.05, "taller than asked", off=0.0)
    lead: float = tuned("half stances", 0.6, 1.6, "by which a foot lands ahead of its wheel")
    spread: float = tuned("L", 0.0, 0.45, "by which each foot moves outwards", off=0.0)
    quickening: float = tuned("1", 0.0, 0.45, "of the swing time that it gives up", off=0.0)
    level_gain: float = tuned("1", 0.0, 1.0, "of the body's gains, on x and y")
    turn_gain: float = tuned("1", 0.1, 2.5, "of those, on roll, pitch and yaw")
    stance_stiffness: float = tuned("1", 0.2, 1.0, "of the joint stiffness, in a stance")
    swing_damping: float = tuned("1", 0.15, 1.0, "of the joint damping, in a swing")
    braking: float = tuned(
        "1", 0.0, 1.0, "of a stance leg's damping, on the error of speed", off=0.0
    )
