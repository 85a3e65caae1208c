"""The default's swing trajectory: a cubic spline up, over and down, to a moving foothold."""

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.core.feet.gait import Foot, Gait
from feelbert_ros.core.feet.outlook import Advice
from feelbert_ros.core.maths.kinematics import LegShape
from feelbert_ros.core.maths.scalars import ROUNDING, clamp, square
from feelbert_ros.core.maths.vectors import UP, ZERO, Vec3, dot, flat, lerp, norm, with_z
from feelbert_ros.core.model.body import Body
from feelbert_ros.core.model.style import Style


class SwingTrajectory(Parameters):
    """A cautious foot goes higher, and sets off later along the ground."""

    tracking: float = tuned("1/swing", 2.0, 30.0, "at which it follows its foothold, at first")
    late_start: float = tuned("swings", 0.0, 0.4, "before a cautious foot sets off", off=0.0)
    reach: float = tuned("strides", 0.0, 0.6, "by which it is ahead, over an edge", off=0.0)
    catch_height: float = tuned("L", 0.0, 0.4, "of a step that catches a push", off=0.0)
    ceiling: float = tuned("L", 0.25, 0.55, "under its hip, for the top of a swing")


@kernel
def hermite(start: float, end: float, first: float, last: float, s: float, time: float) -> Vec3:
    """Place, speed and acceleration at the share `s` of the `time`, between two speeds."""
    linear = first * time
    quadratic = 3.0 * (end - start) - 2.0 * linear - last * time
    cubic = end - start - linear - quadratic
    place = start + s * (linear + s * (quadratic + s * cubic))
    speed = (linear + s * (2.0 * quadratic + 3.0 * s * cubic)) / time
    return Vec3(place, speed, (2.0 * quadratic + 6.0 * s * cubic) / square(time))


@kernel
def aim_swing(foot: Foot, foothold: Vec3, gait: Gait, dt: float) -> None:
    """Follow the foothold, less and less as the foot comes down, so that it lands at rest."""
    if foot.progress > 0.0:
        follow = min(1.0, SwingTrajectory.tracking * dt / gait.swing_time)
        fading = clamp(3.0 - foot.progress / 0.3, 0.0, 1.0)
        foot.target = lerp(foot.target, foothold, follow * fading)
        return
    low, foot.target, foot.guided = gait.step_height, foothold, False
    foot.caution, foot.stubbed, foot.floor = gait.caution, False, foot.start.z
    high = low + gait.caution * max(gait.tuning.high_step - low, 0.0)
    foot.apex = max(foot.start.z + high, foothold.z + low)


@kernel
def take_advice(foot: Foot, advice: Advice) -> None:
    """A foot that is guided need not feel its way."""
    foot.apex = max(foot.apex, advice.apex) if foot.guided else advice.apex
    foot.guided, foot.caution = True, 0.0


@kernel
def suit_apex(foot: Foot, gait: Gait, shape: LegShape, body: Body, length: float) -> None:
    """A body that is being caught dips, and a high step must not fold the knee to its stop."""
    if foot.progress < 0.65:
        raised = foot.floor + SwingTrajectory.catch_height * gait.reflexes.recovery * length
        foot.apex = max(foot.apex, raised)
    if foot.progress < 0.3 and not foot.stubbed:
        hip = body.position.z + dot(body.rotation.z, shape.base)
        ceiling = max(hip - SwingTrajectory.ceiling * length, foot.start.z + gait.step_height)
        foot.apex = min(foot.apex, ceiling)


@kernel
def advance_foot(foot: Foot, advice: Advice, gait: Gait, style: Style, dt: float) -> None:
    foot.grounded, foot.velocity, foot.acceleration = not foot.swinging, ZERO, ZERO
    foot.progress += dt / gait.swing_time
    foot.progress = 1.0 if foot.progress > 1.0 - ROUNDING else foot.progress
    if foot.swinging:
        _follow_spline(foot, advice, style, gait.swing_time)


@kernel
def _bulge(s: float, time: float) -> Vec3:
    """Place and speed on a way out to 1 and back, which begins and ends at rest."""
    hump = 4.0 * s * (1.0 - s)
    return Vec3(square(hump), 8.0 * hump * (1.0 - 2.0 * s) / time, 0.0)


@kernel
def _follow_spline(foot: Foot, advice: Advice, style: Style, time: float) -> None:
    s, stride = foot.progress, flat(foot.target - foot.start)
    late = style.late_start + SwingTrajectory.late_start * foot.caution
    arrival, peak = style.arrival, 0.5
    if foot.guided:
        late, arrival, peak = advice.late, 1.0 - advice.early, 0.5 + advice.skew
    span = arrival - late
    along = Vec3(1.0 * (s > late), 0.0, 0.0)
    if late < s < arrival:
        along = hermite(0.0, 1.0, 0.0, 0.0, (s - late) / span, span * time)
    along += SwingTrajectory.reach * foot.caution * _bulge(s, time)
    if foot.guided and s < peak:
        back = advice.retreat / max(norm(stride), advice.retreat, ROUNDING)
        along -= back * _bulge(s / peak, peak * time)
    if s <= peak:
        leaving = style.snap * (foot.apex - foot.start.z) / (peak * time)
        rise = hermite(foot.start.z, foot.apex, leaving, 0.0, s / peak, peak * time)
    else:
        rest = 1.0 - peak
        landing = style.snap * (foot.target.z - foot.apex) / (rest * time)
        rise = hermite(foot.apex, foot.target.z, 0.0, landing, (s - peak) / rest, rest * time)
    foot.position = with_z(foot.start + along.x * stride, rise.x)
    foot.velocity = along.y * stride + rise.y * UP
    foot.acceleration = along.z * stride + rise.z * UP
