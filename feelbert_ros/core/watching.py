"""The third stage of a tick: does the robot do what it was told?

The monitors only read the readings, the estimate and the plan. What they find goes to the
supervisor.
"""

from feelbert_ros.compiler.kernel import stage
from feelbert_ros.core.maths.each import bound_each, clamp_each, largest, over_each
from feelbert_ros.core.maths.scalars import GRAVITY, clamp
from feelbert_ros.core.maths.vectors import ONES, ZERO, Vec3
from feelbert_ros.core.model import ports
from feelbert_ros.core.model.clock import REMEMBERED
from feelbert_ros.core.model.style import BALANCING, BLIND
from feelbert_ros.core.sense.joints import LONGEST_CHECKED
from feelbert_ros.core.sense.switches import implausible_switches
from feelbert_ros.core.state import State
from feelbert_ros.core.supervisor import WARN, come_down, halt
from feelbert_ros.core.watch.carrying import all_give_way, check_aloft, has_sunk, seems_aloft
from feelbert_ros.core.watch.isolation import isolate_fault, seat_isolation
from feelbert_ros.core.watch.progress import PLAY, bar_way, check_progress, feel_strain
from feelbert_ros.core.watch.tracking import TrackingChecks, check_error, check_motion, seat_tracker


@stage
def watch(state: State, dt: float) -> int:
    """Returns its warnings."""
    supervisor, carrying, mode = state.supervisor, state.carrying, state.supervisor.mode
    idle, warnings = mode in (ports.WAITING, ports.HALTED, ports.LYING_DOWN, ports.RIGHTING), 0
    if mode == ports.LYING_DOWN and supervisor.fault != ports.NO_CAUSE and state.move.progress >= 1:
        halt(supervisor, supervisor.fault)
    elif mode != ports.HALTED and state.freshness.slow and state.motors.closed_by_tick:
        halt(supervisor, ports.TOO_SLOW)
    elif idle or state.clock.stalled:
        carrying.sunk = carrying.contrary = supervisor.doubt = 0.0
        carrying.aloft = carrying.aloft and mode not in (ports.HALTED, ports.RIGHTING)
        seat_isolation(state.isolation)
        for tracker, reading in zip(state.trackers, state.encoders.legs):
            seat_tracker(tracker, reading.angles)
    elif state.encoders.silence == 0.0 and state.motors.reports:
        warnings = _watch_load(state, dt)
        warnings |= _watch_progress(state, warnings != 0, dt)
        _watch_torques(state, dt)
        _watch_angles(state, dt)
        warnings |= _judge_joints(state)
    if not carrying.aloft and not warnings & ports.BLOCKED:
        rough = state.gait.reflexes.roughness
        warnings |= ports.CONTACT_IGNORED * implausible_switches(state.switches, rough)
    late = (1.0 if state.loads.delay > state.motors.most_delay else -1.0) * state.gait.stepping
    supervisor.late = clamp(supervisor.late + late * dt, 0.0, 3.0)
    warnings |= ports.LATE if supervisor.late > 2.0 else 0
    supervisor.carried, supervisor.barred = carrying.aloft, state.progress.barred != ZERO
    warnings |= ports.WEAK if supervisor.finding == ports.TOO_WEAK else 0
    return warnings | (ports.FAILED if supervisor.finding == ports.JOINT_FAILED else 0)


@stage
def _watch_load(state: State, dt: float) -> int:
    carrying, attitude, trunk = state.carrying, state.attitude, state.trunk
    readings, rising, warnings = state.encoders.legs, state.supervisor.mode == ports.STANDING_UP, 0
    if state.motors.takes_torque:
        on_belly = rising and (state.move.gathering or state.move.progress < 0.6)
        if carrying.aloft or not on_belly:
            held_up = attitude.valid and attitude.doubts.quick - state.loads.borne > 0.5
            check_aloft(carrying, state.loads.borne, held_up, trunk, dt)
        warnings = ports.ALOFT if carrying.aloft else 0
    elif seems_aloft(carrying, state.switches, state.joints, readings, trunk.leg_length, dt):
        warnings = 0 if rising else ports.UNTOUCHED
    if has_sunk(carrying, readings, state.feet, state.reference.posture.z, trunk, dt):
        come_down(state.supervisor, ports.TOO_WEAK, state.motors.takes_torque)
    return warnings


@stage
def _watch_progress(state: State, lifted: bool, dt: float) -> int:
    """A robot that feels its way may yet get over, so it tries for a little longer."""
    progress, reference, trunk = state.progress, state.reference, state.trunk
    if state.style == BLIND and not lifted:
        feel_strain(progress, state.joints, state.encoders.legs, state.feet, trunk, dt)
        progress.drift = max(progress.drift, PLAY * state.motors.holds_angles)
    else:
        for leg in range(4):
            progress.strains[leg] = ZERO
    wanted = reference.travel if state.supervisor.mode == ports.WALKING and not lifted else ZERO
    made, rough = state.estimate.velocity, state.gait.reflexes.roughness
    check_progress(progress, wanted, made, reference.speeds, rough, trunk, dt)
    gives_up = progress.stalled > (1.5 if state.style == BALANCING else 1.0)
    bar_way(progress, gives_up, state.inputs.speeds)
    return ports.BLOCKED if progress.stalled > 1.0 or progress.barred != ZERO else 0


