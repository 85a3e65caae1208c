"""From the planned feet and body to what the motors are sent."""

from feelbert_ros.core.kernel import kernel
from feelbert_ros.core.limits import send
from feelbert_ros.core.maths.kinematics import (
    LegPose,
    curving,
    inverse_jacobian,
    solve_leg,
    weight_torques,
)
from feelbert_ros.core.maths.vectors import (
    GRAVITY,
    UP,
    ZERO,
    Vec3,
    add,
    add_scaled,
    apply,
    apply_transposed,
    at_height,
    bound_each,
    cross,
    scale,
    sub,
)
from feelbert_ros.core.ports import NOT_FOLLOWING
from feelbert_ros.core.state import Leg, State

MOST_SLACK = 0.2  # rad
WALKING_TRIM, STANDING_TRIM = 0.7, 5.0  # 1/s; more would feed a trot's bounce

# Shares of the joint stiffness and damping, when balancing.
STANCE_GAINS = (0.2, 1.0)
SWING_GAINS = (0.8, 0.45)


@kernel
def drive_leg(state: State, leg: Leg, dt: float) -> None:
    """Joint targets by inverse kinematics; τ = −Jᵀ·F, plus the leg's own weight and inertia."""
    body, foot, tuning = state.body, leg.foot, state.tuning
    arm = sub(add_scaled(foot.position, UP, state.trunk.foot_radius), body.position)
    guess = add_scaled(leg.joints.angles, leg.joints.rates, min(dt, tuning.period))
    target, up = apply_transposed(body.rotation, arm), body.rotation[2]
    goal, pose = solve_leg(leg.shape, guess, target, up, tuning.newton_steps)
    velocity = steer(state, leg, goal, dt)
    if not tuning.impedance:
        send(state, leg, velocity, ZERO, 1.0, 1.0)
        return
    inverse = inverse_jacobian(leg.shape, pose)
    stiffness = damping = 1.0
    if state.balancing:
        relative = sub(foot.velocity, _carried_velocity(state, arm, foot.grounded))
        velocity = apply(inverse, apply_transposed(body.rotation, relative))
        stiffness, damping = STANCE_GAINS if foot.grounded else SWING_GAINS
    effort = holding_torques(state, leg, pose)
    if foot.swinging:
        curve = curving(pose, bound_each(velocity, leg.shape.max_speed))
        swing = apply(inverse, sub(apply_transposed(body.rotation, foot.acceleration), curve))
        effort = add(effort, apply(leg.shape.inertia, swing))
    send(state, leg, velocity, effort, stiffness, damping)


@kernel
def holding_torques(state: State, leg: Leg, pose: LegPose) -> Vec3:
    """What bears the foot's contact force and the leg's weight."""
    rotation = state.body.rotation
    pushing = apply(pose.jacobian, apply_transposed(rotation, leg.foot.force))
    return sub(weight_torques(pose, scale(rotation[2], GRAVITY)), pushing)


@kernel
def _carried_velocity(state: State, arm: Vec3, grounded: bool) -> Vec3:
    """The velocity of the body's point at `arm`, in the world frame.

    A stance leg is given the reference's climb and spin in place of the body's. Its damping then
    works on the body's error inside the motor, free of any delay.
    """
    body, reference = state.body, state.reference
    if not grounded:
        return add(body.velocity, cross(body.spin, arm))
    return add(at_height(body.velocity, reference.velocity[2]), cross(reference.spin, arm))


@kernel
def steer(state: State, leg: Leg, goal: Vec3, dt: float) -> Vec3:
    """Move the leg's command towards `goal` within the speed limits; the velocity to send."""
    joints, tuning = leg.joints, state.tuning
    horizon, trim = dt, ZERO
    if not tuning.impedance:
        # A velocity is held until the next tick, however late that comes.
        horizon = tuning.period
        joints.angles = add_scaled(joints.angles, joints.rates, state.inputs.elapsed - horizon)
        trim = _trim(state, leg)
    wanted = add_scaled(trim, sub(goal, joints.angles), 1.0 / horizon)
    velocity = bound_each(wanted, leg.shape.max_speed)
    joints.rates = sub(velocity, trim)
    joints.angles = add_scaled(joints.angles, joints.rates, horizon)
    return velocity


@kernel
def _trim(state: State, leg: Leg) -> Vec3:
    """A slow pull towards the commanded angles, against sag and the drift of integrated velocity.

    It draws on a slack that only measured motion refills, so that a frozen encoder cannot make
    it run away.
    """
    joints, moved, period = leg.joints, leg.sense.moved, state.tuning.period
    slack = add(joints.slack, (abs(moved[0]), abs(moved[1]), abs(moved[2])))
    slack = bound_each(slack, (MOST_SLACK, MOST_SLACK, MOST_SLACK))
    rate = WALKING_TRIM if state.gait.stepping else STANDING_TRIM
    wanted = scale(sub(joints.angles, leg.sense.angles), rate * period)
    step = bound_each(wanted, slack)
    joints.slack = sub(slack, (abs(step[0]), abs(step[1]), abs(step[2])))
    if step != wanted:
        state.outputs.warnings |= NOT_FOLLOWING
    return scale(step, 1.0 / period)
