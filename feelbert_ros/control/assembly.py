"""Builds the core's first state from a robot and a resolved configuration."""

from __future__ import annotations

import math

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.control import tuning  # noqa: F401  # which gives the parameters their values
from feelbert_ros.core.act.joints import Joints
from feelbert_ros.core.act.motors.registry import KINDS, MOTOR_KINDS, Motors
from feelbert_ros.core.act.motors.velocity import DriveTrim
from feelbert_ros.core.body.law import Law
from feelbert_ros.core.body.manager import BodyManager
from feelbert_ros.core.estimate.ground import Ground
from feelbert_ros.core.estimate.momentum import Loads, MomentumObserver
from feelbert_ros.core.feet.gait import Gait, GaitTuning
from feelbert_ros.core.feet.period import GaitTiming
from feelbert_ros.core.feet.schedule import BACKWARDS, FORWARDS
from feelbert_ros.core.maths.kinematics import LegShape, leg_pose, weight_torques
from feelbert_ros.core.maths.scalars import GRAVITY
from feelbert_ros.core.maths.vectors import ONES, UP, ZERO, Vec3
from feelbert_ros.core.model.clock import BRISK_TICK, Clock
from feelbert_ros.core.model.policies import policies_for
from feelbert_ros.core.model.ports import HALTED, UNASKED, Outputs
from feelbert_ros.core.model.proportions import Proportions
from feelbert_ros.core.model.style import Style, styles
from feelbert_ros.core.model.trunk import Trunk
from feelbert_ros.core.reference.command import Command, CommandLimits
from feelbert_ros.core.sense.freshness import Freshness
from feelbert_ros.core.sense.joints import Encoders, Reading
from feelbert_ros.core.state import State
from feelbert_ros.core.supervisor import Supervisor
from feelbert_ros.robot.anatomy import Anatomy, Leg
from feelbert_ros.robot.standing import foot_speeds, joint_inertia, recoil, room_of
from feelbert_ros.settings.config import Config
from feelbert_ros.settings.gains import delay_of, gain_limits, gains_per_inertia, walks_blind
from feelbert_ros.settings.steps import STRIDE_ROOM, creeps, trots_freely

LARGEST_GEAR = 2.0  # that a stronger joint is taken to have, on the same motor
LONGEST_LEG = 0.9  # L, to which a posture may stretch one: a straighter knee has no leverage
PAPER_CLEARANCE = 0.05  # m between a workspace and the shadow's axes
PAPER_FOOT_KP, PAPER_FOOT_KD = 1000.0, 110.0
PAPER_WHEELS = (0.78, 1.1)  # of the stance's length and width; docs/architecture.md says why
PAPER_SPEED = 1e3  # rad/s: the paper knows no limit on a joint's speed

# Seconds between readings that still allow a walk: usually, and if the tick applies the gains.
SLOWEST, SLOWEST_CLOSED = 0.065, 0.03
UNTOLD = 0.0025  # s of delay beyond `sensor_delay`, from which the user is warned


def initial_state(anatomy: Anatomy, config: Config) -> State:
    """A controller that has seen nothing yet, at the origin of `odom`."""
    paper, kind = config.preset == "paper", MOTOR_KINDS[config.actuation]
    standing = (0.0, 0.0, anatomy.stand_height)
    trim = DriveTrim.gain * (1.0 if trots_freely(config, anatomy.leg_length) else 0.5)
    coarse = max(1.0 - BRISK_TICK * config.rate, 0.0)
    law = Law(
        kp=config.body_kp,
        kd=config.body_kd,
        drift_cost=1.0 if paper else Proportions.drift_cost,
        friction=config.friction,
        grip=1.0,
        most_kd=math.inf,
    )
    return State(
        outputs=Outputs(pose=(standing, ZERO)),
        clock=Clock(period=1.0 / config.rate, coarse=coarse, longest=kind.longest_stall),
        trunk=_trunk(anatomy),
        shapes=[_leg_shape(anatomy, leg, config) for leg in anatomy.legs],
        policies=policies_for(paper, kind.takes_torque, kind.holds_angles),
        styles=_styles(anatomy, config),
        supervisor=Supervisor(mode=HALTED, cause=UNASKED)
        if config.wait_for_stand
        else Supervisor(),
        ground=Ground(followed=not kind.holds_angles),
        encoders=Encoders(legs=[Reading(angles=leg.stand_angles) for leg in anatomy.legs]),
        freshness=Freshness(slowest=SLOWEST_CLOSED if kind.closed_by_tick else SLOWEST),
        loads=_loads(anatomy, kind.closed_by_tick),
        command=Command(posture=standing),
        limits=command_limits(anatomy, config),
        gait=Gait(tuning=_gait_tuning(anatomy, config)),
        manager=BodyManager(law=law),
        motors=_motors(anatomy, config),
        joints=[
            Joints(angles=angles, lag=config.servo_lag, trim=trim)
            for angles in start_angles(anatomy, config).reshape(4, 3)
        ],
    )


