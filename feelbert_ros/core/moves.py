"""Standing up and lying down: smooth moves in joint space, which work from any pose."""

import math

from feelbert_ros.core.body.dynamics import orient
from feelbert_ros.core.drive import holding_torques, steer
from feelbert_ros.core.feet.phased import SQUARE
from feelbert_ros.core.kernel import kernel
from feelbert_ros.core.limits import send
from feelbert_ros.core.maths.kinematics import leg_pose, solve_leg
from feelbert_ros.core.maths.vectors import (
    GRAVITY,
    UP,
    ZERO,
    Vec3,
    add,
    add_scaled,
    apply,
    at_height,
    clamp,
    flat,
    largest,
    lerp,
    norm,
    scale,
    sub,
)
from feelbert_ros.core.state import Leg, State

MEAN_SPEED = 0.7  # rad/s of the joint that has farthest to go
SHORTEST, LONGEST = 0.3, 2.5  # seconds
UPRIGHT = 0.06  # rad from the standing pose, within which there is no need to stand up


@kernel
def is_upright(state: State) -> bool:
    away = 0.0
    for leg in state.legs:
        away = max(away, largest(sub(leg.joints.angles, leg.shape.stand_angles)))
    return away < UPRIGHT


@kernel
def begin_move(state: State, rising: bool) -> None:
    distance = 0.0
    for leg in state.legs:
        joints = leg.joints
        joints.origin = joints.angles
        joints.goal = _standing_angles(state, leg) if rising else leg.shape.rest_angles
        distance = max(distance, largest(sub(joints.goal, joints.origin)))
    state.supervisor.move_progress = 0.0
    state.supervisor.move_duration = clamp(distance / MEAN_SPEED, SHORTEST, LONGEST)


@kernel
def _standing_angles(state: State, leg: Leg) -> Vec3:
    """A foot caught in mid-stride is not dragged home: it is put down, to be squared by a step."""
    shape, length = leg.shape, state.trunk.leg_length
    home = add_scaled(shape.wheel, UP, state.trunk.foot_radius)
    offset = sub(leg_pose(shape, leg.joints.angles).centre, home)
    if abs(offset[2]) > 0.3 * length or not SQUARE * length < norm(flat(offset)) < 0.45 * length:
        return shape.stand_angles
    return solve_leg(shape, shape.stand_angles, add(home, flat(offset)), UP, 4)[0]


@kernel
def continue_move(state: State, rising: bool, dt: float) -> None:
    """The legs take the weight early in a rise, and give it up late in a descent."""
    supervisor = state.supervisor
    progress = min(1.0, supervisor.move_progress + dt / supervisor.move_duration)
    supervisor.move_progress = progress
    load = clamp(4.0 * (progress if rising else 1.0 - progress), 0.0, 1.0)
    supervisor.load = max(supervisor.load, load) if rising else min(supervisor.load, load)
    share = progress - math.sin(math.tau * progress) / math.tau
    for leg in state.legs:
        goal = lerp(leg.joints.origin, leg.joints.goal, share)
        velocity = steer(state, leg, goal, dt)
        leg.foot.force = scale(UP, 0.25 * GRAVITY * state.trunk.mass)
        effort = holding_torques(state, leg, leg_pose(leg.shape, leg.joints.angles))
        send(state, leg, velocity, scale(effort, supervisor.load), 1.0, 1.0)
    seat(state)


@kernel
def seat(state: State) -> None:
    """Start the plan afresh from the commanded angles: at rest, on level ground, all feet down.

    The place and the heading carry on from the last pose sent, so that odometry is continuous.
    """
    body, reference, estimate, trunk = state.body, state.reference, state.estimate, state.trunk
    root, yaw = state.outputs.pose[0], state.outputs.pose[1][2]
    floor = state.outputs.ground_height
    body.velocity = body.rates = ZERO
    orient(body, scale(UP, yaw))
    depth = 0.0
    for leg in state.legs:
        centre = leg_pose(leg.shape, leg.joints.angles).centre
        leg.foot.position = add_scaled(apply(body.rotation, centre), UP, -trunk.foot_radius)
        depth -= 0.25 * leg.foot.position[2]
    body.position = at_height(add(root, apply(body.rotation, trunk.centre)), floor + depth)
    for leg in state.legs:
        foot, sense = leg.foot, leg.sense
        foot.position = foot.start = foot.target = add(body.position, foot.position)
        foot.velocity = foot.acceleration = ZERO
        foot.swinging, foot.grounded, foot.progress = False, True, 1.0
        sense.arm = apply(body.rotation, sense.centre)
        sense.stance_time, sense.unfelt = 0.0, 0.0
    state.ground.level = floor
    state.ground.point, state.ground.slope = at_height(body.position, floor), ZERO

    state.gait.stepping = state.gait.partner_waiting = False
    state.gait.clock = 0.0
    reference.posture = scale(UP, depth - trunk.centre[2])
    reference.speeds = reference.posture_rates = reference.travel = reference.rates = ZERO
    reference.sway = reference.sway_velocity = reference.sway_acceleration = ZERO
    reference.position = estimate.position = body.position
    reference.angles = estimate.angles = body.angles
    reference.root = at_height(root, floor + reference.posture[2])
    estimate.velocity = estimate.imu_velocity = estimate.spin = ZERO
    state.balancing = False
