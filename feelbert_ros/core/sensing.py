"""The first stage of a tick: each reading is judged, and taken up if it can be true."""

from feelbert_ros.compiler.kernel import stage
from feelbert_ros.core.act.joints import presumed_angles
from feelbert_ros.core.estimate.contact import is_planted
from feelbert_ros.core.maths.each import largest
from feelbert_ros.core.maths.scalars import GRAVITY
from feelbert_ros.core.model import ports
from feelbert_ros.core.model.clock import note_interval, note_spacing, time_passed
from feelbert_ros.core.sense.freshness import is_stuck, judge_freshness, renew
from feelbert_ros.core.sense.imu import read_imu
from feelbert_ros.core.sense.imu_checks import check_mounting, forget_doubts, likely_mistake
from feelbert_ros.core.sense.joints import first_bad_joint, is_late, presume_leg, read_leg
from feelbert_ros.core.sense.switches import read_switch
from feelbert_ros.core.state import State
from feelbert_ros.core.supervisor import is_on_feet

MOVING = 0.2  # rad/s of a command, under which readings may repeat
FALLING = 0.75  # g, under which a foot is sliding off an edge


@stage
def sense(state: State, dt: float) -> int:
    """Returns its warnings. The feet of a robot that settles after a tilted stop prove nothing."""
    inputs, attitude, encoders = state.inputs, state.attitude, state.encoders
    mount, stepping, borne = state.trunk.imu_rotation, state.gait.stepping, state.loads.borne
    warnings = read_imu(attitude, inputs, mount, stepping, borne, time_passed(state.clock))
    if encoders.heard and not inputs.has_imu:
        warnings |= ports.IMU_WANTED
    if warnings and state.motors.needs_imu:
        warnings = warnings & ~ports.IMU_WANTED | ports.IMU_NEEDED
    if state.request == ports.STAND and state.supervisor.cause != ports.UNASKED:
        forget_doubts(attitude.doubts)
        renew(state.freshness)

    if _read_joints(state, dt):
        for leg in range(4):
            switch, touching = state.switches[leg], inputs.contacts[leg] > 0.0
            read_switch(switch, inputs.has_contacts, touching, state.feet[leg].swinging, dt)
            if encoders.legs[leg].check.doubted:
                warnings |= ports.RATES_IGNORED
        if attitude.valid and is_on_feet(state.supervisor) and state.supervisor.settling == 0.0:
            firm, spin = _firm_feet(state), attitude.spin_in_body
            check_mounting(attitude.doubts, spin, encoders.legs, firm, stepping, dt)
    state.outputs.imu_mistake = likely_mistake(attitude.doubts)
    state.outputs.reading_rate = state.freshness.rate
    return warnings | (ports.SLOW_READINGS if state.freshness.slow else 0)


@stage
def _firm_feet(state: State) -> int:
    """A bit for each that bears weight. Where that cannot be felt, only a standing robot's do."""
    firm, attitude = 0, state.attitude
    if min(attitude.specific_force.z / GRAVITY, attitude.doubts.quick) < FALLING:
        return firm
    for leg in range(4):
        bears = state.motors.takes_torque or not state.gait.stepping
        firm |= (1 << leg) if bears and is_planted(state.contacts[leg]) else 0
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
        posing = speed > MOVING and state.supervisor.mode != ports.STANDING
        moving = state.gait.stepping or posing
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
        is_new = encoders.interval > 0.0 and not is_late(reading, inputs, leg, moving)
        reading.interval = reading.age if is_new else 0.0
        reading.age -= reading.interval
        if reading.interval > 0.0:
            read_leg(reading, shape, inputs, leg, encoders.heard, reading.interval)
            note_spacing(state.clock, reading.interval)
        else:
            presume_leg(reading, shape, sent.velocity[leg], state.motors.takes_torque, dt)
    encoders.silence, encoders.heard = 0.0, True
    return True
