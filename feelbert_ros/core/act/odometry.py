"""The root link's pose and twist, as reported."""

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.rotations import from_euler
from feelbert_ros.core.maths.scalars import TINY, clamp
from feelbert_ros.core.maths.vectors import UP, Spatial, cross, norm
from feelbert_ros.core.model.body import Body
from feelbert_ros.core.model.ports import Outputs
from feelbert_ros.core.model.style import Style
from feelbert_ros.core.model.trunk import Trunk
from feelbert_ros.core.sense.estimator import Estimate
from feelbert_ros.core.sense.ground import Ground, height_at


class FlatFloor(Parameters):
    """Most floors are flat, and an IMU's bias makes each seem to slope a little."""

    level: float = tuned("1", 0.02, 0.12, "the slope that counts as none, in a walk", off=0.0)
    running: float = tuned("1", 0.0, 0.3, "more, for each √(g·L) of speed", off=0.0)
    blend: float = tuned("1", 0.005, 0.06, "more again, from which all of a climb counts")
    late: float = tuned("1/s", 1.0, 10.0, "the pace at which the fit finds a slope's foot")


class Datum(Record):
    """The estimate's heights drift with each step. `odom` leaves out what they gain on the flat."""

    floor: float  # as last estimated
    drift: float  # what they have gained
    recent: float  # the part of it that may yet turn out to be the foot of a slope


@kernel
def seat_datum(datum: Datum, floor: float) -> None:
    datum.floor, datum.drift, datum.recent = floor, 0.0, 0.0


@kernel
def report_pose(
    outputs: Outputs,
    datum: Datum,
    body: Body,
    estimate: Estimate,
    ground: Ground,
    trunk: Trunk,
    style: Style,
    has_imu: bool,
    period: float,
) -> None:
    """The pose at the end of the tick. Its yaw is not wrapped.

    Where the model only drifts with the estimate, it is the estimate moved on by the model's step.
    """
    position, angles, rotation = body.position, body.angles, body.rotation
    velocity, spin = body.velocity, body.spin
    floor = height_at(ground, position)
    if style.reports_estimated_twist:
        velocity, spin = estimate.velocity, estimate.spin
    if style.reports_estimated_pose:
        position = estimate.position + period * body.velocity
        angles = estimate.angles + period * body.rates
        rotation = from_euler(angles)
        if has_imu:
            floor += position.z - body.position.z
    level = FlatFloor.level + FlatFloor.running * norm(velocity) / trunk.natural_speed
    sloping = clamp((norm(ground.slope) - level) / FlatFloor.blend, 0.0, 1.0)
    gained = (1.0 - sloping) * (floor - datum.floor) - sloping * datum.recent
    datum.drift, datum.floor = datum.drift + gained, floor
    datum.recent = (datum.recent + gained + TINY) / (1.0 + FlatFloor.late * period)
    lever = rotation @ trunk.centre
    outputs.pose = Spatial(position - lever - datum.drift * UP, angles)
    outputs.twist = Spatial(rotation.T @ (velocity - cross(spin, lever)), rotation.T @ spin)
    outputs.ground_height = floor - datum.drift
