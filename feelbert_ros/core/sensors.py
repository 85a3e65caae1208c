"""Joint and IMU readings: checked, then put into the body's terms."""

import math

from feelbert_ros.core.kernel import kernel
from feelbert_ros.core.maths.kinematics import leg_pose
from feelbert_ros.core.maths.rotations import from_quaternion, to_euler
from feelbert_ros.core.maths.vectors import (
    ZERO,
    Vec3,
    apply,
    apply_transposed,
    scale,
    sub,
    times_transposed,
    wrap,
)
from feelbert_ros.core.ports import IMU_IGNORED, IMU_WANTED
from feelbert_ros.core.state import Leg, State

ABSURD = 1e3  # no rate or acceleration of a walking robot is larger
FROZEN = 0.1  # seconds of the very same reading, while stepping
TIPPED = math.cos(1.1)  # of the trunk's tilt, in a fall
YAW_JUMP = 0.1  # rad a tick, beyond what the gyro saw


@kernel
def _sane(a: Vec3) -> bool:
    """False for NaN too."""
    return abs(a[0]) + abs(a[1]) + abs(a[2]) < ABSURD


@kernel
def first_bad_joint(state: State) -> int:
    """The first joint whose angle is no number, or half a turn past its limits; −1 for none."""
    for leg in state.legs:
        for joint in range(3):
            angle = state.inputs.angles[leg.index][joint]
            low, high = leg.shape.lower[joint] - math.pi, leg.shape.upper[joint] + math.pi
            if not (low < angle < high and abs(angle) < ABSURD**2):
                return 3 * leg.index + joint
    return -1


@kernel
def _whole_turns(leg: Leg, angles: Vec3, joint: int) -> float:
    if leg.shape.upper[joint] < math.inf:
        return 0.0
    offset = angles[joint] - leg.shape.stand_angles[joint]
    return offset - wrap(offset)


@kernel
def read_joints(state: State, leg: Leg, dt: float) -> None:
    """The foot's place and velocity on the body. Missing joint velocities are differenced."""
    sense, inputs = leg.sense, state.inputs
    raw = inputs.angles[leg.index]
    sense.turns = (_whole_turns(leg, raw, 0), _whole_turns(leg, raw, 1), _whole_turns(leg, raw, 2))
    angles = sub(raw, sense.turns)
    sense.moved = sub(angles, sense.angles) if state.supervisor.has_angles else ZERO
    sense.angles = angles
    rates = inputs.rates[leg.index]
    sense.rates = rates if inputs.has_rates and _sane(rates) else scale(sense.moved, 1.0 / dt)
    pose = leg_pose(leg.shape, angles)
    sense.centre = pose.centre
    sense.centre_velocity = apply_transposed(pose.jacobian, sense.rates)
    sense.shank_turn = apply_transposed(pose.axes, sense.moved)


@kernel
def read_imu(state: State, dt: float) -> None:
    """An IMU with no orientation, with absurd values, or frozen, counts as absent."""
    attitude, inputs, mount = state.attitude, state.inputs, state.trunk.imu_rotation
    was_valid, attitude.valid = attitude.valid, False
    if not inputs.has_imu:
        attitude.tipped_time = 0.0
        if state.tuning.impedance and state.policies.estimated_body and state.supervisor.has_angles:
            state.outputs.warnings |= IMU_WANTED
        return
    x, y, z, w = inputs.orientation
    oriented = 1e-12 < x * x + y * y + z * z + w * w < 1e24
    if oriented and _sane(inputs.angular_velocity) and _sane(inputs.linear_acceleration):
        rotation = times_transposed(from_quaternion(inputs.orientation), mount)
        attitude.tipped_time = attitude.tipped_time + dt if rotation[2][2] < TIPPED else 0.0
        angles = to_euler(rotation)
        spin = apply(mount, inputs.angular_velocity)
        thrust = apply(mount, inputs.linear_acceleration)
        if (angles, spin, thrust) != (
            attitude.angles,
            attitude.spin_in_body,
            attitude.thrust_in_body,
        ):
            attitude.frozen_time = 0.0
        elif state.gait.stepping:
            attitude.frozen_time += dt
        by_gyro = apply(rotation, spin)[2] * dt
        surprise = wrap(angles[2] - attitude.angles[2] - by_gyro) if was_valid else 0.0
        attitude.yaw_change = by_gyro + (surprise if abs(surprise) < YAW_JUMP else 0.0)
        attitude.angles, attitude.spin_in_body, attitude.thrust_in_body = angles, spin, thrust
        attitude.valid = attitude.frozen_time < FROZEN and attitude.tipped_time == 0.0
    if not attitude.valid and attitude.tipped_time == 0.0:
        state.outputs.warnings |= IMU_IGNORED
