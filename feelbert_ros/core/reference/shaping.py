"""The default's reference: it comes to the command smoothly, and cannot run away from the body."""

import math

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.core.estimate.ground import Ground
from feelbert_ros.core.maths.scalars import TINY, clamp, square
from feelbert_ros.core.maths.vectors import UP, Vec3, cross, dot, flat, lerp, norm, shorten, with_z
from feelbert_ros.core.model.body import Body
from feelbert_ros.core.model.trunk import Trunk
from feelbert_ros.core.reference.command import CommandLimits
from feelbert_ros.core.reference.pose import Reference, move_on, take_up_command


class Shaping(Parameters):
    """The reference's way to the command."""

    running_crouch: float = tuned("L", 0.0, 0.2, "as a bent knee is slower", off=0.0)
    yaw_leash: float = tuned("rad", 0.1, 0.6, "between the reference and the body")
    letting_go: float = tuned("1/s", 1.0, 10.0, "of a reference that stops", off=0.0)
    turning: float = tuned("1", 0.5, 4.0, "the wheels' acceleration in a turn, over the limit")
    posture_speed: float = tuned("√(g/L)", 0.1, 0.6, "of a change of posture")
    posture_acceleration: float = tuned("g/L", 0.15, 1.0, "of the same")


@kernel
def smooth_speeds(
    reference: Reference,
    wanted: Vec3,
    limits: CommandLimits,
    stance_radius: float,
    agility: float,
    grip: float,
    dt: float,
) -> None:
    """Limit the acceleration. Keeping a straight line while the body turns costs none."""
    speeds = reference.speeds
    coasting = speeds.yaw * dt * cross(flat(speeds), UP)
    along = dot(wanted - speeds, coasting) / max(dot(coasting, coasting), TINY)
    speeds += clamp(along, 0.0, 1.0) * coasting
    allowed = min(2.0 * grip, 1.0) * limits.acceleration * dt
    change = norm(flat(wanted - speeds))
    travel = wanted if change <= allowed else lerp(speeds, wanted, allowed / change)
    # A spin waits for a run to slow down.
    sharpest = limits.turning_acceleration / max(norm(flat(travel)), TINY)
    sharpest /= square(max(norm(flat(travel)) / limits.turning_speed, 1.0))
    yaw_rate = clamp(wanted.yaw, -sharpest, sharpest)
    turning = Shaping.turning * agility * allowed / stance_radius
    reference.speeds = with_z(travel, clamp(yaw_rate, speeds.yaw - turning, speeds.yaw + turning))


@kernel
def smooth_posture(
    reference: Reference, wanted: Vec3, trunk: Trunk, agility: float, dt: float
) -> None:
    running = clamp(2.0 * abs(reference.speeds.x) / trunk.natural_speed - 1.0, 0.0, 1.0)
    if running > 0.0:
        lowered = trunk.stand_height - running * Shaping.running_crouch * trunk.leg_length
        wanted = with_z(wanted, min(wanted.z, lowered))
    gap, rates = wanted - reference.posture, reference.posture_rates
    pace = trunk.natural_speed / trunk.leg_length * agility
    reference.posture_rates = Vec3(
        _approach(gap.roll, rates.roll, 1.0, pace, dt),
        _approach(gap.pitch, rates.pitch, 1.0, pace, dt),
        _approach(gap.z, rates.z, 0.6 * trunk.leg_length, pace, dt),
    )
    reference.posture += dt * reference.posture_rates


@kernel
def _approach(gap: float, rate: float, size: float, pace: float, dt: float) -> float:
    """The next rate at which to close `gap`: bounded in speed and acceleration, no overshoot."""
    acceleration = Shaping.posture_acceleration * size * square(pace)
    braking = math.sqrt(acceleration * abs(gap))
    speed = min(Shaping.posture_speed * size * pace, braking, abs(gap) * min(30.0, 0.5 / dt))
    return clamp(math.copysign(speed, gap), rate - acceleration * dt, rate + acceleration * dt)


@kernel
def move_on_leashed(
    reference: Reference,
    body: Body,
    ground: Ground,
    centre: Vec3,
    leash: float,
    coming_to_rest: bool,
    dt: float,
) -> None:
    """Advance within `leash` of the body. Told to stop, wherever the feet come to rest will do."""
    move_on(reference, dt)
    miss = reference.angles.yaw - body.angles.yaw
    yaw = body.angles.yaw + clamp(miss, -Shaping.yaw_leash, Shaping.yaw_leash)
    unswayed = body.position - reference.sway
    position = unswayed + shorten(flat(reference.position - unswayed), leash)
    if coming_to_rest:
        share = min(1.0, Shaping.letting_go * dt)
        position = lerp(position, unswayed, share)
        yaw += (body.angles.yaw - yaw) * share
    reference.position, reference.angles = position, with_z(reference.angles, yaw)
    last_travel = reference.travel
    take_up_command(reference, ground, centre, dt)
    reference.acceleration = (reference.travel - last_travel) / dt
    # On a slope, a body that falls behind must not be lifted to where it should have been.
    reference.position += dot(ground.slope, body.position - reference.position) * UP
    reference.velocity += dot(ground.slope, body.velocity - reference.travel) * UP
