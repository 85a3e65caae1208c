"""The body's motion, from the planted feet and, if there is one, the IMU."""

import math

from feelbert_ros.core.kernel import kernel
from feelbert_ros.core.maths.rotations import from_euler
from feelbert_ros.core.maths.vectors import (
    GRAVITY,
    UP,
    ZERO,
    Mat3,
    Vec3,
    add,
    add_scaled,
    apply,
    at_height,
    clamp,
    cross,
    dot,
    flat,
    lerp,
    scale,
    shorten,
    sub,
)
from feelbert_ros.core.state import Sense, State

FASTEST = 10.0  # m/s
SAG = 0.002  # leg lengths
LEG_RATE = 25.0  # 1/s at which the velocity follows the legs
GATE = 0.35  # the Froude number by which they may differ from the accelerometer


@kernel
def estimate_body(state: State, dt: float) -> None:
    """A planted foot is still, so G moves by −Δ(R·GE), averaged over those feet.

    Summed over a stance those changes telescope, so that noise causes no drift. The velocity is
    a complementary filter: the accelerometer for quick changes, the legs for slow ones.
    """
    estimate, attitude, body = state.estimate, state.attitude, state.body
    if attitude.valid:
        estimate.angles = at_height(attitude.angles, estimate.angles[2] + attitude.yaw_change)
    else:
        estimate.angles = at_height(body.angles, estimate.angles[2])
        estimate.angles = at_height(body.angles, estimate.angles[2] + _turn_on_feet(state, dt))
    rotation = estimate.rotation = from_euler(estimate.angles)
    estimate.spin = apply(rotation, attitude.spin_in_body) if attitude.valid else body.spin

    imu_swirl = cross(estimate.spin, apply(rotation, state.trunk.imu_lever))
    velocity = estimate.velocity
    if attitude.valid:
        acceleration = add_scaled(apply(rotation, attitude.thrust_in_body), UP, -GRAVITY)
        velocity = sub(add_scaled(estimate.imu_velocity, acceleration, dt), imu_swirl)

    planted, moved, stepped, height = _leg_odometry(state, rotation, dt)
    if planted:
        if attitude.valid:  # a foot that slips or bounces is believed only so far
            gate = GATE * state.trunk.natural_speed
            stepped = add(velocity, shorten(sub(stepped, velocity), gate))
            expected = scale(velocity, dt)
            moved = add(expected, shorten(sub(moved, expected), 2.0 * gate * dt))
        velocity = lerp(velocity, stepped, min(1.0, LEG_RATE * dt))
        estimate.position = add(estimate.position, moved)
        if not attitude.valid:
            estimate.position = at_height(estimate.position, height)
        _weigh(state, body.position[2] - height, dt)
    else:
        velocity = velocity if attitude.valid else body.velocity
        estimate.position = add_scaled(estimate.position, velocity, dt)
    estimate.velocity = shorten(velocity, FASTEST)
    estimate.imu_velocity = add(estimate.velocity, imu_swirl)


@kernel
def _weigh(state: State, sag: float, dt: float) -> None:
    """Legs that give under the body carry it. Those of a kinematic simulator do not."""
    estimate = state.estimate
    if state.balancing:
        estimate.bearing = 1.0
    elif state.gait.stepping:
        gives = sag / (SAG * state.trunk.leg_length) - 0.5
        estimate.bearing = clamp(estimate.bearing + gives * dt, 0.0, 1.0)


@kernel
def _rolled(state: State, sense: Sense, rotation: Mat3, dt: float) -> Vec3:
    """A round foot that bears weight rolls as its shank turns, by Δθ × ζ·k."""
    turned = add_scaled(apply(rotation, sense.shank_turn), state.estimate.spin, dt)
    return scale(cross(turned, UP), state.trunk.foot_radius * state.estimate.bearing)


@kernel
def _leg_odometry(state: State, rotation: Mat3, dt: float) -> tuple[bool, Vec3, Vec3, float]:
    """Whether any foot is planted, and the displacement, velocity and height that they give G."""
    count, moved, velocity, height = 0, ZERO, ZERO, 0.0
    for leg in state.legs:
        sense = leg.sense
        arm = apply(rotation, sense.centre)
        if sense.planted:
            rolled = _rolled(state, sense, rotation, dt)
            count += 1
            moved = add(moved, sub(rolled, sub(arm, sense.arm)))
            swept = add(cross(state.estimate.spin, arm), apply(rotation, sense.centre_velocity))
            velocity = add(velocity, sub(scale(rolled, 1.0 / dt), swept))
            height += leg.foot.position[2] + state.trunk.foot_radius - arm[2]
        sense.arm = arm
    share = 1.0 / max(count, 1)
    return count > 0, scale(moved, share), scale(velocity, share), height * share


@kernel
def _turn_on_feet(state: State, dt: float) -> float:
    """The change of yaw that best lays the planted feet back where they were."""
    rotation = from_euler(state.estimate.angles)
    count, now, before = 0, ZERO, ZERO
    sine = cosine = 0.0
    for leg in state.legs:
        sense = leg.sense
        if sense.planted:
            arm = flat(apply(rotation, sense.centre))
            last = flat(add(sense.arm, _rolled(state, sense, rotation, dt)))
            count, now, before = count + 1, add(now, arm), add(before, last)
            sine += cross(arm, last)[2]
            cosine += dot(arm, last)
    if count < 2:
        return state.body.rates[2] * dt
    return math.atan2(sine - cross(now, before)[2] / count, cosine - dot(now, before) / count)
