"""From a planned foot and the body to what that leg's motors are asked for."""

from feelbert_ros.compiler.kernel import formula
from feelbert_ros.core.act.joints import Demand, Joints
from feelbert_ros.core.act.motors.registry import Motors, RotorGains
from feelbert_ros.core.act.restraint import haste_of, speed_band
from feelbert_ros.core.feet.gait import Foot
from feelbert_ros.core.maths import kinematics
from feelbert_ros.core.maths.each import bound_each, clamp_each, times_each
from feelbert_ros.core.maths.kinematics import LegPose, LegShape, curving, solve_leg, weight_torques
from feelbert_ros.core.maths.scalars import GRAVITY
from feelbert_ros.core.maths.vectors import (
    ONES,
    ZERO,
    Mat3,
    Vec3,
    cross,
    flat,
    lerp,
    shorten,
    with_z,
)
from feelbert_ros.core.model.body import Body
from feelbert_ros.core.model.clock import Clock
from feelbert_ros.core.model.style import Style
from feelbert_ros.core.reference.pose import Reference

MOST_RIGHTED = 0.3  # rad


@formula
def reach_for(
    shape: LegShape, joints: Joints, body: Body, arm: Vec3, steps: int, clock: Clock
) -> tuple[Vec3, LegPose]:
    """The angles that put the foot's centre at `arm` from G, in world axes."""
    guess = joints.angles + min(clock.dt, clock.period) * joints.rates
    return solve_leg(shape, guess, body.rotation.T @ arm, body.rotation.z, steps)


@formula
def righted(arm: Vec3, body: Body, reference: Reference, share: float) -> Vec3:
    """Where a stance foot would be from G, were that `share` of the trunk's tilt put right.

    Its joints' springs then right the trunk inside the motors. A law that stiff would ring on the
    loop's delay.
    """
    tilt = body.heading @ shorten(flat(reference.angles - body.angles), MOST_RIGHTED)
    return arm - share * cross(tilt, arm)


@formula
def holding_torques(shape: LegShape, pose: LegPose, rotation: Mat3, force: Vec3) -> Vec3:
    """τ = g(q) − Jᵀ·F: what bears the leg's weight, and the foot's contact force."""
    weight = weight_torques(shape, pose, GRAVITY * rotation.z)
    return weight - pose.columns @ (rotation.T @ force)


@formula
def foot_velocity_on_body(
    foot: Foot, arm: Vec3, body: Body, reference: Reference, braking: float
) -> Vec3:
    """Against the body's point at `arm`, in body axes.

    A stance leg is given the reference's climb and spin in place of the body's, and the share
    `braking` of its travel. Its damping then works on the body's error inside the motor, free of
    any delay.
    """
    if foot.grounded:
        travel = lerp(body.velocity, reference.travel, braking)
        carried = with_z(travel, reference.velocity.z) + cross(reference.spin, arm)
    else:
        carried = body.velocity + cross(body.spin, arm)
    return body.rotation.T @ (foot.velocity - carried)


@formula
def with_torques(
    joints: Joints,
    velocity: Vec3,
    arm: Vec3,
    force: Vec3,
    shape: LegShape,
    pose: LegPose,
    foot: Foot,
    body: Body,
    reference: Reference,
    motors: Motors,
    style: Style,
    rotors: Vec3,
) -> Demand:
    """The holding torques and, in a swing, the leg's inertia: M(q)·J⁻¹·(Ë − J̇·q̇)."""
    inverse, joints.built_up = kinematics.inverse_jacobian(shape, pose), ZERO
    if style.balances:
        velocity = inverse @ foot_velocity_on_body(foot, arm, body, reference, style.braking)
    velocity = bound_each(velocity, shape.max_speed)
    slowest, fastest = speed_band(shape, joints.angles, motors.reaction)
    effort = holding_torques(shape, pose, body.rotation, force)
    if foot.swinging:
        curve = curving(pose.axes, pose.columns, velocity)
        acceleration = inverse @ (body.rotation.T @ foot.acceleration - curve)
        least, most = (slowest - velocity) / motors.reaction, (fastest - velocity) / motors.reaction
        acceleration = clamp_each(acceleration, least, most)
        effort += shape.inertia @ acceleration
        effort += RotorGains.fed_forward * times_each(rotors, acceleration)
    stiffness, damping = style.stance_stiffness * motors.stiffness * ONES, ONES
    if not foot.grounded:
        stiffness = motors.stiffness * ONES
        damping = lerp(haste_of(velocity, shape.max_speed), ONES, style.swing_damping)
    velocity = clamp_each(velocity, slowest, fastest)
    return Demand(velocity, joints.angles, effort, stiffness, motors.damping * damping)
