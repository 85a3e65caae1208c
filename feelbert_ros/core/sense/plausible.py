"""What no sensor of a walking robot can read."""

from feelbert_ros.compiler.kernel import formula, kernel
from feelbert_ros.core.maths.vectors import Vec3
from feelbert_ros.core.model.ports import Inputs

ABSURD = 1e3  # no rate or acceleration is larger


@formula
def is_sane(a: Vec3) -> bool:
    """False for NaN too."""
    return abs(a.x) + abs(a.y) + abs(a.z) < ABSURD


@kernel
def is_usable(inputs: Inputs) -> bool:
    """Whether the IMU gives an orientation, and sane numbers."""
    x, y, z, w = inputs.orientation
    sane = is_sane(inputs.angular_velocity) and is_sane(inputs.linear_acceleration)
    return sane and 1e-12 < x * x + y * y + z * z + w * w < 1e24
