"""The first stage of a tick: each reading is judged, and taken up if it can be true."""

from feelbert_ros.compiler.kernel import stage
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.core.act.gate import law_sent
from feelbert_ros.core.act.joints import presumed_angles
from feelbert_ros.core.act.motors.registry import count_rotors
from feelbert_ros.core.feet.wariness import forget_roughness
from feelbert_ros.core.maths.scalars import GRAVITY
from feelbert_ros.core.maths.vectors import largest
from feelbert_ros.core.model.clock import note_interval, time_passed
from feelbert_ros.core.model.ports import (
    CONTACT_IGNORED,
    IMU_NEEDED,
    IMU_WANTED,
    RATES_IGNORED,
    SLOW_READINGS,
    STAND,
    STANDING,
    UNASKED,
    WALKING,
)
from feelbert_ros.core.model.style import BALANCING
from feelbert_ros.core.sense.contacts import discount_landing, is_implausible, read_contact
from feelbert_ros.core.sense.doubts import check_mounting, forget_doubts, likely_mistake
from feelbert_ros.core.sense.freshness import is_stuck, judge_freshness, renew
from feelbert_ros.core.sense.imu import read_imu
from feelbert_ros.core.sense.joints import first_bad_joint, is_late, presume_leg, read_leg
from feelbert_ros.core.sense.loads import learn_from_swing, weigh_leg
from feelbert_ros.core.sense.outside import forget_outside, observe_outside
from feelbert_ros.core.state import State


class ReadingChecks(Parameters):
    """When a reading can be judged."""

    moving: float = tuned("rad/s", 0.05, 0.5, "of a command, under which readings may repeat")
    bounce: float = tuned("s", 0.0, 0.06, "for which a soft leg skids as it lands", off=0.0)
    falling: float = tuned("g", 0.4, 0.95, "under which a foot is sliding off an edge")
    firm: float = tuned("weights", 0.05, 0.25, "on a foot that surely stands")
    smooth: float = tuned("1", 0.2, 1.0, "the roughness under which the mounting is checked")
    free_from: float = tuned("swings", 0.1, 0.4, "from which a leg touches nothing")
    free_to: float = tuned("swings", 0.5, 0.8, "and until which")


@stage
def sense(state: State, dt: float) -> int:
    """Returns its warnings."""
    inputs, attitude, encoders = state.inputs, state.attitude, state.encoders
    mount, stepping, borne = state.trunk.imu_rotation, state.gait.stepping, state.carrying.borne
    warnings = read_imu(attitude, inputs, mount, stepping, borne, time_passed(state.clock))
    if encoders.heard and not inputs.has_imu:
        warnings |= IMU_WANTED
    if warnings and state.motors.needs_imu:
        warnings = warnings & ~IMU_WANTED | IMU_NEEDED
    if state.request == STAND and state.supervisor.cause != UNASKED:
        forget_doubts(attitude.doubts)
        renew(state.freshness)

    if _read_joints(state, dt):
        none_touch = not (
            max(inputs.contacts[0], inputs.contacts[1], inputs.contacts[2], inputs.contacts[3])
            > 0.0
        )
        for leg in range(4):
            contact, touching = state.contacts[leg], inputs.contacts[leg] > 0.0
            swinging = state.feet[leg].swinging
            read_contact(contact, inputs.has_contacts, touching, swinging, attitude.valid, dt)
            if encoders.legs[leg].interval > dt:
                discount_landing(contact, encoders.legs[leg].interval - dt)
            if state.motors.closed_by_tick and attitude.valid:
                discount_landing(contact, ReadingChecks.bounce)
            on_edges = state.gait.caution > 0.5  # a shank may rest on one
            if is_implausible(contact, none_touch) and not (state.carrying.aloft or on_edges):
                warnings |= CONTACT_IGNORED << leg
            if encoders.legs[leg].check.doubted:
                warnings |= RATES_IGNORED
        if state.motors.takes_torque:
            _weigh_legs(state, dt)
        on_feet = state.supervisor.mode == STANDING or state.supervisor.mode == WALKING
        if (
            attitude.valid and on_feet and state.balance.roughness < ReadingChecks.smooth
        ):  # else feet slip
            firm = _firm_feet(state)
            check_mounting(attitude.doubts, attitude.spin_in_body, encoders.legs, firm, dt)
    state.outputs.imu_mistake = likely_mistake(attitude.doubts)
    state.outputs.reading_rate = state.freshness.rate
    return warnings | (SLOW_READINGS if state.freshness.slow else 0)


