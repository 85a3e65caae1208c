"""From the planned feet and body to what the motors are sent."""

from feelbert_ros.core.algebra import (
    GRAVITY,
    UP,
    ZERO,
    Vec3,
    add,
    add_scaled,
    apply,
    apply_transposed,
    bound_each,
    clamp,
    cross,
    dot,
    lerp,
    scale,
    sub,
)
from feelbert_ros.core.kernel import kernel
from feelbert_ros.core.kinematics import LegPose, curving, inverse_jacobian, solve_leg, weight_torques
from feelbert_ros.core.limits import send
from feelbert_ros.core.ports import NOT_FOLLOWING
from feelbert_ros.core.rotations import spin_of
from feelbert_ros.core.state import Leg, State

MOST_SLACK = 0.3  # rad


@kernel
def drive_leg(state: State, leg: Leg, dt: float) -> None:
    """Joint targets by inverse kinematics; τ = −Jᵀ·F, plus the leg's own weight and inertia."""
    body, foot, tuning = state.body, leg.foot, state.tuning
    arm = sub(add_scaled(foot.position, UP, state.trunk.foot_radius), body.position)
    guess = add_scaled(leg.joints.angles, leg.joints.rates, min(dt, tuning.period))
    target, up = apply_transposed(body.rotation, arm), body.rotation[2]
    if state.policies.estimated_body:
        target = _give_way(state, leg, target, dt)
    goal, pose = solve_leg(leg.shape, guess, target, up, tuning.newton_steps)
    velocity = steer(state, leg, goal, dt)
    if not tuning.impedance:
        send(state, leg, velocity, ZERO, 1.0, 1.0)
        return
    inverse = inverse_jacobian(leg.shape, pose)
    stiffness = damping = 1.0
    if state.balancing:
        carried = _carried_velocity(state, arm, tuning.x[19] if foot.grounded else 0.0)
        velocity = apply(inverse, apply_transposed(body.rotation, sub(foot.velocity, carried)))
        stiffness, damping = (tuning.x[20], tuning.x[21]) if foot.grounded else (tuning.x[22], tuning.x[23])
    effort = holding_torques(state, leg, pose)
    if foot.swinging:
        swing = apply_transposed(body.rotation, foot.acceleration)
        swing = apply(inverse, add_scaled(swing, curving(pose, bound_each(velocity, leg.shape.max_speed)), -tuning.x[40]))
        effort = add_scaled(effort, apply(leg.shape.inertia, swing), tuning.x[18])
        effort = add_scaled(effort, swing, tuning.x[44] * state.trunk.mass * state.trunk.leg_length**2)
    send(state, leg, velocity, effort, stiffness, damping)


@kernel
def _give_way(state: State, leg: Leg, target: Vec3, dt: float) -> Vec3:
    """Stiff servos are springs that the body bounces on. A leg that yields to its load damps that."""
    joints, up = leg.joints, state.body.rotation[2]
    pressed = 0.0
    if leg.sense.stance_time > state.tuning.x[49] and not state.balancing:
        pressed = clamp(dot(sub(leg.sense.centre, joints.aim), up), -0.05 * state.trunk.leg_length, 0.05 * state.trunk.leg_length)
    joints.give += (state.tuning.x[47] * pressed - state.tuning.x[48] * joints.give) * dt
    joints.aim = add_scaled(target, up, joints.give)
    return joints.aim


@kernel
def holding_torques(state: State, leg: Leg, pose: LegPose) -> Vec3:
    rotation = state.body.rotation
    pushing = apply(pose.jacobian, apply_transposed(rotation, leg.foot.force))
    return sub(weight_torques(pose, scale(rotation[2], GRAVITY)), pushing)


@kernel
def _carried_velocity(state: State, arm: Vec3, share: float) -> Vec3:
    """The velocity of the body's point at `arm`, taken `share` of the way to the reference's.

    A stance leg's damping then works on the body's error inside the motor, free of any delay.
    """
    body, reference = state.body, state.reference
    wanted = (body.velocity[0], body.velocity[1], reference.velocity[2])
    spin = lerp(body.spin, spin_of(body.rotation, reference.rates), share)
    return add(lerp(body.velocity, wanted, share), cross(spin, arm))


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
    wanted = scale(sub(joints.angles, leg.sense.angles), state.tuning.x[24] * period)
    step = bound_each(wanted, slack)
    joints.slack = sub(slack, (abs(step[0]), abs(step[1]), abs(step[2])))
    if step != wanted:
        state.outputs.warnings |= NOT_FOLLOWING
    return scale(step, 1.0 / period)
