"""The Gait Scheduler: the order in which the feet lift."""

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.core.feet.gait import Feet
from feelbert_ros.core.maths.kinematics import Shapes
from feelbert_ros.core.maths.vectors import Vec3, cross, dot, flat

FL, FR, RL, RR = range(4)
FORWARDS, BACKWARDS, LEFTWARDS, RIGHTWARDS, ANTICLOCKWISE, CLOCKWISE = range(6)

ORDERS = (
    (FL, RR, FR, RL),
    (FL, RL, FR, RR),
    (FL, RR, RL, FR),
    (FL, FR, RL, RR),
    (FL, RL, RR, FR),
    (FL, FR, RR, RL),
)


@kernel
def predominant_motion(feet: Feet, shapes: Shapes, speeds: Vec3) -> int:
    """The paper's Algorithm 2. A sector's edge is the half-line through a wheel."""
    front = feet[FL].wheel_velocity + feet[FR].wheel_velocity
    rear = feet[RL].wheel_velocity + feet[RR].wheel_velocity
    if dot(front, rear) <= 0.0:
        return ANTICLOCKWISE if speeds.yaw > 0.0 else CLOCKWISE
    if _between(shapes[FR].wheel, speeds, shapes[FL].wheel):
        return FORWARDS
    if _between(shapes[FL].wheel, speeds, shapes[RL].wheel):
        return LEFTWARDS
    if _between(shapes[RR].wheel, speeds, shapes[FR].wheel):
        return RIGHTWARDS
    return BACKWARDS


@kernel
def _between(right: Vec3, direction: Vec3, left: Vec3) -> bool:
    return cross(right, flat(direction)).z >= 0.0 and cross(flat(direction), left).z >= 0.0


@kernel
def place_in_order(motion: int, foot: int) -> int:
    """γ⁻¹: 0 for the foot that lifts first."""
    place = 0
    for index in range(4):
        if ORDERS[motion][index] == foot:
            place = index
    return place


@kernel
def lift_off_time(place: int, period: float, swing_time: float) -> float:
    """The wave gait: 0, T/2 − Tsw, T/2, T − Tsw."""
    return (0.0, 0.5 * period - swing_time, 0.5 * period, period - swing_time)[place]


@kernel
def partner_of(foot: int) -> int:
    """The foot diagonally opposite."""
    return RR - foot


@kernel
def next_leader(motion: int, leader: int) -> int:
    """Of the diagonal that `leader` is not on, the foot that lifts just before its partner.

    The four travelling orders are two such pairs. The two turning orders are not, and would
    become a pace or a bound at speed, so there the front foot leads.
    """
    front = FR if leader in (FL, RR) else FL
    rear = partner_of(front)
    rear_first = (place_in_order(motion, rear) + 1) % 4 == place_in_order(motion, front)
    return rear if rear_first else front
