"""A robot that has fallen is asked to get up: whether it may, how it goes, and when it ends."""

from feelbert_ros.compiler.kernel import kernel, stage
from feelbert_ros.core.act.righting import (
    ON_BELLY,
    TUCK,
    begin_step,
    can_roll,
    choose_first_step,
    choose_step,
    is_sprawled,
    is_step_over,
)
from feelbert_ros.core.maths.kinematics import leg_pose
from feelbert_ros.core.maths.scalars import wrap
from feelbert_ros.core.maths.vectors import ZERO, Spatial, with_z
from feelbert_ros.core.model import ports
from feelbert_ros.core.sense.freshness import renew
from feelbert_ros.core.sense.imu import FROZEN, Attitude, has_fallen
from feelbert_ros.core.sense.imu_checks import forget_doubts, likely_mistake
from feelbert_ros.core.sense.plausible import is_usable
from feelbert_ros.core.state import State
from feelbert_ros.core.supervisor import halt, serve_request

LAST_TRY, LONGEST = 12.0, 20.0  # seconds after which no try begins, and none goes on
LOST = 0.5  # seconds without a new reading of the IMU


@stage
def recover(state: State, request: int) -> None:
    """Before the supervisor chooses. Unless it is asked, this only notes whether it could."""
    supervisor, righting = state.supervisor, state.righting
    righting.knows_up = _knows_up(state.attitude, state.inputs)
    if has_fallen(state.attitude) and supervisor.mode != ports.RIGHTING:
        righting.tumbled = True
    if supervisor.recovering:
        supervisor.wants_rest = supervisor.wants_rest and request != ports.RECOVER
        _go_on(state)
    elif request == ports.RECOVER and supervisor.fault == ports.NO_CAUSE:
        _begin(state)


@kernel
def _knows_up(attitude: Attitude, inputs: ports.Inputs) -> bool:
    """`valid` asks too much: no fall, and no doubt of the gyro, which a fall itself can raise."""
    if attitude.valid:
        return True
    if not inputs.has_imu or attitude.doubts.weightless or attitude.frozen_time >= FROZEN:
        return False
    return is_usable(inputs)


@kernel
def _begin(state: State) -> None:
    supervisor, righting, attitude = state.supervisor, state.righting, state.attitude
    idle = supervisor.mode in (ports.WAITING, ports.LYING_DOWN, ports.HALTED)
    down = idle or attitude.tipped_time > 0.0
    over, rolls = down and attitude.up.z < ON_BELLY, can_roll(state.shapes)
    if down and not righting.knows_up:
        halt(supervisor, ports.NO_WAY_UP)
    elif over and not rolls:
        halt(supervisor, ports.CANNOT_ROLL)
    else:
        serve_request(supervisor, ports.STAND)
        forget_doubts(attitude.doubts)
        renew(state.freshness)
        if over or (down and rolls and is_sprawled(state.encoders.legs, state.shapes)):
            supervisor.mode, supervisor.recovering = ports.WAITING, True
            righting.time, righting.pushes = 0.0, 0


@kernel
def _go_on(state: State) -> None:
    supervisor, righting, attitude = state.supervisor, state.righting, state.attitude
    beat, dt, rolling = state.trunk.natural_time, state.clock.dt, supervisor.mode == ports.RIGHTING
    righting.time += state.clock.elapsed
    if min(attitude.age, righting.time) > LOST or likely_mistake(attitude.doubts) != ports.NO_DOUBT:
        halt(supervisor, ports.NO_WAY_UP)
    elif righting.time > LONGEST:
        halt(supervisor, ports.NOT_RIGHTED)
    elif rolling and is_step_over(righting, state.move, attitude.spin_in_body, beat, dt):
        if righting.step == TUCK and attitude.up.z >= ON_BELLY:
            supervisor.mode, supervisor.recovering = ports.LYING_DOWN, False  # to stand up from
        elif righting.step == TUCK and righting.time > LAST_TRY:
            halt(supervisor, ports.NOT_RIGHTED)
        else:
            choose_step(righting, attitude.up)
            begin_step(righting, state.move, state.joints, state.shapes, beat)


@kernel
def begin_roll(state: State) -> None:
    """From the measured angles, also after a gap in the readings."""
    choose_first_step(state.righting, state.attitude.up)
    begin_step(state.righting, state.move, state.joints, state.shapes, state.trunk.natural_time)


@stage
def regain_heading(state: State) -> None:
    """A robot that starts again after a fall has turned in it, even if it came to rest upright."""
    pose, righting, attitude = state.outputs.pose, state.righting, state.attitude
    if righting.tumbled and righting.aligned and attitude.valid:
        yaw = _yaw_after_fall(state, pose.angular.yaw)
        state.outputs.pose = Spatial(pose.linear, with_z(pose.angular, yaw))
    righting.tumbled = False


@stage
def report_roll(state: State) -> None:
    """A rolling trunk's angles are the IMU's, with the turn of the fall. Its place is not known."""
    outputs, righting, attitude = state.outputs, state.righting, state.attitude
    rolling, yaw = state.supervisor.mode == ports.RIGHTING, outputs.pose.angular.yaw
    if attitude.valid and not rolling or rolling and not righting.aligned:
        righting.heading, righting.aligned = yaw - attitude.angles.yaw, True
    if rolling:
        shape, trunk = state.shapes[0], state.trunk
        lying = trunk.foot_radius - leg_pose(shape, shape.rest_angles).centre.z - trunk.centre.z
        yaw = _yaw_after_fall(state, yaw)
        place = with_z(outputs.pose.linear, outputs.ground_height + lying)
        outputs.pose = Spatial(place, with_z(attitude.angles, yaw))
        outputs.twist = Spatial(ZERO, attitude.spin_in_body)


@stage
def _yaw_after_fall(state: State, last: float) -> float:
    """The IMU's, in `odom`, within half a turn of the `last` one reported."""
    return last + wrap(state.attitude.angles.yaw + state.righting.heading - last)