@stage
def _weigh_legs(state: State, dt: float) -> None:
    loads = state.loads
    for leg in range(4):
        load, reading, foot = loads.legs[leg], state.encoders.legs[leg], state.feet[leg]
        law = law_sent(state.outputs, leg, reading)
        weigh_leg(load, loads, law, reading, state.shapes[leg], dt)
        if (
            state.supervisor.mode == WALKING
            and ReadingChecks.free_from < foot.progress < ReadingChecks.free_to
        ):
            learn_from_swing(loads, load, dt)
    if state.motors.closed_by_tick:
        count_rotors(state.motors, loads.rotors)
    upright = state.supervisor.mode == STANDING or state.supervisor.mode == WALKING
    if upright and state.style == BALANCING and state.attitude.valid:
        readings = state.encoders.legs
        observe_outside(
            state.outside, loads, readings, state.shapes, state.attitude, state.trunk, dt
        )
    else:
        forget_outside(state.outside)


@stage
def _firm_feet(state: State) -> int:
    """A bit for each that bears weight. Where that cannot be felt, only a standing robot's do."""
    firm, least, attitude = 0, ReadingChecks.firm * GRAVITY * state.trunk.mass, state.attitude
    if min(attitude.thrust_in_body.z / GRAVITY, attitude.doubts.quick) < ReadingChecks.falling:
        return firm
    for leg in range(4):
        if state.motors.takes_torque:
            bears = state.loads.legs[leg].felt.z > least
        else:
            bears = not state.gait.stepping
        firm |= (1 << leg) if bears and state.contacts[leg].planted else 0
    return firm


@stage
def _read_joints(state: State, dt: float) -> bool:
    """Whether there are angles to go by: measured ones, or for a short while presumed ones."""
    inputs, encoders, fresh, sent = state.inputs, state.encoders, state.freshness, state.outputs
    if not state.motors.reports:
        inputs.has_rates = False
        for leg in range(4):
            inputs.angles[leg] = presumed_angles(state.joints[leg], state.clock.stalled)
    encoders.bad_joint = first_bad_joint(state.shapes, inputs.angles)
    usable = encoders.bad_joint < 0
    moving = False
    if state.motors.reports:
        speed = 0.0
        for leg in range(4):
            speed = max(speed, largest(sent.velocity[leg]))
        moving = state.gait.stepping or (
            speed > ReadingChecks.moving and state.supervisor.mode != STANDING
        )
        judge_freshness(fresh, inputs, usable, moving, speed, dt)

    encoders.since += time_passed(state.clock)
    if is_stuck(fresh) or not (usable or fresh.slow):
        encoders.silence += dt
        for reading in encoders.legs:
            reading.age += dt
        return False
    encoders.interval = encoders.since if usable and fresh.stale == 0.0 else 0.0
    encoders.since -= encoders.interval
    if encoders.interval > 0.0:
        note_interval(state.clock, encoders.interval)
    for leg in range(4):
        reading, shape = encoders.legs[leg], state.shapes[leg]
        reading.age += time_passed(state.clock)
        reading.interval = (
            reading.age
            if encoders.interval > 0.0 and not is_late(reading, inputs, leg, moving)
            else 0.0
        )
        reading.age -= reading.interval
        if reading.interval > 0.0:
            believed = not reading.check.doubted
            read_leg(reading, shape, inputs, leg, encoders.heard, reading.interval)
            if believed and reading.check.doubted:  # what it felt with them was false too
                forget_roughness(state.gait.wary)
        else:
            presume_leg(reading, shape, sent.velocity[leg], state.motors.takes_torque, dt)
    encoders.silence, encoders.heard = 0.0, True
    return True