def _styles(anatomy: Anatomy, config: Config) -> list[Style]:
    kind = MOTOR_KINDS[config.actuation]
    stiff = not (kind.takes_torque or kind.holds_angles)
    laboured = stiff and config.min_duty_factor == config.max_duty_factor
    creeping = creeps(config, anatomy.leg_length)
    return styles(kind.holds_angles, creeping, laboured)


def starts_lying(config: Config) -> bool:
    return not config.joint_feedback and config.start_pose == "lying"


def start_angles(anatomy: Anatomy, config: Config) -> Array:
    """Where silent legs are taken to be at the start. Others are simulated standing."""
    lying = starts_lying(config)
    return np.concatenate([leg.rest_angles if lying else leg.stand_angles for leg in anatomy.legs])


def _motors(anatomy: Anatomy, config: Config) -> Motors:
    kind, any_gain = MOTOR_KINDS[config.actuation], np.full(3, np.inf)
    stiffness, damping = gain_limits(anatomy, config) if kind.closed_by_tick else (any_gain,) * 2
    return Motors(
        kind=KINDS.index(kind),
        takes_torque=kind.takes_torque,
        holds_angles=kind.holds_angles,
        closed_by_tick=kind.closed_by_tick,
        reports=config.joint_feedback,
        needs_imu=not walks_blind(anatomy, stiffness),
        stiffness=config.joint_stiffness if kind.takes_torque else 0.0,
        damping=config.joint_damping if kind.takes_torque else 0.0,
        most_stiffness=stiffness,
        most_damping=damping,
        bare_stiffness=stiffness,
        bare_damping=damping,
        stiffness_per_inertia=gains_per_inertia(config)[0],
        damping_per_inertia=gains_per_inertia(config)[1],
        most_delay=delay_of(config) + UNTOLD if kind.closed_by_tick else math.inf,
        reaction=Proportions.reaction * math.sqrt(anatomy.leg_length / GRAVITY),
        newton_steps=4 if config.preset == "paper" else 1,
    )


def _loads(anatomy: Anatomy, soft: bool) -> Loads:
    """`soft` gains could not check a leg that is driven for rotors which it lacks."""
    mass, length = anatomy.whole.mass, anatomy.leg_length
    torques = anatomy.legs[0].max_torque
    gears = np.minimum(torques / torques.min(), LARGEST_GEAR)
    return Loads(
        time_constant=MomentumObserver.time_constant * math.sqrt(length / GRAVITY),
        heaviest=0.04 * mass * length**2,
        outlier=0.08 * mass * GRAVITY * length,
        delay=0.0 if soft else 0.014,
        rotors=(not soft) * MomentumObserver.usual_rotor * mass * length**2 * gears**2,
    )


def command_limits(anatomy: Anatomy, config: Config) -> CommandLimits:
    length, pace = anatomy.leg_length, MOTOR_KINDS[config.actuation].pace
    spans = [_spans(anatomy, leg) for leg in anatomy.legs]
    lowest_hip = max(
        Proportions.lowest_hip * length, *(shortest + 0.05 * length for shortest, _ in spans)
    )
    crouch = max(_hip_height(anatomy) - lowest_hip, 0.0)
    held = 1.0 if creeps(config, length) else 0.5  # of a step's height
    return CommandLimits(
        forward_speed=config.max_forward_speed,
        blind_speed=pace.forward * math.sqrt(GRAVITY * length) if pace.sprint > 1.0 else math.inf,
        backward_speed=config.max_backward_speed,
        sideways_speed=config.max_sideways_speed,
        yaw_rate=config.max_yaw_rate,
        slant=pace.slant,
        sparse=pace.at_50_hz,
        acceleration=config.max_acceleration,
        turning_acceleration=Proportions.turning * (config.max_acceleration or 0.0),
        turning_speed=Proportions.turning_speed * math.sqrt(GRAVITY * length),
        tilt=config.max_tilt,
        stepping_tilt=min(
            config.max_tilt or 0.0, Proportions.stepping_tilt * room_of(anatomy).tilt
        ),
        agility=min(
            1.0, Proportions.posture_pace * foot_speeds(anatomy)[2] / math.sqrt(GRAVITY * length)
        ),
        crouch=crouch,
        stepping_crouch=max(crouch - held * (config.step_height or 0.0), 0.0),
        reach=min(LONGEST_LEG * length, *(longest for _, longest in spans)),
        swing_time=config.swing_time,
        leash=Proportions.leash * length,
    )


def _creeping_order(anatomy: Anatomy) -> int:
    """Loaded legs give towards their knees, so feet slip least in the order for that way."""
    knees = sum(leg.pivots[2] - 0.5 * (leg.pivots[1] + leg.foot) for leg in anatomy.legs)
    return FORWARDS if np.asarray(knees)[0] > 0.1 * anatomy.leg_length else BACKWARDS


