"""A linear Kalman filter on the body and the four feet, in world axes.

It is the filter of Bloesch and others (2012), with the attitude taken as known, as on MIT's
Cheetah 3. The three axes are then independent, so each entry of the covariance is a vector of
three. The feet are kept relative to G, which keeps their covariances small however far it walks.
"""

from typing import Annotated

from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths.each import over_each, times_each
from feelbert_ros.core.maths.vectors import ONES, ZERO, Vec3

POSITION, VELOCITY, BIAS, FEET, STATES = 0, 1, 2, 3, 7  # the bias is the accelerometer's

Column = Annotated[list[Vec3], STATES]


class Kalman(Record):
    mean: Column
    covariance: Annotated[list[Column], STATES]
    shared: Column  # work space


@kernel
def predict(kalman: Kalman, acceleration: Vec3, dt: float) -> None:
    """x ← A·x + B·a and P ← A·P·Aᵀ."""
    kalman.mean[VELOCITY] += dt * acceleration
    _advance(kalman.mean, dt)
    covariance = kalman.covariance
    for row in covariance:
        _advance(row, dt)
    for one in range(STATES):
        for other in range(one):
            turned = covariance[one][other]
            covariance[one][other] = covariance[other][one]
            covariance[other][one] = turned
    for row in covariance:
        _advance(row, dt)


@kernel
def _advance(states: Column, dt: float) -> None:
    """A·states: the feet stay where they are, while G moves on."""
    states[VELOCITY] -= dt * states[BIAS]
    moved = dt * states[VELOCITY]
    states[POSITION] += moved
    for foot in range(FEET, STATES):
        states[foot] -= moved


@kernel
def add_noise(kalman: Kalman, index: int, variance: float, vertical: float) -> None:
    kalman.covariance[index][index] += Vec3(variance, variance, variance + vertical)


@kernel
def correct(kalman: Kalman, index: int, measured: Vec3, variance: float) -> None:
    """With a measurement of one state: K = P·Hᵀ/(H·P·Hᵀ + R), x ← x + K·ν and P ← P − K·H·P."""
    covariance, shared = kalman.covariance, kalman.shared
    innovation = measured - kalman.mean[index]
    weight = over_each(ONES, covariance[index][index] + variance * ONES)
    for row in range(STATES):
        shared[row] = covariance[index][row]
    for row in range(STATES):
        gain = times_each(shared[row], weight)
        kalman.mean[row] += times_each(gain, innovation)
        for column in range(row + 1):
            entry = covariance[row][column] - times_each(gain, shared[column])
            covariance[row][column] = covariance[column][row] = entry


@kernel
def reset(kalman: Kalman, index: int, value: Vec3, variance: float) -> None:
    """Forget all that was known of one state."""
    for other in range(STATES):
        kalman.covariance[index][other] = kalman.covariance[other][index] = ZERO
    kalman.mean[index], kalman.covariance[index][index] = value, variance * ONES
