"""What no sensor of a walking robot can read."""

from feelbert_ros.compiler.kernel import formula
from feelbert_ros.core.maths.vectors import Vec3

ABSURD = 1e3  # no rate or acceleration is larger


@formula
def is_sane(a: Vec3) -> bool:
    """False for NaN too."""
    return abs(a.x) + abs(a.y) + abs(a.z) < ABSURD
