"""The operators against numpy."""

import numpy as np
import pytest

from feelbert_ros.core.maths.rotations import Turn
from feelbert_ros.core.maths.vectors import Mat3, Spatial, Vec3, cross, dot, lerp, product


def arithmetic(a, b, matrix, turn):
    total, pair = a, Spatial(a, b)
    total += b
    total -= 2.0 * a
    total *= 3.0
    total /= 4
    return (
        total,
        -a + abs(b) * 2.0 - a / 8.0,
        matrix @ a,
        matrix.T @ a,
        product(matrix, matrix.T).y,
        turn @ a,
        turn.T @ a,
        (pair + 0.5 * pair - Spatial(b, a)).angular,
        Vec3(a.yaw, a.pitch, a.roll),
        dot(a, b) * cross(a, b),
        lerp(a, b, 0.25),
    )


def test_operators_agree_with_numpy():
    a, b, *rows = np.random.default_rng(0).normal(size=(5, 3))
    matrix, turn = np.array(rows), np.array([[0.6, -0.8, 0], [0.8, 0.6, 0], [0, 0, 1]])
    first, second, *vectors = (Vec3(*each.tolist()) for each in (a, b, *rows))
    expected = [
        0.75 * (b - a),
        -a + abs(b) * 2.0 - a / 8.0,
        matrix @ a,
        matrix.T @ a,
        (matrix @ matrix.T)[1],
        turn @ a,
        turn.T @ a,
        1.5 * b - a,
        a[::-1],
        a @ b * np.cross(a, b),
        0.75 * a + 0.25 * b,
    ]
    found = arithmetic(first, second, Mat3(*vectors), Turn(0.6, 0.8))
    assert all(type(each) is Vec3 for each in found)
    assert np.array(found) == pytest.approx(np.array(expected), abs=1e-12)
