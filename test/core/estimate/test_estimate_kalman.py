"""The filter, against the textbook's in dense numpy."""

import numpy as np
import pytest

from feelbert_ros.core.estimate.kalman import (
    BIAS,
    FEET,
    POSITION,
    STATES,
    VELOCITY,
    Kalman,
    add_noise,
    correct,
    predict,
    reset,
)
from feelbert_ros.core.maths.vectors import UP, Vec3

from support.blocks import DT


def test_each_axis_is_the_dense_filter():
    random, kalman = np.random.default_rng(0), Kalman()
    mean, covariance, step = np.zeros((STATES, 3)), np.zeros((STATES, STATES)), np.eye(STATES)
    slowed, moved = step.copy(), step.copy()
    slowed[VELOCITY, BIAS], moved[POSITION, VELOCITY], moved[FEET:, VELOCITY] = -DT, DT, -DT
    step = moved @ slowed
    for _ in range(60):
        acceleration, measured = random.normal(size=(2, 3))
        noisy, seen = random.integers([0, FEET], STATES).tolist()
        add_noise(kalman, noisy, 0.3, 0.0)
        predict(kalman, Vec3(*acceleration.tolist()), DT)
        correct(kalman, seen, Vec3(*measured.tolist()), 0.1)
        covariance[noisy, noisy] += 0.3
        mean[VELOCITY] += DT * acceleration
        mean, covariance = step @ mean, step @ covariance @ step.T
        gain = covariance[seen] / (covariance[seen, seen] + 0.1)
        mean += np.outer(gain, measured - mean[seen])
        covariance -= np.outer(gain, covariance[seen])
    assert np.array(kalman.mean) == pytest.approx(mean)
    assert np.array(kalman.covariance)[..., 1] == pytest.approx(covariance)
    reset(kalman, FEET, UP, 2.0)
    assert np.array(kalman.covariance)[FEET, :, 0] == pytest.approx(2.0 * np.eye(STATES)[FEET])
