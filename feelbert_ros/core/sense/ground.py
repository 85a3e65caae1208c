"""The ground, as the plane that best fits the last four footholds."""

from feelbert_ros.compiler.kernel import formula, kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.rotations import Turn
from feelbert_ros.core.maths.scalars import TINY
from feelbert_ros.core.maths.vectors import (
    ZERO,
    FourPoints,
    Vec3,
    dot,
    lerp,
    shorten,
)


class GroundPlane(Parameters):
    """The plane through the footholds."""

    steepest: float = tuned("1", 0.35, 0.8, "slope")
    sideways: float = tuned("1", 0.0, 15.0, "times slower across, on the roughest ground", off=0.0)
    rate: float = tuned("1/swing", 0.5, 5.0, "at which it follows the feet")
    rough_rate: float = tuned("1/swing", 0.0, 2.0, "more, on the roughest ground", off=0.0)


class Ground(Record):
    point: Vec3
    slope: Vec3  # ∂z/∂x, ∂z/∂y, 0
    followed: float  # the share of the slope that the trunk tilts with


@formula
def height_at(ground: Ground, place: Vec3) -> float:
    return ground.point.z + dot(ground.slope, place - ground.point)


@kernel
def slope_through(holds: FourPoints) -> Vec3:
    """Least squares for z = z₀ + slope·(p − p₀)."""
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
    return shorten(slope, GroundPlane.steepest)


@kernel
def fit_ground(
    ground: Ground, holds: FourPoints, heading: Turn, wariness: float, swing_time: float, dt: float
) -> None:
    """It follows the plane through the feet, within about half a swing.

    On rough ground, left and right feet are often on two treads. So sideways it is slower there.
    """
    middle, slope = 0.25 * (holds[0] + holds[1] + holds[2] + holds[3]), slope_through(holds)
    share = min(1.0, (GroundPlane.rate + GroundPlane.rough_rate * wariness) * dt / swing_time)
    ground.point = lerp(ground.point, middle, share)
    along, across, _ = heading.T @ (slope - ground.slope)
    ground.slope += share * (
        heading @ Vec3(along, across / (1.0 + GroundPlane.sideways * wariness), 0.0)
    )


@kernel
def seat_ground(ground: Ground, point: Vec3, slope: Vec3) -> None:
    ground.point, ground.slope = point, slope