@stage
def _watch_torques(state: State, dt: float) -> None:
    isolation, outside, loads, shapes = state.isolation, state.outside, state.loads, state.shapes
    readings, sent, trunk = state.encoders.legs, state.outputs.velocity, state.trunk
    clock, rough = state.clock, state.gait.reflexes.roughness
    blurred = 1.0 if clock.sparse or clock.upset > 0.0 else clock.coarse
    if state.style == BALANCING and state.attitude.valid:
        steps = state.gait.stepping
        isolate_fault(
            isolation, outside, loads, readings, sent, shapes, trunk, rough, blurred, steps, dt
        )
    else:
        seat_isolation(isolation)


@stage
def _watch_angles(state: State, dt: float) -> None:
    trunk, motors, gait, mode = state.trunk, state.motors, state.gait, state.supervisor.mode
    barred = state.supervisor.barred
    give = (gait.reflexes.roughness + 0.5 * barred) * ONES  # edges, walls
    yielding = (state.style == BALANCING) * TrackingChecks.yielding * ONES
    if motors.takes_torque:  # under a quarter of the weight, whose lever is long in a rise
        lever = (1.0 if mode == ports.STANDING_UP else 0.25) * trunk.leg_length
        stiffness = bound_each(motors.stiffness * ONES, motors.most_stiffness)
        give += over_each(0.25 * trunk.mass * GRAVITY * lever * ONES, stiffness)
    patience = trunk.natural_time * (4.0 if motors.holds_angles else 1.0)  # slow steps drag a foot
    dragged = 0.1 * (gait.stepping and not motors.takes_torque)
    give += max(mode == ports.STANDING, dragged) * Vec3(1.0, 1.0, 0.0)  # only knees bear a stand
    held = gait.reflexes.recovery > 0.3 or state.progress.stalled > 0.5 or barred
    free = gait.stepping and not (held or state.freshness.slow)
    dt *= 1.7 if state.style == BALANCING and not state.clock.sparse else 1.0  # it frees its feet
    for leg in range(4):
        tracker, reading, shape = state.trackers[leg], state.encoders.legs[leg], state.shapes[leg]
        planned = clamp_each(state.joints[leg].angles, shape.lower, shape.upper)
        measured = clamp_each(reading.angles, shape.lower, shape.upper)
        if mode == ports.STANDING_UP and state.move.progress >= 1.0:  # a soft plan is about to jump
            seat_tracker(tracker, measured if motors.takes_torque else planned)
            continue
        spare = clamp_each(shape.working_upper - measured, ZERO, measured - shape.working_lower)
        soft = give + clamp_each(10.0 * spare, ZERO, yielding)  # but not as far as a stop
        at_rest = mode == ports.STANDING and state.contacts[leg].since > REMEMBERED
        check_error(tracker, planned, measured, soft, patience / 14.0 if at_rest else patience, dt)
        seen = free and reading.age < LONGEST_CHECKED
        check_motion(tracker, reading.measured, seen, dt / gait.tuning.swing_time)


@stage
def _judge_joints(state: State) -> int:
    """The worst joint's evidence is the doubt. Three legs that are astray point to a weak robot.

    The ground explains one test of a hip or a thigh, if the trunk feels that joint's torque.
    """
    doubt, worst, astray = 0.0, 0, 0
    for leg in range(4):
        tracker = state.trackers[leg]
        astray += largest(tracker.astray) > 0.5
        for joint in range(3):
            suspect = state.isolation.suspects[3 * leg + joint]
            off, still = tracker.astray[joint], tracker.stuck[joint]
            unexplained = max(2.0 * suspect.unfelt, min(off, still), joint == 2)
            evidence = max(min(max(off, still), unexplained), suspect.evidence)
            if evidence > doubt:
                doubt, worst = evidence, 3 * leg + joint
    state.supervisor.doubt = doubt
    if doubt < WARN or state.supervisor.finding != ports.NO_CAUSE:
        return 0
    state.outputs.failed_joint = worst
    if doubt < 1.0:
        return ports.DOUBTED
    height = state.reference.posture.z
    weak = astray >= 3 or all_give_way(state.encoders.legs, state.feet, height, state.trunk)
    cause = ports.TOO_WEAK if weak else ports.JOINT_FAILED
    come_down(state.supervisor, cause, state.motors.takes_torque)
    return 0
