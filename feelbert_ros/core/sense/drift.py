"""Keeps an IMU's slow drift from moving a robot that stands."""

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.scalars import GRAVITY, clamp
from feelbert_ros.core.maths.vectors import Vec3, clamp_each, cross, flat, lerp, shorten

FASTEST = 0.03  # rad/s of drift that can be taken out
PULL = 2.0  # 1/s
TWIST = 0.02  # rad: what the legs miss beyond this is a slip
SETTLING, AVERAGING, FADING = 2.0, 0.5, 3.0  # seconds


class Drift(Record):
    twist: float  # of the trunk by the legs, less that by the IMU
    stood: float  # seconds
    up: Vec3  # by the orientation, in body axes
    felt: Vec3  # and by the accelerometer
    first_up: Vec3  # the same, when it had come to rest
    first_felt: Vec3
    before: Vec3  # `tilt` at that time
    tilt: Vec3  # the roll and pitch that the orientation has gained by drift


@kernel
def yaw_correction(drift: Drift, by_legs: float, dt: float) -> float:
    """`by_legs` is what four planted feet would add to the IMU's turn in this tick."""
    drift.twist = clamp(drift.twist + by_legs, -TWIST, TWIST)
    step = clamp(PULL * drift.twist, -FASTEST, FASTEST) * dt
    drift.twist -= step
    return step


@kernel
def follow_tilt(drift: Drift, up: Vec3, thrust: Vec3, standing: bool, dt: float) -> None:
    """A tilt is drift if the orientation shows it, and the accelerometer does not."""
    if not standing:
        drift.stood = drift.twist = 0.0
        drift.tilt *= 1.0 - dt / FADING  # a filter that only settled must leave no error behind
        return
    drift.stood += dt
    share = dt / min(drift.stood, dt + AVERAGING)
    drift.up, drift.felt = lerp(drift.up, up, share), lerp(drift.felt, thrust / GRAVITY, share)
    if drift.stood < SETTLING:
        drift.first_up, drift.first_felt, drift.before = drift.up, drift.felt, drift.tilt
        return
    shown = flat(cross(drift.up, drift.first_up))
    unconfirmed = shown - flat(cross(drift.felt, drift.first_felt))
    low, high = 0.5 * (shown - abs(shown)), 0.5 * (shown + abs(shown))
    wanted = drift.before + clamp_each(unconfirmed, low, high)
    drift.tilt += dt * shorten(0.25 * PULL * (wanted - drift.tilt), FASTEST)
