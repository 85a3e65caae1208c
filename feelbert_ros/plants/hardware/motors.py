"""Twelve motors of one kind, with the flaws of real ones, and the ways in which one can fail."""

import math
from typing import Annotated

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.scalars import clamp

Twelve = Annotated[list[float], 12]

VELOCITY, IMPEDANCE, POSITION, EFFORT = range(4)
SOUND, LIMP, DEAD, JAMMED, REVERSED = range(5)

# The Go2's. Other robots' are scaled from them.
SERVO_KP, SERVO_KD = 200.0, 4.0
MAX_STIFFNESS, MAX_DAMPING = 100.0, 5.0
JAM_KP, JAM_KD, LIMP_KD = 400.0, 4.0, 1.0

# A hobby servo's, on any robot.
FRAME, LAG, BACKLASH = 0.02, 0.03, 0.01  # s, s, rad


class Order(Record):
    """One tick's command. It is laid out as the start of the controller's outputs."""

    velocity: Twelve
    position: Twelve
    effort: Twelve
    stiffness: Twelve
    damping: Twelve


class Motor(Record):
    max_speed: float
    max_torque: float
    offset: float  # of its encoder
    strength: float  # the share of the torque asked that it gives
    driving: float  # the most torque along its motion, and against it
    braking: float
    corner_speed: float  # above which the driving torque falls
    free_speed: float  # at which none is left
    fault: int
    jammed_at: float
    target: float  # of a velocity drive, or the shaft of a servo
    heard: float  # the angle that a servo last read
    speed: float  # of its shaft


class Motors(Record):
    kind: int
    flawed: bool
    stiffness: float  # factors on the Go2's gains
    damping: float
    lag: float  # of a servo
    to_frame: float  # seconds until the servos next read their angles
    order: Order
    joints: Annotated[list[Motor], 12]


@kernel
def copy_order(copy: Order, order: Order) -> None:
    for joint in range(12):
        copy.velocity[joint], copy.position[joint] = order.velocity[joint], order.position[joint]
        copy.effort[joint] = order.effort[joint]
        copy.stiffness[joint], copy.damping[joint] = order.stiffness[joint], order.damping[joint]


@kernel
def run_motors(motors: Motors, angles: Twelve, rates: Twelve, torques: Twelve, dt: float) -> None:
    """Write the torques for the next `dt` seconds."""
    if motors.kind == POSITION:
        _turn_shafts(motors, dt)
    for joint in range(12):
        motor, rate = motors.joints[joint], rates[joint]
        torque = _asked(motors, joint, angles[joint] + motor.offset, rate, dt)
        if motors.flawed:
            torque = within_curve(motor, motor.strength * torque, rate)
        if motor.fault != SOUND:
            torque = _failed(motors, motor, torque, angles[joint], rate)
        torques[joint] = clamp(torque, -motor.max_torque, motor.max_torque)


@kernel
def _turn_shafts(motors: Motors, dt: float) -> None:
    """A servo reads its angle once a frame, and follows with a lag, at a limited speed."""
    if motors.to_frame < 0.5 * dt:
        motors.to_frame += FRAME
        for motor, position in zip(motors.joints, motors.order.position, strict=True):
            motor.heard = position
    motors.to_frame -= dt
    share = -math.expm1(-dt / motors.lag)
    for motor in motors.joints:
        wanted = (motor.heard - motor.target) * share / dt
        motor.speed = clamp(wanted, -motor.max_speed, motor.max_speed)
        motor.target += motor.speed * dt


@kernel
def _asked(motors: Motors, joint: int, angle: float, rate: float, dt: float) -> float:
    motor, order = motors.joints[joint], motors.order
    kp, kd = SERVO_KP * motors.stiffness, SERVO_KD * motors.damping
    if motors.kind == VELOCITY:  # a stiff servo that integrates the velocity into a target
        motor.target += order.velocity[joint] * dt
        return kp * (motor.target - angle) + kd * (order.velocity[joint] - rate)
    if motors.kind == POSITION:
        gap = motor.target - angle
        beyond_play = gap - clamp(gap, -0.5 * BACKLASH, 0.5 * BACKLASH)
        return kp * beyond_play + kd * (motor.speed - rate)
    if motors.kind == EFFORT:
        return order.effort[joint]
    kp = clamp(order.stiffness[joint], 0.0, MAX_STIFFNESS * motors.stiffness)
    kd = clamp(order.damping[joint], 0.0, MAX_DAMPING * motors.damping)
    held = order.effort[joint] + kp * (order.position[joint] - angle)
    return held + kd * (order.velocity[joint] - rate)


@kernel
def within_curve(motor: Motor, torque: float, rate: float) -> float:
    """The torque that it has at that speed."""
    left = (motor.free_speed - abs(rate)) / (motor.free_speed - motor.corner_speed)
    most = motor.driving * clamp(left, 0.0, 1.0) if torque * rate > 0.0 else motor.braking
    return clamp(torque, -most, most)


@kernel
def _failed(motors: Motors, motor: Motor, torque: float, angle: float, rate: float) -> float:
    if motor.fault == JAMMED:
        held = JAM_KP * motors.stiffness * (motor.jammed_at - angle)
        return held - JAM_KD * motors.damping * rate
    if motor.fault == LIMP:
        return -LIMP_KD * motors.damping * rate
    return -torque if motor.fault == REVERSED else 0.0
