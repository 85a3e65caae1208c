"""Whether the IMU agrees with gravity, with itself and with the legs, and if not, why."""

import math
from typing import Annotated

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.scalars import GRAVITY, TINY, clamp, square
from feelbert_ros.core.maths.vectors import ZERO, Mat3, Vec3, dot, flat, lerp, norm, product
from feelbert_ros.core.model import ports
from feelbert_ros.core.sense.joints import Readings

PROVEN = 1.0  # seconds of steps, within which a wrong mounting would have thrown the robot
SLOW = 0.5  # seconds over which the accelerometer is averaged


class ImuChecks(Parameters):
    """The IMU's consistency."""

    smoothing: float = tuned("s", 0.02, 0.15, "of each signal, and the wait before a doubt")
    memory: float = tuned("s", 0.1, 1.0, "of a disagreement")
    tilt_slack: float = tuned("rad", 0.02, 0.1, "by which gyro and orientation may part")
    yaw_slack: float = tuned("rad", 0.05, 0.3, "likewise, in yaw")
    wild: float = tuned("1", 1.2, 3.0, "times its turn, not to be waited for", off=math.inf)
    leg_floor: float = tuned("rad/s", 0.05, 0.4, "that never counts", off=math.inf)
    better: float = tuned("1", 0.1, 0.6, "of that miss, that another mounting may leave")
    weightless: float = tuned("g", 0.1, 0.4, "under which a trunk on loaded legs is in doubt")
    credit: float = tuned("s", 0.1, 3.0, "that a mounting can earn by fitting best", off=0.0)


class Doubts(Record):
    # Gravity. Forces are in g.
    age: float
    quick: float  # upwards, by the orientation
    slow: float
    felt: Vec3  # in body axes
    weightless: bool  # gravity is not where it should be
    since: float  # for how long
    gravity: int  # the likely mistake, once that is clear

    # The gyro against the orientation
    rotation: Mat3
    swept: Vec3  # recent turning, by the gyro
    turned: Vec3  # and by the orientation
    parted: float  # seconds

    # Both against the legs
    rises: Annotated[list[float], 2]  # of one foot of a diagonal over the other
    spin: Vec3
    rising: float  # their mean square
    misses: Annotated[list[float], 8]  # under each mounting
    walked: float  # seconds
    credit: float  # seconds for which the URDF's has fitted best; they are spent before a doubt

    motion: int  # the likely mistake; it stays until `stand`


@kernel
def check_gravity(doubts: Doubts, up: Vec3, force: Vec3, borne: float, dt: float) -> None:
    """On average the accelerometer reads 1 g upwards. The legs bear `borne` times the weight."""
    doubts.age += dt
    felt, quickly = force / GRAVITY, dt / min(doubts.age, dt + ImuChecks.smoothing)
    doubts.quick += quickly * (dot(up, felt) - doubts.quick)
    doubts.slow += dt / min(doubts.age, dt + SLOW) * (dot(up, felt) - doubts.slow)
    doubts.felt = lerp(doubts.felt, felt, 0.5 * quickly)
    if doubts.weightless:
        doubts.weightless = not (0.7 < doubts.slow < 1.4 and doubts.quick > 0.5)
    else:
        least = ImuChecks.weightless if borne > 0.8 and norm(felt) < 0.25 else -ImuChecks.weightless
        doubts.weightless = doubts.quick < least or not 0.35 < doubts.slow < 2.0
    doubts.since = doubts.since + dt if doubts.weightless else 0.0
    if not doubts.weightless:
        doubts.gravity = ports.NO_DOUBT
    elif doubts.gravity == ports.NO_DOUBT and doubts.since > SLOW:
        doubts.gravity = _gravity_mistake(doubts.felt, up)


@kernel
def _gravity_mistake(felt: Vec3, up: Vec3) -> int:
    size = norm(felt)
    if not 0.5 < size < 2.0:
        return ports.ACCELEROMETER_UNITS
    if felt.z > 0.7 * size:
        return ports.QUATERNION_ORDER
    return ports.ACCELEROMETER_SIGN if dot(felt, up) < -0.7 * size else ports.ACCELEROMETER_AXES


