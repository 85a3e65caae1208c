"""The ground, as the plane that best fits the last four footholds."""

from feelbert_ros.compiler.kernel import formula, kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.rotations import Turn
from feelbert_ros.core.maths.scalars import TINY
from feelbert_ros.core.maths.vectors import (
    UP,
    ZERO,
    FourPoints,
    Vec3,
    dot,
    lerp,
    norm,
    shorten,
)
from feelbert_ros.core.sense.estimator import Estimate


class GroundPlane(Parameters):
    """The plane through the footholds."""

    steepest: float = tuned("1", 0.35, 0.8, "slope")
    sideways: float = tuned("1", 0.0, 15.0, "times slower across, on the roughest ground", off=0.0)
    level: float = tuned(
        "1", 0.01, 0.08, "a slope, and a change of height in L, that are none", off=0.0
    )
    rate: float = tuned("1/swing", 0.5, 5.0, "at which it follows the feet")
    rough_rate: float = tuned("1/swing", 0.0, 2.0, "more, on the roughest ground", off=0.0)


class Ground(Record):
    point: Vec3
    level: float  # the height at which it was last found level
    slope: Vec3  # ∂z/∂x, ∂z/∂y, 0
    followed: float  # the share of the slope that the trunk tilts with


@formula
def height_at(ground: Ground, place: Vec3) -> float:
    return ground.point.z + dot(ground.slope, place - ground.point)


@kernel
def fit_ground(
    ground: Ground, holds: FourPoints, heading: Turn, wariness: float, swing_time: float, dt: float
) -> None:
    """Least squares for z = z₀ + slope·(p − p₀), smoothed over about half a swing.

    On rough ground, left and right feet are often on two treads. So sideways it is slower there.
    """
    middle = by_x = by_y = ZERO
    for hold in holds:
        middle += 0.25 * hold
    for hold in holds:
        offset = hold - middle
        by_x += offset.x * offset
        by_y += offset.y * offset
    spread = max(by_x.x * by_y.y - by_x.y**2, TINY)
    slope = Vec3(
        (by_x.z * by_y.y - by_y.z * by_x.y) / spread,
        (by_y.z * by_x.x - by_x.z * by_x.y) / spread,
        0.0,
    )
    share = min(1.0, (GroundPlane.rate + GroundPlane.rough_rate * wariness) * dt / swing_time)
    ground.point = lerp(ground.point, middle, share)
    along, across, _ = heading.T @ (shorten(slope, GroundPlane.steepest) - ground.slope)
    ground.slope += share * (
        heading @ Vec3(along, across / (1.0 + GroundPlane.sideways * wariness), 0.0)
    )


@kernel
def hold_level(
    ground: Ground, estimate: Estimate, leg_length: float, swing_time: float, dt: float
) -> None:
    """Each foot sinks a little as it is loaded. On level ground, keep that out of the odometry."""
    gap = ground.level - ground.point.z
    if norm(ground.slope) < GroundPlane.level and abs(gap) < GroundPlane.level * leg_length:
        estimate.position += 0.5 * gap * dt / swing_time * UP
    else:
        ground.level = ground.point.z


@kernel
def seat_ground(ground: Ground, point: Vec3) -> None:
    """Level, through `point`."""
    ground.point, ground.level, ground.slope = point, point.z, ZERO
