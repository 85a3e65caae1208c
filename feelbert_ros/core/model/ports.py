"""What goes into the tick and what comes out of it."""

from typing import Annotated

from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.rotations import Quaternion
from feelbert_ros.core.maths.vectors import Spatial, Vec3

PerJoint = Annotated[list[Vec3], 4]

NO_REQUEST, STOP, STAND, LIE_DOWN, DAMP, RECOVER = range(6)
GRANTED, IS_HALTED, LACKS_IMU, UNKNOWN_REQUEST = range(4)  # the answer to one

WAITING, STANDING_UP, STANDING, WALKING, LYING_DOWN, HALTED, RIGHTING = range(7)

NO_CAUSE, BAD_JOINT, STOPPED, FALLEN, DIVERGED, AT_REST, DAMPED, UNASKED = range(8)
REPEATED, TOO_SLOW, JOINT_FAILED, TOO_WEAK, CARRIED = range(8, 13)
NO_WAY_UP, CANNOT_ROLL, NOT_RIGHTED = range(32, 35)  # why `recover` failed

# What is likely to be wrong with an IMU
NO_DOUBT, ACCELEROMETER_SIGN, ACCELEROMETER_UNITS, ACCELEROMETER_AXES = range(4)
QUATERNION_ORDER, GYRO_UNITS, GYRO_AXES, MOUNTING = range(4, 8)

SPEED_LIMITED = 1
POSTURE_LIMITED = 2
COMMAND_IGNORED = 4
IMU_IGNORED = 8
IMU_WANTED = 16
NOT_FOLLOWING = 32
CONTACT_IGNORED = 64  # shifted left by the leg's index
IMU_DOUBTED = 1 << 10
RATES_IGNORED = 1 << 11
SLOW_READINGS = 1 << 12
FAILED = 1 << 13
WEAK = 1 << 14
ALOFT = 1 << 15
BLOCKED = 1 << 16
UNTOUCHED = 1 << 17
IMU_NEEDED = 1 << 18
ELAPSED_IGNORED = 1 << 19
SLOWED = 1 << 20
DOUBTED = 1 << 21
LATE = 1 << 22
DROP_AHEAD = 1 << 23
GAP_AHEAD = 1 << 24
WALL_AHEAD = 1 << 25
UNEVEN_AHEAD = 1 << 26
SIGHT_STALE = 1 << 27
SIGHT_DOUBTED = 1 << 28


class Inputs(Record):
    speeds: Vec3  # forward, sideways, yaw rate
    posture: Vec3  # roll, pitch, height
    elapsed: float
    has_contacts: bool
    has_rates: bool
    has_imu: bool
    angles: PerJoint
    rates: PerJoint
    contacts: Annotated[list[float], 4]
    orientation: Quaternion
    angular_velocity: Vec3
    linear_acceleration: Vec3


class Outputs(Record):
    velocity: PerJoint
    position: PerJoint
    effort: PerJoint
    stiffness: PerJoint
    damping: PerJoint
    pose: Spatial  # of the root link: its place and its Euler angles
    twist: Spatial
    pose_variance: Spatial
    twist_variance: Spatial
    ground_height: float
    mode: int
    cause: int
    bad_joint: int
    warnings: int
    failed_joint: int
    imu_mistake: int
    reading_rate: float
