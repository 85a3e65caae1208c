"""The force on each foot, from a generalised-momentum observer (De Luca and Mattone, 2003).

A leg's momentum p = (M + rotors)·q̇ changes by τ − g + Jᵀ·F. The observer's residual is the last of
those terms, low-passed, and needs no acceleration. A command is felt only some time after it was
sent, and no URDF gives the rotors' inertia. Both are learnt in mid-swing, where F should be zero.
"""

import math
from typing import Annotated

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.parameters import Parameters, tuned
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.each import bound_each, clamp_each, over_each, times_each
from feelbert_ros.core.maths.kinematics import LegShape
from feelbert_ros.core.maths.scalars import GRAVITY, clamp, square
from feelbert_ros.core.maths.vectors import ONES, ZERO, Mat3, Vec3, dot, invert_columns, lerp
from feelbert_ros.core.model.trunk import Trunk
from feelbert_ros.core.sense.joints import Reading

LONGEST_DELAY = 0.04  # seconds, beyond one tick


class MomentumObserver(Parameters):
    """The feet's forces."""

    time_constant: float = tuned("√(L/g)", 0.03, 0.3, "of the residual")
    weighing: float = tuned("√(L/g)", 0.1, 0.6, "over which the weight on the feet is averaged")
    usual_rotor: float = tuned("m·L²", 0.0, 0.01, "to begin with")
    learning: float = tuned("s", 0.1, 2.0, "of swinging, to learn delay and rotors", off=math.inf)


class Load(Record):
    """One leg's."""

    law: Mat3  # the command, lagged, as three rows: τ = x − y·q − z·q̇
    last_rates: Vec3  # to find the state in the middle of a tick
    torque: Vec3  # τ, low-passed, as all that follows is
    rates: Vec3
    acceleration: Vec3  # which is how the residual changes with the rotors
    by_delay: Vec3  # and how it changes with the delay
    residual: Vec3  # Jᵀ·F
    inverse: Mat3  # J⁻¹
    force: Vec3  # F, of the ground on the foot, in body axes


class Loads(Record):
    legs: Annotated[list[Load], 4]
    time_constant: float
    heaviest: float  # rotor
    outlier: float  # a torque that only a contact explains
    borne: float  # the share of the weight that is on the feet
    delay: float  # from a reading to the torque that answers it
    rotors: Vec3
    delay_power: float  # mean squares of the slopes
    rotor_power: Vec3


@kernel
def observe_leg(
    load: Load, loads: Loads, law: Mat3, reading: Reading, shape: LegShape, dt: float
) -> None:
    """`law` was last sent. Twice a lag of half the delay, less the input, is nearly that delay."""
    angles, rates = reading.angles - 0.5 * reading.moved, 0.5 * (reading.rates + load.last_rates)
    load.last_rates = reading.rates
    lagged, prompt = _torque_of(load.law, angles, rates), _torque_of(law, angles, rates)
    share, old = dt / (dt + 0.5 * loads.delay), load.law
    load.law = Mat3(lerp(old.x, law.x, share), lerp(old.y, law.y, share), lerp(old.z, law.z, share))
    change = share * (prompt - lagged)
    torque = bound_each(2.0 * (lagged + change) - prompt, shape.max_torque)

    share = dt / (dt + loads.time_constant)
    load.torque = lerp(load.torque, torque, share)
    load.by_delay = lerp(load.by_delay, change / dt, share)
    load.acceleration = (reading.rates - load.rates) / (dt + loads.time_constant)
    load.rates += dt * load.acceleration
    gained = shape.inertia @ load.acceleration + times_each(loads.rotors, load.acceleration)
    load.residual = gained + shape.own_weight - load.torque
    load.inverse = invert_columns(reading.columns, 0.005 * shape.reach * square(shape.reach))
    load.force = load.inverse.T @ load.residual


@kernel
def _torque_of(law: Mat3, angles: Vec3, rates: Vec3) -> Vec3:
    return law.x - times_each(law.y, angles) - times_each(law.z, rates)


@kernel
def weigh_robot(loads: Loads, up: Vec3, trunk: Trunk, dt: float) -> None:
    """A motor at its top speed can seem to pull, which the ground cannot."""
    total, time = 0.0, MomentumObserver.weighing * trunk.natural_time
    for load in loads.legs:
        total += clamp(dot(up, load.force) / (trunk.mass * GRAVITY), -0.05, 1.5)
    loads.borne += dt / (dt + time) * (total - loads.borne)


@kernel
def learn_from_swing(loads: Loads, load: Load, dt: float) -> None:
    """One step of normalised least mean squares, on a leg that touches nothing."""
    share = dt / (dt + MomentumObserver.learning)
    miss = share * bound_each(load.residual, loads.outlier * ONES)
    steepest = dot(load.by_delay, load.by_delay)
    loads.delay_power += share * (steepest - loads.delay_power)
    step = dot(miss, load.by_delay) / (loads.delay_power + 0.1 * steepest + 1e-9)
    loads.delay = clamp(loads.delay - step, 0.0, LONGEST_DELAY)

    squares = times_each(load.acceleration, load.acceleration)
    loads.rotor_power = lerp(loads.rotor_power, squares, share)
    power = loads.rotor_power + 0.1 * squares + (0.03 * dot(loads.rotor_power, ONES) + 1e-9) * ONES
    steps = over_each(times_each(miss, load.acceleration), power)
    loads.rotors = clamp_each(loads.rotors - steps, ZERO, loads.heaviest * ONES)
