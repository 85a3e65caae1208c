"""The paper's cycloid, which carries a foot from one foothold to the next."""

import math

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.core.maths.scalars import square
from feelbert_ros.core.maths.vectors import UP, Triple, Vec3


@kernel
def arc_motion(start: Vec3, end: Vec3, height: float, phase: Triple) -> tuple[Vec3, Vec3, Vec3]:
    """Place and its two rates, on start + (η − sin η)/2π·(end − start) + (1 − cos η)/2·h·k."""
    eta, eta_rate, eta_acceleration = phase
    cosine, sine = math.cos(eta), math.sin(eta)
    stride = (end - start) / math.tau
    tangent = (1.0 - cosine) * stride + 0.5 * height * sine * UP
    bend = sine * stride + 0.5 * height * cosine * UP
    place = start + (eta - sine) * stride + 0.5 * height * (1.0 - cosine) * UP
    return place, eta_rate * tangent, eta_acceleration * tangent + square(eta_rate) * bend


@kernel
def eased(progress: float, duration: float) -> Triple:
    """The paper's η = 2π(3s² − 2s³) and its rates: no acceleration at either end."""
    if not 0.0 < progress < 1.0:
        return (0.0 if progress <= 0.0 else math.tau, 0.0, 0.0)
    return (
        math.tau * square(progress) * (3.0 - 2.0 * progress),
        math.tau * 6.0 * progress * (1.0 - progress) / duration,
        math.tau * (6.0 - 12.0 * progress) / square(duration),
    )
