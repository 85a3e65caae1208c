"""A latched foot: it stays where it landed, and swings to its foothold on schedule."""

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.core.feet.gait import Foot, Gait, make_progress
from feelbert_ros.core.feet.swing import brisk_point, running_motion
from feelbert_ros.core.maths.scalars import clamp
from feelbert_ros.core.maths.vectors import ZERO, Vec3, lerp
from feelbert_ros.core.model.style import Style


class FootholdTracking(Parameters):
    """How a swinging foot follows its foothold."""

    rate: float = tuned("1/swing", 2.0, 30.0, "at first")
    until: float = tuned("swings", 0.6, 1.0, "after which it follows no more")
    fade: float = tuned("swings", 0.1, 0.6, "over which it lets go")


@kernel
def is_on_arc(foot: Foot) -> bool:
    return foot.swinging and foot.progress < 1.0


@kernel
def aim_foot(foot: Foot, wanted: Vec3, gait: Gait, dt: float) -> None:
    """Follow the foothold, less and less as the foot comes down, so that it lands at rest."""
    follow = min(1.0, FootholdTracking.rate * dt / gait.swing_time) * clamp(
        (FootholdTracking.until - foot.progress) / FootholdTracking.fade, 0.0, 1.0
    )
    foot.target = lerp(foot.target, wanted, 1.0 if foot.progress == 0.0 else follow)


@kernel
def advance_foot(foot: Foot, gait: Gait, style: Style, dt: float) -> None:
    foot.grounded = not foot.swinging
    foot.velocity = foot.acceleration = ZERO
    make_progress(foot, dt / gait.swing_time)
    if foot.swinging:
        flatness = style.flatness
        foot.position, foot.velocity, foot.acceleration = running_motion(
            foot.start, foot.target, gait.step_height, foot.progress, gait.swing_time, flatness
        )
        if style.snap > 0.0:
            foot.position = brisk_point(
                foot.start, foot.target, gait.step_height, foot.progress, flatness, style.snap
            )
