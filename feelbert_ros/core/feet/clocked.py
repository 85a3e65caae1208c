"""The paper's gait: each foot's reference is a function of the clock, recomputed every tick."""

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.core.feet.gait import Feet, Foot, Gait
from feelbert_ros.core.feet.period import workspace_period
from feelbert_ros.core.feet.schedule import lift_off_time, place_in_order, predominant_motion
from feelbert_ros.core.feet.swing import arc_motion, eased
from feelbert_ros.core.maths.kinematics import Shapes
from feelbert_ros.core.maths.scalars import clamp, square
from feelbert_ros.core.maths.vectors import Vec3
from feelbert_ros.core.model.body import Body
from feelbert_ros.core.model.clock import Clock
from feelbert_ros.core.sense.switches import Switches

CONTACT_HEIGHT = 0.005  # the paper's stand-in for a contact sensor


@kernel
def move_clocked_feet(
    gait: Gait,
    feet: Feet,
    shapes: Shapes,
    switches: Switches,
    body: Body,
    speeds: Vec3,
    clock: Clock,
) -> None:
    if gait.clock == 0.0:
        gait.motion = predominant_motion(feet, shapes, speeds)
    gait.period = workspace_period(gait, feet, shapes, body)
    gait.swing_time, gait.step_height = gait.tuning.swing_time, gait.tuning.step_height
    gait.stepping = gait.endless = True
    for leg in range(4):
        foot, switch = feet[leg], switches[leg]
        foot.grounded = switch.touching if switch.fitted else foot.position.z <= CONTACT_HEIGHT
        lift_off = lift_off_time(place_in_order(gait.motion, leg), gait.period, gait.swing_time)
        _follow_arc(foot, gait, lift_off, clock)
    gait.clock += clock.dt
    if gait.clock >= gait.period - 1e-5:
        gait.clock = 0.0


@kernel
def _follow_arc(foot: Foot, gait: Gait, lift_off: float, clock: Clock) -> None:
    """From W(0) = W − t·Ẇ to W(T) = W + (T − t)·Ẇ, under ÖF = ÖF★ + kp·e + kd·ė."""
    foot.progress = clamp((gait.clock - lift_off) / gait.swing_time, 0.0, 1.0)
    foot.swinging = 0.0 < foot.progress < 1.0
    foot.start = foot.wheel - gait.clock * foot.wheel_velocity
    foot.target = foot.start + gait.period * foot.wheel_velocity
    phase = eased(foot.progress, gait.swing_time)
    position, velocity, acceleration = arc_motion(foot.start, foot.target, gait.step_height, phase)
    slowed = min(1.0, clock.period / clock.dt)  # keeps the loop stable over a late tick
    kp, kd = gait.tuning.foot_kp * square(slowed), gait.tuning.foot_kd * slowed
    miss = position - foot.position
    foot.acceleration = acceleration + kp * miss + kd * (velocity - foot.velocity)
    foot.velocity += clock.dt * foot.acceleration
    foot.position += clock.dt * foot.velocity
