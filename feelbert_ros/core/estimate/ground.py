"""The ground, as the plane that best fits the last four footholds."""

from feelbert_ros.compiler.kernel import formula, kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.rotations import Turn
from feelbert_ros.core.maths.scalars import TINY, square
from feelbert_ros.core.maths.vectors import ZERO, FourPoints, Vec3, dot, lerp, shorten, with_z


class GroundPlane(Parameters):
    """The plane through the footholds."""

    steepest: float = tuned("1", 0.35, 0.8, "slope")
    sideways: float = tuned("1", 0.0, 20.0, "times slower across, on the roughest ground", off=0.0)
    rate: float = tuned("1/swing", 0.5, 5.0, "at which it follows the feet")


class Ground(Record):
    point: Vec3
    slope: Vec3  # ∂z/∂x, ∂z/∂y, 0
    rising: float  # how quickly that point rises, if the ground is seen
    tipping: Vec3  # and the slope changes
    followed: bool  # the trunk tilts with it


@formula
def height_at(ground: Ground, place: Vec3) -> float:
    return ground.point.z + dot(ground.slope, place - ground.point)


@formula
def on_ground(ground: Ground, place: Vec3) -> Vec3:
    return with_z(place, height_at(ground, place))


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
    spread = max(by_x.x * by_y.y - square(by_x.y), TINY)
    along_x, along_y = by_x.z * by_y.y - by_y.z * by_x.y, by_y.z * by_x.x - by_x.z * by_x.y
    return shorten(Vec3(along_x, along_y, 0.0) / spread, GroundPlane.steepest)


@kernel
def fit_ground(
    ground: Ground, holds: FourPoints, heading: Turn, roughness: float, swings: float
) -> None:
    """On rough ground, left and right feet are often on two treads. So it is slower across."""
    share, ground.rising, ground.tipping = min(1.0, GroundPlane.rate * swings), 0.0, ZERO
    ground.point = lerp(ground.point, 0.25 * (holds[0] + holds[1] + holds[2] + holds[3]), share)
    along, across, _ = heading.T @ (share * (slope_through(holds) - ground.slope))
    ground.slope += heading @ Vec3(along, across / (1.0 + GroundPlane.sideways * roughness), 0.0)


@kernel
def follow_floor(ground: Ground, floor: Ground, rate: float, dt: float) -> None:
    """In place of the fit, where the ground is seen: a critically damped filter.

    Its rates are smooth enough to be fed forward.
    """
    point, rate = on_ground(ground, floor.point), min(rate, 0.4 / dt)
    ground.rising += dt * rate * (rate * (floor.point.z - point.z) - 2.0 * ground.rising)
    ground.tipping += dt * rate * (rate * (floor.slope - ground.slope) - 2.0 * ground.tipping)
    ground.point = with_z(point, point.z + dt * ground.rising)
    ground.slope += dt * ground.tipping
