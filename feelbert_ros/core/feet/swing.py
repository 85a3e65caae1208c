"""The cycloid that carries a foot from one foothold to the next."""

import math

from feelbert_ros.core.kernel import kernel
from feelbert_ros.core.maths.vectors import UP, Vec3, add_scaled, lerp, scale, sub


@kernel
def arc_point(start: Vec3, end: Vec3, height: float, eta: float) -> Vec3:
    """start + (η − sin η)/2π·(end − start) + (1 − cos η)/2·h·k, for η from 0 to 2π."""
    along = lerp(start, end, (eta - math.sin(eta)) / math.tau)
    return add_scaled(along, UP, 0.5 * height * (1.0 - math.cos(eta)))


@kernel
def arc_motion(start: Vec3, end: Vec3, height: float, eta: Vec3) -> tuple[Vec3, Vec3, Vec3]:
    """Position, velocity and acceleration on the arc, given (η, η̇, η̈)."""
    cosine, sine = math.cos(eta[0]), math.sin(eta[0])
    stride = scale(sub(end, start), 1.0 / math.tau)
    tangent = add_scaled(scale(stride, 1.0 - cosine), UP, 0.5 * height * sine)
    bend = add_scaled(scale(stride, sine), UP, 0.5 * height * cosine)
    return (
        arc_point(start, end, height, eta[0]),
        scale(tangent, eta[1]),
        add_scaled(scale(tangent, eta[2]), bend, eta[1] ** 2),
    )


@kernel
def eased(progress: float, duration: float) -> Vec3:
    """The paper's η = 2π(3s² − 2s³) and its rates: no acceleration at either end."""
    if not 0.0 < progress < 1.0:
        return (0.0 if progress <= 0.0 else math.tau, 0.0, 0.0)
    return (
        math.tau * progress**2 * (3.0 - 2.0 * progress),
        math.tau * 6.0 * progress * (1.0 - progress) / duration,
        math.tau * (6.0 - 12.0 * progress) / duration**2,
    )


@kernel
def running_motion(
    start: Vec3, end: Vec3, height: float, progress: float, duration: float, flatness: float
) -> tuple[Vec3, Vec3, Vec3]:
    """The cycloid with η = 2πs, which has two thirds of the paper's peak speed.

    `flatness` blends its forward motion into 3s² − 2s³, whose peak is a quarter lower again.
    The foot still starts and ends at rest.
    """
    eta = math.tau * progress
    position, velocity, acceleration = arc_motion(
        start, end, height, (eta, math.tau / duration, 0.0)
    )
    stride = scale(sub(end, start), flatness)
    ahead = progress**2 * (3.0 - 2.0 * progress) - (eta - math.sin(eta)) / math.tau
    faster = 6.0 * progress * (1.0 - progress) - (1.0 - math.cos(eta))
    harder = 6.0 - 12.0 * progress - math.tau * math.sin(eta)
    return (
        add_scaled(position, stride, ahead),
        add_scaled(velocity, stride, faster / duration),
        add_scaled(acceleration, stride, harder / duration**2),
    )
