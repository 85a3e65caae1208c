"""The paper's gait: each foot's reference is a function of the clock, recomputed every tick."""

from feelbert_ros.core.feet.period import workspace_period
from feelbert_ros.core.feet.schedule import lift_off_time, place_in_order, predominant_motion
from feelbert_ros.core.feet.swing import arc_motion, eased
from feelbert_ros.core.kernel import kernel
from feelbert_ros.core.maths.vectors import add_scaled, clamp, sub
from feelbert_ros.core.state import State

CONTACT_HEIGHT = 0.005  # the paper's stand-in for a contact sensor


@kernel
def move_clocked_feet(state: State, dt: float) -> None:
    """Feet go from W(0) = W − t·Ẇ to W(T) = W + (T − t)·Ẇ, under ÖF = ÖF★ + kp·e + kd·ė."""
    gait, tuning = state.gait, state.tuning
    if gait.clock == 0.0:
        gait.motion = predominant_motion(state.legs, state.reference.speeds)
    gait.period = workspace_period(state)
    gait.stepping, gait.swing_time, gait.step_height = True, tuning.swing_time, tuning.step_height
    slowed = min(1.0, tuning.period / dt)  # keeps the loop stable over a late tick
    for leg in state.legs:
        foot = leg.foot
        place = place_in_order(gait.motion, leg.index)
        lift_off = lift_off_time(place, gait.period, tuning.swing_time)
        foot.progress = clamp((gait.clock - lift_off) / tuning.swing_time, 0.0, 1.0)
        foot.swinging = 0.0 < foot.progress < 1.0
        foot.start = add_scaled(foot.wheel, foot.wheel_velocity, -gait.clock)
        foot.target = add_scaled(foot.start, foot.wheel_velocity, gait.period)
        position, velocity, acceleration = arc_motion(
            foot.start, foot.target, tuning.step_height, eased(foot.progress, tuning.swing_time)
        )
        acceleration = add_scaled(
            acceleration, sub(position, foot.position), tuning.foot_kp * slowed**2
        )
        foot.acceleration = add_scaled(
            acceleration, sub(velocity, foot.velocity), tuning.foot_kd * slowed
        )
        sensed = state.inputs.has_contacts
        foot.grounded = leg.sense.touching if sensed else foot.position[2] <= CONTACT_HEIGHT
        foot.velocity = add_scaled(foot.velocity, foot.acceleration, dt)
        foot.position = add_scaled(foot.position, foot.velocity, dt)
    gait.clock += dt
    if gait.clock >= gait.period - 1e-9:
        gait.clock = 0.0
