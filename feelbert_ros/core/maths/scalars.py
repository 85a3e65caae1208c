"""Constants, and functions of one number."""

import math

from feelbert_ros.compiler.kernel import formula, kernel

GRAVITY = 9.81
TINY = 1e-12
ROUNDING = 1e-6  # of a number near 1, in single precision too


@formula
def clamp(value: float, low: float, high: float) -> float:
    return low if value < low else high if value > high else value


@formula
def square(value: float) -> float:
    """Python's `value**2` is now and then a bit off C's product."""
    return value * value


@formula
def mix(one: float, other: float, share: float) -> float:
    return one + share * (other - one)


@kernel
def wrap(angle: float) -> float:
    """The same angle, in [−π, π)."""
    return angle - math.tau * math.floor(angle / math.tau + 0.5)
