"""The joint gains that a loop closed once a tick can bear, from the legs' inertia and its lag.

A torque is held for a tick, and comes from a reading that is already old. On average it acts
T = 1/(2·rate) + delay late. Legs with the inertia M and the damping K are then stable while the
largest eigenvalue of T·M⁻¹·K is under 1. M is that on a floating trunk, which four hips roll far
more easily than one swings its leg. The URDF has no rotors, which only add inertia.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.core.maths.scalars import GRAVITY
from feelbert_ros.robot.anatomy import Anatomy
from feelbert_ros.robot.standing import floating_inertia
from feelbert_ros.settings.config import Config

LOOP_GAIN = 0.65  # that eigenvalue
CORNER = 0.45  # stiffness over damping, in 1/T
SOFTEST = 0.08  # m·g·L: the least stiffness with which a swing still finds its foothold
BLIND = 0.45  # m·g·L: without an IMU, five robots of 2.5 to 56 kg all walked from 0.4 up
PIPELINED = 200.0  # Hz from which a loop is taken to be one tick late
PROMPT = 0.002  # s by which a slower one is: it answers within its tick
RATES = (100, 125, 200, 250, 400, 500, 1000)


def delay_of(config: Config) -> float:
    if config.sensor_delay is None:
        return 1.0 / config.rate if config.rate >= PIPELINED else PROMPT
    return config.sensor_delay


def gain_limits(anatomy: Anatomy, config: Config) -> tuple[Array, Array]:
    """The largest stiffness and damping for each joint of a leg. Too slow a loop is refused."""
    lag, longest = _lag(config), longest_lag(anatomy)
    if lag > longest:
        raise ValueError(_refusal(config, longest))
    stiffness, damping = gains_per_inertia(config)
    return stiffness * _inertias(anatomy), damping * _inertias(anatomy)


def gains_per_inertia(config: Config) -> tuple[float, float]:
    damping = LOOP_GAIN / _lag(config)
    return CORNER * damping / _lag(config), damping


def walks_blind(anatomy: Anatomy, stiffness: Array) -> bool:
    return bool(stiffness.min() >= BLIND * anatomy.whole.mass * GRAVITY * anatomy.leg_length)


def longest_lag(anatomy: Anatomy) -> float:
    softest = SOFTEST * anatomy.whole.mass * GRAVITY * anatomy.leg_length
    return math.sqrt(CORNER * LOOP_GAIN * _inertias(anatomy).min() / softest)


def _lag(config: Config) -> float:
    return 0.5 / config.rate + delay_of(config)


def _inertias(anatomy: Anatomy) -> Array:
    """A diagonal D, in proportion to what each joint feels, for which M⁻¹·D peaks at 1."""
    mobility = np.linalg.inv(floating_inertia(anatomy))
    felt = (1.0 / np.diag(mobility)).reshape(4, 3).min(axis=0)
    least: Array = felt / np.linalg.eigvals(mobility * np.tile(felt, 4)).real.max()
    return least


def _refusal(config: Config, longest: float) -> str:
    start = (
        f"effort actuation cannot hold these legs at {config.rate:g} Hz with sensors "
        f"{1e3 * delay_of(config):.3g} ms late"
    )
    for rate in RATES:
        if _lag(replace(config, rate=rate)) <= longest:
            return f"{start}: `rate: {rate}` can"
    room = longest - 0.5 / RATES[-1]
    if room <= 0.0:
        return f"{start}, or at any rate, as they are too light: use position actuation"
    return (
        f"{start}: `rate: {RATES[-1]}` can, if the sensors are at most "
        f"{math.floor(1e4 * room) / 10:g} ms late and `sensor_delay` says so"
    )
