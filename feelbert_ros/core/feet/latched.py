"""A latched foot: it stays where it landed, swings to its foothold, and feels for the ground."""

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.core.feet.gait import Foot, Gait
from feelbert_ros.core.feet.swing import brisk_point, running_motion
from feelbert_ros.core.maths.scalars import clamp
from feelbert_ros.core.maths.vectors import UP, ZERO, Vec3, lerp
from feelbert_ros.core.model.style import Style

SEARCH_SPEED = 1.2  # step heights per swing time
PRESS = 0.08  # step heights below the ground that a swing aims for, to be felt on time
ROUNDING = 1e-9


@kernel
def is_on_arc(foot: Foot) -> bool:
    return foot.swinging and foot.progress < 1.0


@kernel
def aim_foot(foot: Foot, wanted: Vec3, gait: Gait, feeling: bool, dt: float) -> None:
    """Follow the foothold, less and less as the foot comes down, so that it lands at rest."""
    if feeling:
        wanted -= PRESS * gait.step_height * UP
    follow = min(1.0, 8.0 * dt / gait.swing_time) * clamp((0.9 - foot.progress) / 0.3, 0.0, 1.0)
    foot.target = lerp(foot.target, wanted, 1.0 if foot.progress == 0.0 else follow)


@kernel
def advance_foot(foot: Foot, gait: Gait, style: Style, dt: float) -> None:
    foot.grounded = not foot.swinging
    foot.velocity = foot.acceleration = ZERO
    if foot.swinging and foot.progress >= 1.0:
        foot.overdue += dt
        foot.velocity = -SEARCH_SPEED * gait.step_height / gait.swing_time * UP
        foot.position += dt * foot.velocity
        return
    foot.progress += dt / gait.swing_time
    if foot.progress > 1.0 - ROUNDING:
        foot.progress = 1.0
    if foot.swinging:
        flatness = clamp(style.flattening * (gait.haste - 0.3), style.flatness, 1.0)
        foot.position, foot.velocity, foot.acceleration = running_motion(
            foot.start, foot.target, gait.step_height, foot.progress, gait.swing_time, flatness
        )
        if style.snap > 0.0:
            foot.position = brisk_point(
                foot.start, foot.target, gait.step_height, foot.progress, flatness, style.snap
            )
