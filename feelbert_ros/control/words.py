"""The tick's codes, in words. A `Result` fills in the braces."""

from feelbert_ros.core.model import ports
from feelbert_ros.robot.anatomy import LEG_NAMES

_FAILED = "{failed} does not follow its command"
_WEAK = "the robot could not rise or stay up on its legs"
_BY_HAND = "; set the robot upright, and call `stand`"

STATES = {
    ports.WAITING: ("waiting", "there are no joint angles yet"),
    ports.STANDING_UP: ("standing_up", "moving to the standing pose"),
    ports.STANDING: ("standing", "no motion is commanded"),
    ports.WALKING: ("walking", "following the command"),
    ports.LYING_DOWN: ("lying_down", "asked to lie down"),
    ports.HALTED: ("halted", ""),
    ports.RIGHTING: ("standing_up", "asked to recover: rolling onto its belly"),
}
CAUSES = {
    ports.BAD_JOINT: "the angle of {joint} is missing, not finite, or far outside its limits",
    ports.STOPPED: "stopped on request; `stand` restarts",
    ports.FALLEN: (
        "the IMU says that the robot has fallen over; set it upright, and call `stand`, or clear "
        "the ground around it, and call `recover`"
    ),
    ports.DIVERGED: "the body model has toppled or diverged; `stand` restarts",
    ports.DAMPED: "damped on request; `stand` restarts",
    ports.UNASKED: "`wait_for_stand` is set: call `stand` to get up",
    ports.REPEATED: (
        "the joint readings do not change: the driver repeats them, or the motors do not follow; "
        "`stand` tries again"
    ),
    ports.TOO_SLOW: "joint readings at {rate:.0f} Hz cannot hold the robot up; `stand` restarts",
    ports.JOINT_FAILED: _FAILED + ", so the robot comes down; `stand` restarts",
    ports.TOO_WEAK: _WEAK + ", so they stop pushing; `stand` tries again",
    ports.CARRIED: "the legs carry nothing, and keep still until the robot is set down",
    ports.AT_REST: "lying down; `stand` gets up",
    ports.NO_WAY_UP: "`recover` needs an IMU, and it is absent, frozen or in doubt" + _BY_HAND,
    ports.CANNOT_ROLL: "`recover` needs hips that swing sideways, and then fore and aft" + _BY_HAND,
    ports.NOT_RIGHTED: "`recover` could not roll the robot over, and gave up" + _BY_HAND,
}
REFUSALS = {
    ports.IS_HALTED: "the controller is halted: call `stand` before `lie_down`",
    ports.LACKS_IMU: CAUSES[ports.NO_WAY_UP],
    ports.UNKNOWN_REQUEST: "there is no such request",
}
WARNINGS = {
    ports.SPEED_LIMITED: "the command is faster than the robot's limits, and was scaled down",
    ports.SLOWED: "a foot met something, or missed the ground, so the robot steps with care",
    ports.POSTURE_LIMITED: "the height or tilt is beyond the legs' reach, and was limited",
    ports.COMMAND_IGNORED: "the command is not finite, and was ignored",
    ports.ELAPSED_IGNORED: "the time since the last tick cannot be true, and one period was taken",
    ports.IMU_IGNORED: "the IMU is frozen, not finite or without orientation, and was ignored",
    ports.IMU_WANTED: "there is no IMU, so the robot walks without balancing",
    ports.IMU_NEEDED: (
        "without an IMU, a real robot's legs are too soft to walk on at this rate, and it would "
        "stumble and come down: give it one, or raise `rate`"
    ),
    ports.NOT_FOLLOWING: "a joint does not follow its velocity command",
    ports.IMU_DOUBTED: "the IMU was ignored: {mistake}",
    ports.RATES_IGNORED: (
        "the joint velocities contradict the angles, and were ignored: check their sign, order and "
        "units (rad/s)"
    ),
    ports.SLOW_READINGS: "joint readings come at {rate:.0f} Hz, which is too slow to walk on",
    ports.LATE: "the motors answer later than `sensor_delay` says, so the legs may shake: raise it",
    ports.FAILED: _FAILED + ": check its motor, its encoder and its sign",
    ports.DOUBTED: "{failed} may not be following its command, so the robot slows down or stands",
    ports.WEAK: _WEAK + ": check the motors' power and torque limits, and the load",
    ports.ALOFT: "the legs carry nothing: the robot is lifted, or on a stand",
    ports.UNTOUCHED: "the legs seem to carry nothing, as when lifted or on a stand, so step gently",
    ports.BLOCKED: "the robot is blocked: its steps do not get it on; stop, or choose another way",
    **{
        ports.CONTACT_IGNORED << index: f"the {leg} contact sensor is implausible, and was ignored"
        for index, leg in enumerate(LEG_NAMES)
    },
}
HOLDS_IT = {  # the warnings under which it stands, whatever the command
    ports.BLOCKED: "the way is blocked, so the command is set aside",
    ports.DOUBTED: "a joint is in doubt, so the command is set aside",
    ports.SLOW_READINGS: "the joint readings are too slow, so the command is set aside",
}
# An export has no sight, and none of these.
SIGHT_WARNINGS = {
    ports.DROP_AHEAD: "the robot sees a drop ahead, and stops before it: choose another way",
    ports.GAP_AHEAD: "the robot sees too wide a gap ahead, and stops before it: choose another way",
    ports.WALL_AHEAD: "the robot sees a wall ahead, and stops before it: choose another way",
    ports.UNEVEN_AHEAD: "the robot slows down for the ground that it sees ahead",
    ports.SIGHT_STALE: "the depth sensor is covered, late or silent, so the robot walks blind",
    ports.SIGHT_DOUBTED: (
        "the ground is not where it was seen, so the robot walks blind: check the "
        "depth sensor's aim, unless this is grass"
    ),
}
SIGHT_HOLDS_IT = {
    ports.DROP_AHEAD: "there is a drop ahead, so the command is set aside",
    ports.GAP_AHEAD: "there is too wide a gap ahead, so the command is set aside",
    ports.WALL_AHEAD: "there is a wall ahead, so the command is set aside",
}
MISTAKES = {
    ports.ACCELEROMETER_SIGN: (
        "it feels gravity the wrong way up. Either its axes are forward-right-down and not "
        "forward-left-up, or the accelerometer's sign is negated"
    ),
    ports.ACCELEROMETER_UNITS: (
        "its accelerometer does not read 9.8 at rest. Its units must be m/s², not g, and it must "
        "include gravity"
    ),
    ports.ACCELEROMETER_AXES: (
        "it feels gravity from the side. Check the order of the accelerometer's axes"
    ),
    ports.QUATERNION_ORDER: (
        "its orientation is tipped over, but its accelerometer is upright. Check the quaternion's "
        "order (x, y, z, w), and that its world's axes have z up"
    ),
    ports.GYRO_UNITS: "its gyro reads far more than it turns. The units must be rad/s, not degrees",
    ports.GYRO_AXES: (
        "its gyro contradicts its orientation. Check the gyro's sign, units and order of axes, and "
        "that the quaternion is x, y, z, w and not inverted"
    ),
    ports.MOUNTING: (
        "it tilts another way than the legs do. Its x and y axes are turned or mirrored from "
        "those of the URDF's IMU link"
    ),
}