def _gait_tuning(anatomy: Anatomy, config: Config) -> GaitTuning:
    leg_length, room = anatomy.leg_length, room_of(anatomy)
    pace = MOTOR_KINDS[config.actuation].pace
    longest_stride = 2.0 * STRIDE_ROOM * min(room.lengthwise, room.sideways)
    upward, low = foot_speeds(anatomy)[2], config.low_step_height or 0.0
    liftable = Proportions.high_lift * upward * (config.swing_time or 0.0)
    return GaitTuning(
        step_height=config.step_height,
        low_step=low,
        running_step=max(
            (1.0 - GaitTiming.lowering) * low,
            Proportions.running_step * (config.step_height or 0.0),
        ),
        high_step=max(config.step_height or 0.0, min(Proportions.high_step * leg_length, liftable)),
        swing_time=config.swing_time,
        min_duty=config.min_duty_factor,
        max_duty=config.max_duty_factor,
        crawl_stride=min(pace.crawl_stride * leg_length, longest_stride),
        outward_room=max(STRIDE_ROOM * room.outwards, room.outwards - 0.1 * leg_length),
        creeps=creeps(config, leg_length),
        creeping_order=_creeping_order(anatomy),
        foot_kp=PAPER_FOOT_KP,
        foot_kd=min(PAPER_FOOT_KD, 1.1 * config.rate),
    )


def _hip_height(anatomy: Anatomy) -> float:
    return max(float(leg.pivots[1, 2] - leg.foot[2]) for leg in anatomy.legs)


def _trunk(anatomy: Anatomy) -> Trunk:
    whole = anatomy.whole
    return Trunk(
        mass=whole.mass,
        inertia=whole.inertia,
        inverse_inertia=np.linalg.inv(whole.inertia),
        centre=whole.centre,
        imu_lever=anatomy.imu_position - whole.centre,
        imu_rotation=anatomy.imu_rotation,
        stand_height=anatomy.stand_height,
        hip_height=_hip_height(anatomy),
        foot_radius=anatomy.foot_radius,
        leg_length=anatomy.leg_length,
        natural_speed=math.sqrt(GRAVITY * anatomy.leg_length),
        natural_time=math.sqrt(anatomy.leg_length / GRAVITY),
        fall_time=math.sqrt(_hip_height(anatomy) / GRAVITY),
        stance_radius=max(np.linalg.norm((leg.foot - whole.centre)[:2]) for leg in anatomy.legs),
    )


def _leg_shape(anatomy: Anatomy, leg: Leg, config: Config) -> LegShape:
    shape = bare_shape(anatomy, leg)
    shape.reach = _spans(anatomy, leg)[1]
    shape.own_weight = weight_torques(shape, leg_pose(shape, shape.stand_angles), GRAVITY * UP)
    wheel, reach = np.array(shape.wheel), config.workspace or 0.0
    outwards = np.sign(wheel[:2])
    if config.preset == "paper":
        inner, outer = PAPER_CLEARANCE * outwards, reach * outwards
        forward, sideways, down = shape.wheel
        shape.wheel = Vec3(PAPER_WHEELS[0] * forward, PAPER_WHEELS[1] * sideways, down)
        shape.max_speed = PAPER_SPEED * ONES
    else:
        # Sideways, a foot keeps to its own half, clear of its neighbour.
        inner, outer = wheel[:2] - reach * outwards, wheel[:2] + reach * outwards
        clearance = min(1.5 * anatomy.foot_radius, abs(wheel[1]))
        inner[1] = outwards[1] * max(outwards[1] * inner[1], clearance)
    low, high = np.minimum(inner, outer).tolist(), np.maximum(inner, outer).tolist()
    shape.workspace_low, shape.workspace_high = (
        Vec3(low[0], low[1], 0.0),
        Vec3(high[0], high[1], 0.0),
    )
    return shape


def bare_shape(anatomy: Anatomy, leg: Leg) -> LegShape:
    """The leg's geometry, mass and limits."""
    segments = np.diff([*leg.pivots, leg.foot], axis=0)
    masses = [link.mass for link in leg.links]
    recoil_force, recoil_moment = recoil(leg, anatomy.whole.centre)
    return LegShape(
        base=leg.pivots[0] - anatomy.whole.centre,
        axes=leg.axes,
        segments=segments,
        moments=[
            link.mass * (link.centre - leg.pivots[joint])
            + sum(masses[joint + 1 :]) * segments[joint]
            for joint, link in enumerate(leg.links)
        ],
        inertia=joint_inertia(leg),
        recoil_force=recoil_force,
        recoil_moment=recoil_moment,
        reach=leg.length,
        wheel=leg.foot - anatomy.whole.centre - (0.0, 0.0, anatomy.foot_radius),
        stand_angles=leg.stand_angles,
        rest_angles=leg.rest_angles,
        lower=leg.lower,
        upper=leg.upper,
        working_lower=leg.working_lower,
        working_upper=leg.working_upper,
        max_speed=leg.max_speed,
        max_torque=leg.max_torque,
    )


def _spans(anatomy: Anatomy, leg: Leg) -> tuple[float, float]:
    """The least and the greatest distance from the second axis to the foot that the knee allows."""
    shape = bare_shape(anatomy, leg)
    first, second, _ = shape.stand_angles
    knees = (shape.working_lower.z, shape.working_upper.z)
    poses = [leg_pose(shape, Vec3(first, second, knee)) for knee in knees]
    shortest, longest = sorted(math.dist(pose.centre, pose.hip) for pose in poses)
    return shortest, longest