@kernel
def check_gyro(doubts: Doubts, rotation: Mat3, spin: Vec3, continuous: bool, dt: float) -> None:
    """The orientation changes by the integral of the gyro, over `dt` seconds since the last one."""
    if continuous:
        step, kept = product(doubts.rotation.T, rotation), 1.0 - dt / (dt + ImuChecks.memory)
        turn = 0.5 * Vec3(step.z.y - step.y.z, step.x.z - step.z.x, step.y.x - step.x.y)
        doubts.swept = kept * (doubts.swept + dt * spin)
        doubts.turned = kept * (doubts.turned + turn)
    doubts.rotation = rotation
    miss, turned = doubts.swept - doubts.turned, norm(doubts.turned)
    apart = max(norm(flat(miss)) - ImuChecks.tilt_slack, abs(miss.z) - ImuChecks.yaw_slack)
    doubts.parted = doubts.parted + dt if apart > 0.5 * turned else 0.0
    if doubts.parted > ImuChecks.smoothing and doubts.motion == ports.NO_DOUBT:
        doubts.motion = ports.GYRO_UNITS if norm(doubts.swept) > 10.0 * turned else ports.GYRO_AXES


@kernel
def check_mounting(
    doubts: Doubts, spin: Vec3, readings: Readings, firm: int, stepping: bool, dt: float
) -> None:
    """Two planted feet, d apart, stay so: the body's ω and the legs' motion obey ḋ + ω × d = 0.

    That is tried with the IMU's x and y in all eight orders and signs. A slip spoils them all
    alike, so the mounting is doubted only where another one fits far better. `firm` has a bit
    for each foot that is surely planted.
    """
    share, kept = (dt / (dt + ImuChecks.smoothing), ImuChecks.memory / (dt + ImuChecks.memory))
    doubts.spin = lerp(doubts.spin, spin, share)
    (x, y, _), seen = doubts.spin, False
    for leg in range(2):
        one, other = readings[leg], readings[3 - leg]
        if not (firm >> leg) & (firm >> (3 - leg)) & 1:
            doubts.rises[leg] = 0.0
            continue
        span, seen = one.centre - other.centre, True
        scale = 1.0 / max(norm(span), 1e-6)
        rise = scale * (one.centre_velocity.z - other.centre_velocity.z)
        doubts.rises[leg] += share * (rise - doubts.rises[leg])
        doubts.rising += (1.0 - kept) * square(doubts.rises[leg])
        for index in range(8):
            roll, pitch = (x, y) if index < 4 else (y, x)
            roll, pitch = -roll if index & 1 else roll, -pitch if index & 2 else pitch
            miss = doubts.rises[leg] + scale * (roll * span.y - pitch * span.x)
            doubts.misses[index] += (1.0 - kept) * square(miss)
    doubts.misses[0] *= kept
    best = math.inf
    for index in range(1, 8):
        doubts.misses[index] *= kept
        best = min(best, doubts.misses[index])
    lead = (best - doubts.misses[0]) / (best + doubts.misses[0] + TINY)  # a stumble weighs no more
    doubts.rising *= kept
    doubts.walked = min(doubts.walked + stepping * dt, PROVEN)
    floor = ImuChecks.leg_floor * (1.0 + (doubts.walked == PROVEN))  # feet sink into a soft floor
    bar = ImuChecks.better * min(doubts.misses[0] - square(floor), doubts.rising)
    if lead > 0.0 or best < bar and seen:
        doubts.credit = clamp(doubts.credit + dt * lead, -1.0, ImuChecks.credit)
    spent = doubts.credit < -3.0 * ImuChecks.smoothing * (firm != 15)  # a step may land late
    if best < bar and spent and doubts.motion == ports.NO_DOUBT:
        mirrored = dot(doubts.swept, doubts.turned) < 0.0
        doubts.motion = ports.GYRO_AXES if mirrored else ports.MOUNTING


@kernel
def is_doubted(doubts: Doubts) -> bool:
    """A wild gyro is not waited for: it would throw the robot before it was convicted."""
    turned = norm(doubts.turned) + ImuChecks.tilt_slack
    wild = doubts.parted > 0.0 and norm(doubts.swept) > ImuChecks.wild * turned
    return wild or doubts.weightless or doubts.motion != ports.NO_DOUBT


@kernel
def likely_mistake(doubts: Doubts) -> int:
    return doubts.gravity if doubts.weightless else doubts.motion


@kernel
def forget_doubts(doubts: Doubts) -> None:
    doubts.motion, doubts.parted, doubts.rising, doubts.walked = ports.NO_DOUBT, 0.0, 0.0, 0.0
    doubts.swept = doubts.turned = ZERO
    for index in range(8):
        doubts.misses[index] = 0.0
