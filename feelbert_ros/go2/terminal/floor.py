"""The floor as the lidar sees it, which shows whether the URDF has the lidar's pose right."""

from __future__ import annotations

import math
from collections import deque

import numpy as np

from feelbert_ros.clouds.message import Cloud
from feelbert_ros.common.arrays import Array
from feelbert_ros.common.geometry import moved

NEAREST, FARTHEST = 0.25, 2.0  # m from the lidar
THICKNESS = 0.03  # m, on either side of a plane
TRIES, LEAST_POINTS = 40, 100
LEVEL = 3.0  # degrees


class Floor:
    """The plane that has the most of the last clouds' points, by RANSAC."""

    def __init__(self, mount: Array) -> None:
        self._mount, self._chance = mount, np.random.default_rng(0)
        self._clouds: deque[Array] = deque(maxlen=5)

    def put(self, cloud: Cloud) -> None:
        if cloud.size:
            points = cloud.points(np.arange(cloud.size))
            reach = np.linalg.norm(points, axis=1)
            self._clouds.append(moved(self._mount, points[(reach > NEAREST) & (reach < FARTHEST)]))

    def words(self, up: Array) -> str:
        """`up` is by the IMU, in the root link's frame."""
        points = np.concatenate([np.empty((0, 3)), *self._clouds])
        if len(points) < LEAST_POINTS:
            return "no floor in sight"
        first, second, third = points[self._chance.integers(len(points), size=(3, TRIES))]
        normals = np.cross(second - first, third - first)
        gaps = np.abs(points @ normals.T - (first * normals).sum(axis=1))
        near = gaps < THICKNESS * np.linalg.norm(normals, axis=1)
        floor = points[near[:, near.sum(axis=0).argmax()]]
        if len(floor) < LEAST_POINTS:
            return "no floor in sight"
        middle = floor.mean(axis=0)
        normal = np.linalg.eigh(np.cov(floor.T))[1][:, 0]
        tilt = math.degrees(math.acos(min(abs(normal @ up), 1.0)))
        depth = -float(middle @ normal) * math.copysign(1.0, normal @ up)
        found = f"the floor is {depth:.2f} m below the trunk, and {tilt:.0f}° from level"
        doubt = ": if it is level, the URDF has the lidar's pose wrong"
        return found + doubt * (tilt > LEVEL or depth < 0.0)
