"""A tick without a gait: the legs are held, or the robot stands up or lies down."""

from feelbert_ros.compiler.kernel import stage
from feelbert_ros.core.act.gate import send
from feelbert_ros.core.act.hold import damp_leg, hold_leg
from feelbert_ros.core.act.joints import demand_for
from feelbert_ros.core.act.motors.registry import steer
from feelbert_ros.core.act.moves import advance_move, lacking_torque, move_angles, move_torques
from feelbert_ros.core.body.levelling import levelling_share
from feelbert_ros.core.estimate.contact import SURE
from feelbert_ros.core.estimate.ground import slope_through
from feelbert_ros.core.estimate.state_estimator import seat_estimate
from feelbert_ros.core.feet.gait import last_holds, seat_foot, seat_gait
from feelbert_ros.core.maths.kinematics import leg_pose
from feelbert_ros.core.maths.rotations import from_euler
from feelbert_ros.core.maths.scalars import clamp
from feelbert_ros.core.maths.vectors import NOTHING, UP, ZERO, Spatial, dot, with_z
from feelbert_ros.core.model.body import orient
from feelbert_ros.core.model.ports import DAMPED, JOINT_FAILED, NO_CAUSE
from feelbert_ros.core.model.style import IMAGINED
from feelbert_ros.core.reference.pose import seat_reference
from feelbert_ros.core.sense.switches import seat_switch
from feelbert_ros.core.state import State
from feelbert_ros.core.watch.carrying import height_on_legs

TAKEN_UP = 0.75  # under 1, or the legs would push on their own push


@stage
def hold(state: State) -> None:
    """A powered robot keeps its last angles, and any other is only damped. The last pose stands."""
    outputs, motors, clock, supervisor = state.outputs, state.motors, state.clock, state.supervisor
    measured = motors.closed_by_tick and state.attitude.valid  # no other motors use the rotation
    rotation = from_euler(state.attitude.angles) if measured else state.body.rotation
    for leg in range(4):
        joints, reading = state.joints[leg], state.encoders.legs[leg]
        if supervisor.powered or (supervisor.started and motors.holds_angles):
            support, shape = ZERO, state.shapes[leg]
            if motors.closed_by_tick:  # whose gains alone would let the trunk sink
                support = move_torques(
                    state.move, shape, reading.angles, rotation, state.trunk.mass
                )
            demand = hold_leg(joints, motors, support, clock)
        else:
            # Through a joint whose torque has the wrong sign, our own damping would drive it.
            unsafe = motors.closed_by_tick and supervisor.finding == JOINT_FAILED
            spared = outputs.failed_joint - 3 * leg if unsafe else -1
            demand = damp_leg(joints, motors, reading.angles, spared)
        send(outputs, leg, demand, motors, state.shapes[leg], joints, state.encoders, clock.period)
        if not supervisor.powered:  # it may lie on anything but its feet
            seat_switch(state.switches[leg])
    outputs.twist = NOTHING
    if supervisor.finding != NO_CAUSE or supervisor.cause == DAMPED:  # it sinks where it stood
        place, floor = outputs.pose.linear, outputs.ground_height
        height = height_on_legs(state.encoders.legs, state.feet, state.trunk, place.z - floor)
        outputs.pose = Spatial(with_z(place, floor + height), outputs.pose.angular)


@stage
def rise_or_sink(state: State) -> None:
    move, motors, clock, trunk = state.move, state.motors, state.clock, state.trunk
    advance_move(move, clock.dt)
    beats = clock.dt / trunk.natural_time
    if state.supervisor.carried:  # the legs take up the weight as it comes
        move.load = TAKEN_UP * clamp(state.loads.borne, 0.0, 1.0)
    for leg in range(4):
        joints, shape, reading = state.joints[leg], state.shapes[leg], state.encoders.legs[leg]
        goal, stepping = move_angles(move, leg), state.gait.stepping
        velocity = steer(motors.kind, joints, goal, shape.max_speed, reading, clock, stepping)
        angles = reading.angles if motors.closed_by_tick else joints.angles  # or it would topple
        mass = trunk.mass
        if motors.closed_by_tick and can_balance(state) and not state.supervisor.carried:
            mass *= levelling_share(shape, state.attitude, trunk)
        effort = move_torques(move, shape, angles, state.body.rotation, mass)
        effort += lacking_torque(joints, reading.angles, motors, move.load, beats)
        demand = demand_for(joints, velocity, effort, motors.stiffness, motors.damping)
        send(state.outputs, leg, demand, motors, shape, joints, state.encoders, clock.period)
    seat(state, state.attitude.yaw_change if state.attitude.valid and move.progress < 1.0 else 0.0)


@stage
def can_balance(state: State) -> bool:
    """Here alone is that decided."""
    return state.policies.may_balance and state.attitude.valid and not state.freshness.slow


@stage
def seat(state: State, turned: float) -> None:
    """Start the plan afresh from the commanded angles: at rest, with all feet down.

    A robot that can balance has its measured tilt, and any other stands on level ground. The place
    and the heading carry on from the last pose sent, so that odometry is continuous.
    """
    body, trunk, feet, attitude = state.body, state.trunk, state.feet, state.attitude
    root, floor = state.outputs.pose.linear, state.outputs.ground_height
    tilt = attitude.angles - state.estimate.drift.tilt if can_balance(state) else ZERO
    body.velocity = body.rates = ZERO
    orient(body, with_z(tilt, state.outputs.pose.angular.yaw + turned))
    middle = ZERO
    for leg in range(4):
        centre = leg_pose(state.shapes[leg], state.joints[leg].angles).centre
        feet[leg].position = body.rotation @ centre - trunk.foot_radius * UP
        feet[leg].swinging, middle = False, middle + 0.25 * feet[leg].position
    slope = slope_through(last_holds(feet)) if can_balance(state) else ZERO
    depth, lever = dot(slope, middle) - middle.z, body.rotation @ trunk.centre
    body.position = with_z(root + lever, floor + depth)
    for leg in range(4):
        seat_foot(feet[leg], body.position + feet[leg].position)
        seat_switch(state.switches[leg])
        state.contacts[leg].odds, state.contacts[leg].swinging = SURE, False
    seat_estimate(state.estimate, state.encoders.legs, body, trunk)
    state.ground.point, state.ground.slope = with_z(body.position, floor), slope
    state.ground.rising, state.ground.tipping = 0.0, ZERO
    seat_reference(state.reference, body, state.ground, lever)
    seat_gait(state.gait)
    state.treads.found = state.treads.drift = 0.0
    state.style = IMAGINED
