"""Angles of a joint that can be checked by eye or with a set square, and how to say them."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.geometry import across, angle_about, cross, rotation_about
from feelbert_ros.robot.anatomy import Leg

HIP, THIGH, KNEE = range(3)
GRIDS = (90, 45, 15, 5, 1)  # degrees, the easiest first
SPAN = (0.2, 0.8)  # rad between two marks. More could fold a knee that its thigh carries along
WAYS = {
    "down": (0, 0, -1),
    "up": (0, 0, 1),
    "forward": (1, 0, 0),
    "back": (-1, 0, 0),
    "left": (0, 1, 0),
    "right": (0, -1, 0),
}


@dataclass(frozen=True, eq=False)
class Marks:
    """What is seen is the angle of a link about `axis`, from `reference`."""

    joint: int
    axis: Array
    reference: Array
    seen_at_zero: float
    first: float  # the joint's angles
    second: float

    def look(self, angle: float) -> str:
        """What the leg looks like, at that angle of the joint."""
        seen = math.remainder(self.seen_at_zero + angle, math.tau)
        if self.joint == KNEE:
            return f"thigh and shank make an angle of {_degrees(math.pi - abs(seen))}"
        square = 0.5 * math.pi * round(seen / (0.5 * math.pi) - math.copysign(1e-6, seen))
        aside = self._way(square + math.copysign(0.5 * math.pi, seen - square))
        off = _degrees(abs(seen - square))
        main = self._way(square)
        plain = {"0°": f"straight {main}", "45°": f"halfway between {main} and {aside}"}
        where = plain.get(off, f"{main}, and {off} {aside}")
        return f"the {'leg' if self.joint == HIP else 'thigh'} points {where}"

    def effect(self, angle: float) -> str:
        """Of turning the joint on from there."""
        seen = math.remainder(self.seen_at_zero + angle, math.tau)
        if self.joint == KNEE:
            return "bend the knee" if seen > 0.0 else "straighten the knee"
        return (
            f"move the {'foot' if self.joint == HIP else 'knee'} {self._way(seen + 0.5 * math.pi)}"
        )

    def _way(self, seen: float) -> str:
        return _way_of(rotation_about(self.axis, seen) @ self.reference)


def marks_of(leg: Leg) -> list[Marks]:
    """For each joint. A thigh and a shank are the lines from axis to axis, and on to the foot."""
    thigh, shank = leg.pivots[2] - leg.pivots[1], leg.foot - leg.pivots[2]
    plane = cross(leg.axes[1], leg.axes[0])
    hip = _marks(leg, HIP, leg.axes[0], plane * np.sign(plane @ (thigh + shank)), None)
    turned = rotation_about(leg.axes[0], hip.first - leg.stand_angles[0])
    return [
        hip,
        _marks(leg, THIGH, turned @ leg.axes[1], turned @ thigh, None),
        _marks(leg, KNEE, leg.axes[2], shank, thigh),
    ]


def _marks(leg: Leg, joint: int, axis: Array, link: Array, reference: Array | None) -> Marks:
    if reference is None:
        reference = np.array(WAYS[_way_of(across(link, axis))], dtype=float)
    reference, standing = across(reference, axis), float(leg.stand_angles[joint])
    zero = angle_about(axis, reference, across(link, axis)) - standing
    low, high = float(leg.working_lower[joint]), float(leg.working_upper[joint])
    grids = []
    for step in map(math.radians, GRIDS):
        counts = range(math.ceil((low + zero) / step), math.floor((high + zero) / step) + 1)
        grids.append([count * step - zero for count in counts])
    first = min(next(filter(None, grids), [standing]), key=lambda angle: abs(angle - standing))
    apart = ([a for a in grid if SPAN[0] < abs(a - first) < SPAN[1]] for grid in grids)
    others = next(filter(None, apart), [low, high])
    outwards = cross(axis, link)[1] * leg.foot[1] if joint == HIP else standing - first
    second = max(others, key=lambda a: ((a - first) * outwards > 0.0, abs(a - first)))
    return Marks(joint, axis, reference, zero, first, second)


def _way_of(direction: Array) -> str:
    return max(WAYS, key=lambda name: float(direction @ WAYS[name]))


def _degrees(angle: float) -> str:
    return f"{round(math.degrees(angle), 1):g}°"
