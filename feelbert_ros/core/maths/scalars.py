"""Constants, and functions of one number."""

import math

from feelbert_ros.compiler.kernel import formula, kernel

GRAVITY = 9.81
TINY = 1e-12


@formula
def clamp(value: float, low: float, high: float) -> float:
    return low if value < low else high if value > high else value


@kernel
def wrap(angle: float) -> float:
    """The same angle, in [−π, π)."""
    return angle - math.tau * math.floor(angle / math.tau + 0.5)
