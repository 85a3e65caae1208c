"""The force on each foot, from the torques that its motors were told to apply.

F = J⁻ᵀ·(g + (M + rotors)·q̈ − τ). A command is felt only some time after it was sent, and no URDF
gives the rotors' inertia. Both are learnt in mid-swing, where F should be zero.
"""

import math
from typing import Annotated

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.kinematics import LegShape
from feelbert_ros.core.maths.scalars import clamp
from feelbert_ros.core.maths.vectors import (
    ONES,
    ZERO,
    Mat3,
    Vec3,
    bound_each,
    clamp_each,
    dot,
    invert_columns,
    lerp,
    times_each,
)
from feelbert_ros.core.sense.joints import Reading

LONGEST_DELAY = 0.04  # seconds, beyond one tick
LARGEST_GEAR = 2.0  # that a stronger joint is taken to have, on the same motor


class FootForces(Parameters):
    """The force estimate."""

    usual_delay: float = tuned("s", 0.0, 0.02, "beyond one tick, to begin with")
    usual_rotor: float = tuned("m·L²", 0.0, 0.01, "to begin with")
    heaviest_rotor: float = tuned("m·L²", 0.01, 0.08, "that can be learnt")
    smoothing: float = tuned("√(L/g)", 0.03, 0.3, "of the force")
    learning: float = tuned("s", 0.1, 2.0, "of swinging, in which both are learnt", off=math.inf)
    memory: float = tuned("s", 0.1, 1.0, "of the slopes that normalise that")


class Load(Record):
    """One leg's."""

    drive: Vec3  # the command, lagged: τ = drive − stiffness·q − damping·q̇
    stiffness: Vec3
    damping: Vec3
    rates: Vec3
    torque: Vec3  # τ
    inverse: Mat3  # J⁻¹
    force: Vec3  # of the ground on the foot, in body axes; noisy
    outside: Vec3  # Jᵀ·F, smoothed
    by_delay: Vec3  # how that changes with the delay
    by_rotor: Vec3  # and with the rotors
    felt: Vec3  # F, smoothed


class Loads(Record):
    legs: Annotated[list[Load], 4]
    smoothing: float  # seconds
    heaviest: float  # rotor
    outlier: float  # a torque that only a contact explains
    delay: float
    rotors: Vec3
    delay_power: float  # mean squares of the slopes
    rotor_power: Vec3


@kernel
def weigh_leg(
    load: Load,
    loads: Loads,
    law: Mat3,
    reading: Reading,
    shape: LegShape,
    dt: float,
) -> None:
    """`law` holds the drive, stiffness and damping that were last sent.

    Twice a lag of half the delay, less the input, is the delay to the third order.
    """
    drive, stiffness, damping = law
    angles, rates = reading.angles, reading.rates
    lagged = load.drive - times_each(load.stiffness, angles) - times_each(load.damping, rates)
    prompt = drive - times_each(stiffness, angles) - times_each(damping, rates)
    share = dt / (dt + 0.5 * loads.delay)
    load.drive = lerp(load.drive, drive, share)
    load.stiffness = lerp(load.stiffness, stiffness, share)
    load.damping = lerp(load.damping, damping, share)
    change = share * (prompt - lagged)
    load.torque = bound_each(2.0 * (lagged + change) - prompt, shape.max_torque)

    acceleration, load.rates = (rates - load.rates) / dt, rates
    inertial = shape.inertia @ acceleration + times_each(loads.rotors, acceleration)
    outside = shape.own_weight + inertial - load.torque
    share = dt / (dt + loads.smoothing)
    load.outside = lerp(load.outside, outside, share)
    load.by_delay = lerp(load.by_delay, change / dt, share)
    load.by_rotor = lerp(load.by_rotor, acceleration, share)
    load.inverse = invert_columns(reading.columns, 0.005 * shape.reach * shape.reach**2)
    load.force, load.felt = load.inverse.T @ outside, load.inverse.T @ load.outside


@kernel
def learn_from_swing(loads: Loads, load: Load, dt: float) -> None:
    """One step of normalised least mean squares, on a leg that touches nothing."""
    miss, share = bound_each(load.outside, loads.outlier * ONES), dt / (dt + FootForces.memory)
    steepest = dot(load.by_delay, load.by_delay)
    loads.delay_power += share * (steepest - loads.delay_power)
    step = (
        dt
        / FootForces.learning
        * dot(miss, load.by_delay)
        / (loads.delay_power + 0.1 * steepest + 1e-9)
    )
    loads.delay = clamp(loads.delay - step, 0.0, LONGEST_DELAY)

    squares = times_each(load.by_rotor, load.by_rotor)
    loads.rotor_power = lerp(loads.rotor_power, squares, share)
    power = loads.rotor_power + 0.1 * squares + (0.03 * dot(loads.rotor_power, ONES) + 1e-9) * ONES
    pull = dt / FootForces.learning * times_each(miss, load.by_rotor)
    steps = Vec3(pull.x / power.x, pull.y / power.y, pull.z / power.z)
    loads.rotors = clamp_each(loads.rotors - steps, ZERO, loads.heaviest * ONES)
