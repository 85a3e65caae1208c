"""Keeps an IMU's slow drift from moving a robot that stands."""

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.each import clamp_each
from feelbert_ros.core.maths.scalars import GRAVITY, clamp
from feelbert_ros.core.maths.vectors import Vec3, cross, flat, lerp, shorten

FASTEST = 0.03  # rad/s of drift that can be taken out


class ImuDrift(Parameters):
    """Taken out while the robot stands."""

    rate: float = tuned("1/s", 0.5, 5.0, "at which it is averaged and corrected")
    twist: float = tuned("rad", 0.005, 0.05, "beyond which the legs have slipped")
    settling: float = tuned("s", 1.0, 4.0, "before it is judged; and in which it fades")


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
    drift.twist = clamp(drift.twist + by_legs, -ImuDrift.twist, ImuDrift.twist)
    step = clamp(ImuDrift.rate * drift.twist, -FASTEST, FASTEST) * dt
    drift.twist -= step
    return step


@kernel
def follow_tilt(drift: Drift, up: Vec3, force: Vec3, standing: bool, dt: float) -> None:
    """A tilt is drift if the orientation shows it, and the accelerometer does not."""
    if not standing:
        drift.stood = drift.twist = 0.0
        drift.tilt *= 1.0 - dt / ImuDrift.settling  # a filter that only settled leaves no error
        return
    drift.stood += dt
    share = dt / min(drift.stood, dt + 1.0 / ImuDrift.rate)
    drift.up, drift.felt = lerp(drift.up, up, share), lerp(drift.felt, force / GRAVITY, share)
    if drift.stood < ImuDrift.settling:
        drift.first_up, drift.first_felt, drift.before = drift.up, drift.felt, drift.tilt
        return
    shown = flat(cross(drift.up, drift.first_up))
    unconfirmed = shown - flat(cross(drift.felt, drift.first_felt))
    low, high = 0.5 * (shown - abs(shown)), 0.5 * (shown + abs(shown))
    wanted = drift.before + clamp_each(unconfirmed, low, high)
    drift.tilt += dt * shorten(0.25 * ImuDrift.rate * (wanted - drift.tilt), FASTEST)
