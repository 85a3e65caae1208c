"""The ways in which one leg can stand: with its hip the right way up, and its knee either way."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.geometry import UP, across, angle_about, cross, norm, rotation_about
from feelbert_ros.robot.dissection.chain import Chain

COMFORT = 0.25  # rad; so far from its limits a joint is well inside them
USUAL_EXTENSION = 0.66  # from the thigh's axis to the foot, as a share of the leg's length

_EXTENSIONS = (USUAL_EXTENSION, 0.82, 0.5)
_NEAR_ZERO = 0.35  # rad


@dataclass(frozen=True, eq=False)
class Posture:
    """A leg with its foot under its thigh joint or, if it sprawls, out to the side of it."""

    angles: Array
    room: float  # to the nearest joint limit
    hip: Array  # the thigh's pivot
    knee: Array
    foot: Array

    @property
    def knee_direction(self) -> Array:
        return across(self.knee - self.hip, (self.foot - self.hip) / norm(self.foot - self.hip))


def sprawls(chain: Chain) -> bool:
    """Whether the first axis is upright, as a spider's is, so that the foot cannot be under it."""
    return bool(abs(chain.axes[0] @ UP) > 0.8)


def ways_to_stand(chain: Chain, leg: int) -> list[Posture]:
    """For leg number `leg`, those that the joint limits leave the most room for."""
    front, left = (1.0 if leg < 2 else -1.0), (1.0 if leg % 2 == 0 else -1.0)
    options = _branches(chain, np.array([front, left, 0.0]))
    possible = [option for option in options if option.room > 0.4 * COMFORT]
    options = _natural_hip(chain, possible or [max(options, key=lambda one: one.room)], left)
    most = max(option.room for option in options)
    return [option for option in options if option.room > most - 1e-6]


def _branches(chain: Chain, outwards: Array) -> list[Posture]:
    """The up to four solutions, each at the height that suits it."""
    branches: dict[tuple[float, float], Posture] = {}
    for extension in _EXTENSIONS:
        for branch, angles in _solutions(chain, extension, outwards):
            angles = _within_limits(chain, angles)
            _, pivots, foot = chain.posed(angles)
            room = min(chain.ease(angles), COMFORT)
            if branch not in branches or room > branches[branch].room + 1e-9:
                branches[branch] = Posture(angles, room, pivots[1], pivots[2], foot)
    if not branches:
        names = ", ".join(f"'{joint.name}'" for joint in chain.joints)
        raise ValueError(
            f"the axes of joints {names} cannot move their foot in all three directions from "
            "under the hip"
        )
    return list(branches.values())


def _natural_hip(chain: Chain, options: list[Posture], left: float) -> list[Posture]:
    """Without limits a hip can also stand upside down: keep the postures where it does not."""
    roll = chain.rolling

    def naturalness(option: Posture) -> tuple[bool, float, float]:
        offset = option.hip - chain.pivots[0]
        turn = abs(float(option.angles[roll]))
        return (
            turn < _NEAR_ZERO,
            round(float(left * offset[1] - offset[2]) / chain.length, 3),
            -turn,
        )

    best = max(options, key=naturalness)
    return [option for option in options if math.cos(option.angles[roll] - best.angles[roll]) > 0.0]


def _solutions(
    chain: Chain, extension: float, outwards: Array
) -> Iterator[tuple[tuple[float, float], Array]]:
    """Paden and Kahan's subproblems: the knee sets the foot's distance, the others aim it."""
    _, second, third = chain.axes
    thigh, shank = norm(across(chain.thigh, third)), norm(chain.shank)
    if thigh < 1e-3 * chain.length:
        return
    distance = extension * chain.length
    cosine = (distance**2 - norm(chain.thigh) ** 2 - shank**2) / (2.0 * thigh * shank)
    if abs(cosine) >= 1.0:
        return
    for knee_side in (1.0, -1.0):
        knee = knee_side * math.acos(cosine) - chain.bend(np.zeros(3))
        leg = (chain.thigh + rotation_about(third, knee) @ chain.shank) / distance
        for hip_side, hip, aim in _aims(chain, leg, outwards):
            yield (knee_side, hip_side), np.array([hip, angle_about(second, leg, aim), knee])


def _aims(chain: Chain, leg: Array, outwards: Array) -> Iterator[tuple[float, float, Array]]:
    """Each angle of the first joint, with where the second must turn the unit vector `leg` to."""
    first, second, _ = chain.axes
    normal = cross(first, second)
    if norm(normal) < 0.1:
        return
    if sprawls(chain):
        level = normal / norm(normal)
        level *= math.copysign(1.0, level @ (chain.pivots[1] - chain.pivots[0] + 1e-3 * outwards))
        is_limited = chain.upper[0] - chain.lower[0] < math.tau - 0.01
        hip = (chain.lower[0] + chain.upper[0]) / 2.0 if is_limited else 0.0
        yield 1.0, float(hip), 0.6 * level - 0.8 * UP
        return
    overlap = float(first @ second)
    down = -UP
    if chain.rolling == 1:  # the foot keeps its offset to the side, as it does in other hips
        aside = float(chain.axes[2] @ leg) * math.copysign(1.0, chain.axes[2] @ first)
        down = aside * first - math.sqrt(1.0 - aside**2) * UP
    along = np.linalg.solve([[1.0, overlap], [overlap, 1.0]], [first @ down, second @ leg])
    shared = along[0] * first + along[1] * second
    if norm(shared) < 1.0:
        for side in (1.0, -1.0):
            aim = shared + side * math.sqrt(1.0 - shared @ shared) * normal / norm(normal)
            yield side, angle_about(first, aim, down), aim


def _within_limits(chain: Chain, angles: Array) -> Array:
    """`angles` moved by whole turns to be well inside the limits and, after that, near zero."""
    nearest = np.remainder(angles + math.pi, math.tau) - math.pi
    options = np.array([nearest + turns * math.tau for turns in (0, -1, 1, -2, 2)])
    merit = np.minimum(chain.room(options), 2.0 * COMFORT) - 1e-6 * np.abs(options)
    return np.array([options[best, joint] for joint, best in enumerate(merit.argmax(axis=0))])
