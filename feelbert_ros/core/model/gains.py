"""The gain schedule: the figures of each style. `Style` says what each is."""

from functools import partial

from feelbert_ros.compiler.parameters import Parameters, tuned

_lead = partial(tuned, "half stances", 0.5, 1.6, "by which a foot lands ahead of its wheel")
_catch = partial(tuned, "1", -0.3, 1.2, "of the capture point's error, that shifts a foothold")
_lean = partial(tuned, "1", 0.0, 1.0, "of an acceleration that the footholds provide", off=0.0)
_spread = partial(tuned, "L", 0.0, 0.45, "by which each foot moves outwards in a trot", off=0.0)
_quickening = partial(tuned, "1", 0.0, 0.45, "of the swing time that a run gives up", off=0.0)
_snap = partial(tuned, "1", 0.0, 2.0, "a foot's speed as it lifts, over its mean", off=0.0)
_level_gain = partial(tuned, "1", 0.05, 2.0, "of the body's gains, on x and y")
_turn_gain = partial(tuned, "1", 0.5, 3.5, "of the body's gains, on roll, pitch and yaw")
_hardest = partial(tuned, "g", 0.1, 0.8, "the hardest correction of x and y")
_softness = partial(tuned, "1", 0.0, 0.7, "of the law's pace that it gives up", off=0.0)
_slack_grip = partial(tuned, "1", 0.0, 0.8, "of the friction that it gives up", off=0.0)
_stiffness = partial(tuned, "1", 0.05, 1.0, "of the joints' stiffness")
_swing_damping = partial(tuned, "1", 0.15, 1.0, "of the joints' damping, in a swing")
_righting = partial(tuned, "1", 0.0, 0.6, "of the tilt's error, in the stance's angles", off=0.0)
_braking = partial(tuned, "1", 0.0, 1.0, "of a stance's damping, on the error of speed", off=0.0)


class BlindGains(Parameters):
    """A blind robot cannot step to catch a push, and its footholds must do all the steering."""

    agility: float = tuned("1", 0.2, 1.0, "the pace of a new posture or yaw rate")
    lead: float = _lead()
    catch: float = _catch()
    lean: float = _lean()
    spread: float = _spread()
    sparing: float = tuned("1", 0.0, 1.0, "of that, kept for a brisk run or spin", off=0.0)
    quickening: float = _quickening()
    late_start: float = tuned("swings", 0.0, 0.25, "before a foot sets off, and after it arrives")
    level_gain: float = _level_gain()
    turn_gain: float = _turn_gain()
    hardest_correction: float = _hardest()


class ServoGains(Parameters):
    """Where servos differ from that: their lag and play would drag a foot at both ends."""

    lead: float = _lead()
    lean: float = _lean()
    spread: float = _spread()
    arrival: float = tuned("swings", 0.6, 1.0, "after which the foot is over its place", off=1.0)
    snap: float = _snap()


class LabouredGains(Parameters):
    """And joints that can only just trot."""

    lead: float = _lead()
    snap: float = _snap()


class EvenGains(Parameters):
    """Friction is scarce, so a balancing robot spends it on attitude, and steps for position."""

    lead: float = _lead()
    catch: float = _catch()
    spread: float = _spread()
    snap: float = _snap()
    level_gain: float = _level_gain()
    turn_gain: float = _turn_gain()
    hardest_correction: float = _hardest()
    stance_stiffness: float = _stiffness()
    righting: float = _righting()
    swing_damping: float = _swing_damping()


class RoughGains(Parameters):
    """On edges, a hard correction throws a foot off, and a stiffer leg bridges a lost one."""

    lead: float = _lead()
    catch: float = _catch()
    spread: float = _spread()
    softness: float = _softness()
    slack_grip: float = _slack_grip()
    turn_gain: float = _turn_gain()
    stance_stiffness: float = _stiffness()
    swing_damping: float = _swing_damping()
    braking: float = _braking()


class SeenGains(Parameters):
    """On uneven ground that it sees, its feet are on flat places, and can be relied on."""

    lead: float = _lead()
    catch: float = _catch()
    spread: float = _spread()
    snap: float = _snap()
    softness: float = _softness()
    slack_grip: float = _slack_grip()
    level_gain: float = _level_gain()
    turn_gain: float = _turn_gain()
    stance_stiffness: float = _stiffness()
    righting: float = _righting()
    swing_damping: float = _swing_damping()
    braking: float = _braking()


class PushGains(Parameters):
    """A push is caught by wide steps on stiff legs, which must not trip the body."""

    softness: float = _softness()
    snap: float = _snap()
    turn_gain: float = _turn_gain()
    lead: float = _lead()
    catch: float = _catch()
    spread: float = _spread()
    quickening: float = _quickening()
    stance_stiffness: float = _stiffness()
    braking: float = _braking()
