"""The cycloid that carries a foot from one foothold to the next."""

import math

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.core.maths.vectors import UP, Triple, Vec3, lerp

Motion = tuple[Vec3, Vec3, Vec3]  # position, velocity and acceleration


class ServoSwing(Parameters):
    """A brisk swing."""

    arrival: float = tuned("swings", 0.6, 1.0, "after which the foot is over its place", off=1.0)


@kernel
def arc_point(start: Vec3, end: Vec3, height: float, eta: float) -> Vec3:
    """start + (η − sin η)/2π·(end − start) + (1 − cos η)/2·h·k, for η from 0 to 2π."""
    along = lerp(start, end, (eta - math.sin(eta)) / math.tau)
    return along + 0.5 * height * (1.0 - math.cos(eta)) * UP


@kernel
def arc_motion(start: Vec3, end: Vec3, height: float, phase: Triple) -> Motion:
    """The motion on the arc, given (η, η̇, η̈)."""
    eta, eta_rate, eta_acceleration = phase
    cosine, sine = math.cos(eta), math.sin(eta)
    stride = (end - start) / math.tau
    tangent = (1.0 - cosine) * stride + 0.5 * height * sine * UP
    bend = sine * stride + 0.5 * height * cosine * UP
    return (
        arc_point(start, end, height, eta),
        eta_rate * tangent,
        eta_acceleration * tangent + eta_rate**2 * bend,
    )


@kernel
def eased(progress: float, duration: float) -> Triple:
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
) -> Motion:
    """The cycloid with η = 2πs, which has two thirds of the paper's peak speed.

    `flatness` blends its forward motion into 3s² − 2s³, whose peak is a quarter lower again.
    The foot still starts and ends at rest.
    """
    eta = math.tau * progress
    position, velocity, acceleration = arc_motion(
        start, end, height, (eta, math.tau / duration, 0.0)
    )
    stride = flatness * (end - start)
    ahead = progress**2 * (3.0 - 2.0 * progress) - (eta - math.sin(eta)) / math.tau
    faster = 6.0 * progress * (1.0 - progress) - (1.0 - math.cos(eta))
    harder = 6.0 - 12.0 * progress - math.tau * math.sin(eta)
    return (
        position + ahead * stride,
        velocity + faster / duration * stride,
        acceleration + harder / duration**2 * stride,
    )


@kernel
def brisk_point(
    start: Vec3, end: Vec3, height: float, progress: float, flatness: float, snap: float
) -> Vec3:
    """For a servo, whose lag and play would drag the foot at both ends of a cycloid.

    `snap` blends the lift into sin πs, and the foot is over its place before it is down.
    """
    arch = math.sin(math.pi * progress)
    along = running_motion(start, end, 0.0, min(progress / ServoSwing.arrival, 1.0), 1.0, flatness)[
        0
    ]
    return along + height * (snap * arch + (1.0 - snap) * arch**2) * UP


@kernel
def cubic_motion(start: float, end: float, last_speed: float, s: float, duration: float) -> Triple:
    """From rest at `start` to `end`, at the share `s` of the time."""
    square = 3.0 * (end - start) - last_speed * duration
    cube = last_speed * duration - 2.0 * (end - start)
    return (
        start + s * s * (square + s * cube),
        s * (2.0 * square + 3.0 * s * cube) / duration,
        (2.0 * square + 6.0 * s * cube) / duration**2,
    )
