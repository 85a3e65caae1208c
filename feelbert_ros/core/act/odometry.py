"""The root link's pose and twist, as reported."""

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.core.maths.rotations import from_euler
from feelbert_ros.core.maths.vectors import Spatial, Vec3, cross
from feelbert_ros.core.model.body import Body
from feelbert_ros.core.model.ports import Outputs
from feelbert_ros.core.model.style import Style
from feelbert_ros.core.sense.estimator import Estimate
from feelbert_ros.core.sense.ground import Ground, height_at


@kernel
def report_pose(
    outputs: Outputs,
    body: Body,
    estimate: Estimate,
    ground: Ground,
    centre: Vec3,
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
    lever = rotation @ centre
    outputs.pose = Spatial(position - lever, angles)
    outputs.twist = Spatial(rotation.T @ (velocity - cross(spin, lever)), rotation.T @ spin)
    outputs.ground_height = floor
