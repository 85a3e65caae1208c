"""Kernels in which C, left to itself, would differ from Python. Each writes `sample.found`."""

import math
from typing import Annotated

from feelbert_ros.compiler.kernel import kernel, switch
from feelbert_ros.compiler.record import Record
from feelbert_ros.core.maths import scalars
from feelbert_ros.core.maths.rotations import Turn
from feelbert_ros.core.maths.vectors import Mat3, Spatial, Vec3, cross, dot, lerp

TABLE = ((1, 2, 3), (4, 5, 6))
NEGATIVE = -2.5  # a comment that ends in a backslash \


class Sample(Record):
    x: float
    y: float
    m: int
    n: int
    double: Vec3  # a keyword of C
    found: Annotated[list[float], 12]


@kernel
def _bump(sample: Sample) -> int:
    sample.m += 3
    return sample.m


@kernel
def _twice(x: float) -> float:
    return 2.0 * x


@kernel
def _pair(sample: Sample) -> tuple[int, float]:
    return _bump(sample), 0.5 * sample.m


@kernel
def _half(x: float) -> float:
    return 0.5 * x


either = switch([_twice, _half])


@kernel
def order(sample: Sample) -> None:
    found = sample.found
    found[0] = sample.m - _bump(sample) * sample.m
    sample.m |= _bump(sample)
    found[1] = _bump(sample) - _bump(sample)
    found[2] = sample.n > 0 and sample.m < _bump(sample)
    found[3] = sample.m + (sample.m - _bump(sample) if sample.n < 0 else 7)
    found[4], found[5] = _pair(sample)
    found[sample.m % 2 + 6] = _bump(sample)
    _, found[8] = _bump(sample), sample.m
    found[9] = _pair(sample)[1] + sample.m
    sample.x, sample.y = sample.y, sample.x
    found[10], found[11], found[10] = found[11], found[0], found[10] + 1.0
    sample.x = sample.y = sample.x + sample.y
    sample.m, found[sample.m % 2] = sample.m + 1, 9.0


@kernel
def numbers(sample: Sample) -> None:
    x, y, m, n, found = sample.x, sample.y, sample.m, sample.n, sample.found
    found[0], found[1], found[2] = min(x, y), max(x, y, 0), min(m, n)
    if n != 0:
        found[3], found[4], found[5] = m % n, m // n, m / n
    found[6] = -(+x) - (y - NEGATIVE) - scalars.mix(1.0, -NEGATIVE, scalars.GRAVITY)
    found[7] = (m & 6 | n ^ 1) + ((m & 7) << 2 >> 1) + (~m & 3 == 1) + abs(n)
    found[8] = (x < y <= 1.0) + (not x < y) + (m in (1, 2)) + (n not in (0, 1)) + (not m) * 8
    found[9] = 1.0 if x else 2 if m else 3.0
    found[10] = int(x) + math.floor(y) if math.isfinite(x + y) else math.isnan(x)
    found[-1] = TABLE[m % 2][n % 3] + either(m & 1, x)


@kernel
def flow(sample: Sample) -> None:
    found, stop = sample.found, abs(sample.n)
    for step in range(stop):
        stop -= 1
        if step == 1:
            continue
        found[0] += step
        if step > 3:
            break
    for step in range(11, 5, -2):
        found[step] = step
    pair = (sample.x, sample.y)
    for index, number in enumerate(pair):
        pair = (0.0, 0.0)
        found[index + 1] = number
    if sample.m > 0:
        twice = 1.0
    elif _bump(sample) > 0:
        return
    else:
        twice = 2
    for one, other in zip(found, found, strict=True):
        sample.x += one - 0.5 * other
    found[3] = _twice(twice)


@kernel
def values(sample: Sample) -> None:
    a, b = Vec3(sample.x, sample.y, sample.m), sample.double
    a += 2 * b - -a / 4
    a = Vec3(a.y, a.z, a.x)
    matrix, (linear, angular) = Mat3(a, b, cross(a, b)), Spatial(a, b) + 0.5 * Spatial(b, a)
    sample.double = Turn(0.6, 0.8).T @ (matrix.T @ abs(linear)) * dot(a, angular)
    sample.found[0] = lerp(a, b, 0.25).yaw + matrix[sample.m % 3][sample.n % 3]
    sample.found[1] = (a == b) + 2 * ((a, b) != (a + b, b))


SAMPLES = (order, numbers, flow, values)
