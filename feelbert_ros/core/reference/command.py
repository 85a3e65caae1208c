"""The user's command: checked, and limited to what the robot can do."""

import math

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.each import bound_each, clamp_each, largest, over_each
from feelbert_ros.core.maths.kinematics import Shapes
from feelbert_ros.core.maths.scalars import ROUNDING, clamp, square
from feelbert_ros.core.maths.vectors import UP, ZERO, Vec3, dot, flat, is_finite, norm
from feelbert_ros.core.model.ports import POSTURE_LIMITED, SPEED_LIMITED
from feelbert_ros.core.model.style import Style
from feelbert_ros.core.model.trunk import Trunk

HOLD = 0.5  # seconds for which the last finite command outlives non-finite ones
STILL = 1e-3  # m/s and rad/s under which a command is a stop, unless the robot is that slow


class MotionLimits(Parameters):
    """The speeds and the posture share a leg's reach."""

    sidestep: float = tuned("1", 1.0, 5.0, "times as much reach as a forward step takes")
    shared: float = tuned("1", 0.0, 1.5, "of the posture, lost at top speed", off=0.0)
    gentle_speed: float = tuned("√(g·L)", 0.1, 0.4, "for legs that may be in the air")
    spare_reach: float = tuned("L", 0.1, 0.4, "kept for a stride's corrections")


class Command(Record):
    """The command in force."""

    speeds: Vec3  # forward, sideways, yaw rate
    posture: Vec3  # roll, pitch, height
    age: float  # seconds since it was last finite


class CommandLimits(Record):
    forward_speed: float
    blind_speed: float  # beyond it is a sprint, which needs balance
    backward_speed: float
    sideways_speed: float
    yaw_rate: float
    slant: float
    sparse: float  # the share of those with which it can balance on slow readings
    acceleration: float
    turning_acceleration: float  # speed × yaw rate
    turning_speed: float  # beyond which that falls with the square of the speed
    tilt: float
    stepping_tilt: float
    agility: float  # the share of the usual pace at which the joints can change the posture
    crouch: float  # how far a hip may go below its standing height
    stepping_crouch: float
    reach: float  # of the shortest leg
    swing_time: float  # which turns a speed into a stride
    leash: float  # how far the reference may run from the body


@kernel
def accept_command(command: Command, speeds: Vec3, posture: Vec3, dt: float) -> bool:
    """Take up this tick's command, unless some of it is not finite."""
    if not (is_finite(speeds) and is_finite(posture)):
        command.age += dt
        if command.age > HOLD:
            command.speeds = ZERO
        return False
    command.age = 0.0
    command.speeds = 100.0 / max(largest(speeds), 100.0) * speeds
    command.posture = bound_each(posture, Vec3(1.5, 1.5, 100.0))
    return True


@kernel
def limit_speeds(command: Command, limits: CommandLimits, balancing: bool, sparse: bool) -> int:
    """One factor scales all three speeds, which keeps the path's curvature. Any warning."""
    most = limits.forward_speed if balancing else min(limits.forward_speed, limits.blind_speed)
    speed, yaw_rate = norm(flat(command.speeds)), abs(command.speeds.yaw)
    turning = math.sqrt(speed * yaw_rate / limits.turning_acceleration)
    excess = max(_effort(command.speeds, most, limits), turning)
    excess = max(excess, math.sqrt(turning * speed / limits.turning_speed))
    excess /= limits.sparse if balancing and sparse else 1.0
    if excess > 1.0 + ROUNDING:
        command.speeds /= excess
    if largest(command.speeds) < min(STILL, 0.02 * limits.sideways_speed):
        command.speeds = ZERO
    return SPEED_LIMITED if excess > 1.0 + ROUNDING else 0


@kernel
def _effort(speeds: Vec3, forward: float, limits: CommandLimits) -> float:
    """1 at the limits, which lie between an ellipsoid and a diamond."""
    along = forward if speeds.x > 0.0 else limits.backward_speed
    shares = over_each(abs(speeds), Vec3(along, limits.sideways_speed, limits.yaw_rate))
    pairs = shares.x * shares.y + limits.slant * (shares.x + shares.y) * shares.z
    return math.sqrt(dot(shares, shares) + pairs)


@kernel
def gentle(speeds: Vec3, trunk: Trunk) -> Vec3:
    """For legs that may be in the air, with someone beside them."""
    speed = norm(flat(speeds)) + abs(speeds.yaw) * trunk.stance_radius
    return speeds / max(speed / (MotionLimits.gentle_speed * trunk.natural_speed), 1.0)


@kernel
def limit_posture(
    command: Command,
    limits: CommandLimits,
    trunk: Trunk,
    shapes: Shapes,
    style: Style,
    present_speeds: Vec3,
    stepping: bool,
) -> int:
    """Keep every hip between a crouch that clears the ground and a leg that spans its stride."""
    speed = max(norm(flat(command.speeds)), norm(flat(present_speeds)))
    sideways = max(abs(command.speeds.y), abs(present_speeds.y))
    rise, crouch, tilt = _rise(speed, limits, trunk), limits.crouch, limits.tilt
    tallest = _rise(max(speed, MotionLimits.sidestep * sideways), limits, trunk)
    if stepping:
        rise, tallest = rise * style.agility, tallest * style.agility
        used = _effort(command.speeds, limits.forward_speed, limits)
        used = max(used, _effort(present_speeds, limits.forward_speed, limits))
        left = max(1.0 - MotionLimits.shared * square(used), 0.0)
        crouch, tilt = left * limits.stepping_crouch, left * limits.stepping_tilt
    standing = trunk.stand_height * UP
    asked = command.posture - standing
    offset = clamp_each(asked, Vec3(-tilt, -tilt, -crouch), Vec3(tilt, tilt, tallest))
    share = 1.0
    for shape in shapes:
        hip = shape.wheel + trunk.centre
        lifted = offset.z + offset.roll * hip.y - offset.pitch * hip.x
        if not -crouch <= lifted <= rise:
            share = min(share, clamp(lifted, -crouch, rise) / lifted)
    offset *= share
    if largest(offset - asked) <= ROUNDING:
        return 0
    command.posture = standing + offset
    return POSTURE_LIMITED


@kernel
def _rise(speed: float, limits: CommandLimits, trunk: Trunk) -> float:
    """How far a hip may go above its standing height."""
    span = 0.5 * speed * limits.swing_time + MotionLimits.spare_reach * trunk.leg_length
    highest = math.sqrt(max(square(limits.reach) - square(span), square(trunk.hip_height)))
    return highest - trunk.hip_height
