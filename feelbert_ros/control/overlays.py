"""The controller's inner state as shapes to draw, for RViz and for the browser alike."""

from __future__ import annotations

import math
from collections import deque
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.control.telemetry import Telemetry
from feelbert_ros.core.feet.swing import arc_motion
from feelbert_ros.core.maths.vectors import Vec3
from feelbert_ros.robot.anatomy import LEG_NAMES

Colour = tuple[float, float, float]  # red, green, blue, from 0 to 1

GREEN: Colour = (0.17, 0.7, 0.17)
RED: Colour = (0.84, 0.15, 0.16)
BLUE: Colour = (0.12, 0.47, 0.9)
ORANGE: Colour = (1.0, 0.5, 0.05)
YELLOW: Colour = (0.95, 0.8, 0.1)
PURPLE: Colour = (0.6, 0.4, 0.8)
CYAN: Colour = (0.1, 0.75, 0.8)
PINK: Colour = (0.95, 0.55, 0.75)

PATH_POINTS = 1000
PATH_SPACING = 0.02  # m
ARC_POINTS = 13
USUAL_DIAGONAL = 0.48  # m between two feet, of the robot for which the sizes below are given


@dataclass(frozen=True, eq=False)
class Shape:
    """Spheres at `points`, or one line through them. With no points it is not to be drawn."""

    name: str  # unique; what comes before a slash names a group
    kind: Literal["spheres", "line"]
    points: Array  # (n, 3) in `odom`
    colour: Colour
    size: float  # m: a sphere's diameter, or the line's width


class Overlays:
    """Remembers the paths. Every call gives the same names in the same order."""

    def __init__(self) -> None:
        self._wanted: deque[Array] = deque(maxlen=PATH_POINTS - 1)
        self._actual: deque[Array] = deque(maxlen=PATH_POINTS - 1)

    def follow(self, telemetry: Telemetry) -> None:
        """Lengthen the paths, without the cost of making shapes."""
        for path, pose in ((self._wanted, telemetry.wanted_pose), (self._actual, telemetry.pose)):
            if not path or math.dist(path[-1], pose[:3]) >= PATH_SPACING:
                path.append(pose[:3].copy())

    def shapes(self, telemetry: Telemetry) -> list[Shape]:
        """Follow `telemetry`, and draw it."""
        self.follow(telemetry)
        down = telemetry.feet[telemetry.contacts > 0.5]
        shapes = [
            _line("support_polygon", _outline(down), BLUE, 0.008),
            _spheres("contacts", down, BLUE, 0.05),
            _spheres("wanted_zmp", telemetry.wanted_zmp, ORANGE, 0.03),
            _spheres("safe_zmp", telemetry.safe_zmp, GREEN, 0.025),
            _spheres("centre_of_mass", telemetry.centre_of_mass, YELLOW, 0.05),
            _line("plumb_line", _plumb_line(telemetry), YELLOW, 0.006),
            _spheres("wheels", telemetry.wheels, PURPLE, 0.03),
            _line(
                "wanted_path", np.array([*self._wanted, telemetry.wanted_pose[:3]]), GREEN, 0.006
            ),
            _line("actual_path", np.array([*self._actual, telemetry.pose[:3]]), RED, 0.006),
        ]
        for index, leg in enumerate(LEG_NAMES):
            corners = telemetry.workspaces[index]
            shapes.append(_line(f"workspaces/{leg}", corners[[0, 1, 2, 3, 0]], PINK, 0.003))
            shapes.append(_line(f"swing_arcs/{leg}", _arc(telemetry, index), CYAN, 0.005))
        scale = math.dist(telemetry.wheels[0], telemetry.wheels[3]) / USUAL_DIAGONAL
        return [replace(shape, size=scale * shape.size) for shape in shapes]


def _spheres(name: str, points: Array, colour: Colour, size: float) -> Shape:
    return Shape(name, "spheres", points.reshape(-1, 3), colour, size)


def _line(name: str, points: Array, colour: Colour, size: float) -> Shape:
    return Shape(name, "line", points if len(points) > 1 else np.zeros((0, 3)), colour, size)


def _plumb_line(telemetry: Telemetry) -> Array:
    """From the ground, through the centre of mass, and out of the trunk that hides it."""
    x, y, z = telemetry.centre_of_mass.tolist()
    ground = float(telemetry.safe_zmp[2])
    return np.array([[x, y, ground], [x, y, z + 0.6 * (z - ground)]])


def _outline(feet: Array) -> Array:
    """The feet in order around their middle, and back to the first."""
    if len(feet) < 3:
        return feet
    offsets = feet - feet.mean(axis=0)
    order = np.argsort(np.arctan2(offsets[:, 1], offsets[:, 0])).tolist()
    return feet[[*order, order[0]]]


def _arc(telemetry: Telemetry, leg: int) -> Array:
    if telemetry.swinging[leg] < 0.5:
        return np.zeros((0, 3))
    start, end = (Vec3(*p[leg].tolist()) for p in (telemetry.swing_starts, telemetry.swing_ends))
    height = float(telemetry.step_height[0])
    etas = np.linspace(0.0, math.tau, ARC_POINTS).tolist()
    return np.array([arc_motion(start, end, height, (eta, 0.0, 0.0))[0] for eta in etas])
