"""The sensor that a robot in Gazebo sees the ground with: where it is, and a real one's flaws.

Gazebo renders exact ranges, of the legs too. Noise, dropouts and delay are added here.
"""

from __future__ import annotations

import math
from collections import deque
from dataclasses import dataclass
from xml.etree.ElementTree import Element

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.frames import matrix_of
from feelbert_ros.plants.conditions import Scene
from feelbert_ros.plants.gazebo import sdf
from feelbert_ros.plants.gazebo.model import EVERYTHING, OWN_TRUNK, Model
from feelbert_ros.robot.anatomy import Anatomy
from feelbert_ros.robot.description import Description
from feelbert_ros.robot.outline import outline

SOURCE = "/feelbert/_sight/points"  # in Gazebo
RATE = 15.0  # Hz
GO2S_LEG = 0.426  # m. Lengths below are for that, and in proportion for another robot
LIDAR_LINK, LIDAR_PITCH = "radar", 2.8782  # as in Unitree's URDF: its axis is down, and 15° ahead
CAMERA_PITCH = 0.7  # rad


@dataclass(frozen=True)
class SightedScene(Scene):
    sight: str = "none"  # or camera, or lidar


@dataclass(frozen=True)
class Flaws:
    points: int  # that it measures of each rendering, at random
    nearest: float  # m
    farthest: float
    noise: float  # m, along each ray: its standard deviation
    stereo_noise: float  # more of it, at 1 m, which grows with the square of the range
    dropped: float  # the share of the points that are lost
    lost: float  # the share of the clouds
    delays: tuple[float, float]  # s


# Like a RealSense D435 whose picture has been decimated, and like Unitree's L1.
FLAWS = {
    "camera": Flaws(160 * 90, 0.15, 4.0, 0.002, 0.005, 0.05, 0.03, (0.04, 0.08)),
    "lidar": Flaws(1440, 0.05, 20.0, 0.01, 0.0, 0.05, 0.03, (0.04, 0.08)),
}


class Sight:
    """`pose` is the sensor's in the root link's frame. A camera looks along x, a lidar about z."""

    def __init__(
        self,
        kind: str,
        model: Model,
        description: Description,
        anatomy: Anatomy,
        chance: np.random.Generator,
    ) -> None:
        self._flaws, self._chance = FLAWS[kind], chance
        self._scale = anatomy.leg_length / GO2S_LEG
        self._on_the_way: deque[tuple[float, float, Array]] = deque()
        self.pose = _pose_of(kind, description, anatomy)
        sensor = _camera() if kind == "camera" else _lidar()
        near, far = ("camera/clip/near", "camera/clip/far")
        if kind == "lidar":
            near, far = ("lidar/range/min", "lidar/range/max")
        sdf.add(sensor, near, self._flaws.nearest * self._scale)
        sdf.add(sensor, far, self._flaws.farthest * self._scale)
        sdf.add(sensor, f"{kind}/visibility_mask", EVERYTHING - OWN_TRUNK)
        sdf.add(sensor, "update_rate", RATE)
        sdf.add(sensor, "topic", SOURCE.removesuffix("/points"))
        body, placed = model.place_of(description.root_link)
        sdf.add_pose(sensor, placed @ self.pose)
        body.append(sensor)

    def put(self, rendered: Array, time: float) -> None:
        """Gazebo's (n, 3) points of that time, in the sensor's frame."""
        flaws, chance = self._flaws, self._chance
        if chance.random() < flaws.lost:
            return
        count = round(min(flaws.points, len(rendered)) * (1.0 - flaws.dropped))
        points = rendered[np.sort(chance.choice(len(rendered), count, replace=False))]
        points = points[np.isfinite(points).all(axis=1)]
        ranges = np.linalg.norm(points, axis=1) / self._scale
        spread = (flaws.noise + flaws.stereo_noise * ranges**2) / ranges
        points = points * chance.normal(1.0, spread)[:, None]
        self._on_the_way.append((time + chance.uniform(*flaws.delays), time, points))

    def take(self, now: float) -> tuple[Array, float] | None:
        """The points that have arrived by now, if any have, and the time that they are of."""
        if not self._on_the_way or self._on_the_way[0][0] > now:
            return None
        _, time, points = self._on_the_way.popleft()
        return points, time


def _pose_of(kind: str, description: Description, anatomy: Anatomy) -> Array:
    """A camera is on the trunk's foremost point, and a lidar under its chin."""
    poses, trunk = description.link_poses(), description.rigid_with(description.root_link)
    if kind == "lidar" and LIDAR_LINK in trunk:
        return poses[LIDAR_LINK]
    parts = [outline(description.links[n].shapes, poses[n], description.folder) for n in trunk]
    hips = [leg.pivots[1] for leg in anatomy.legs]
    nose, (_, y, z), length = (
        np.concatenate([*parts, hips])[:, 0].max(),
        anatomy.hips,
        anatomy.leg_length,
    )
    if kind == "camera":
        return matrix_of(np.array([nose, y, z + 0.1 * length, 0.0, CAMERA_PITCH, 0.0]))
    return matrix_of(np.array([nose, y, z - 0.11 * length, 0.0, LIDAR_PITCH, 0.0]))


def _camera() -> Element:
    sensor = Element("sensor", name="sight", type="depth_camera")
    values = {"horizontal_fov": math.radians(87.0), "image/width": 160, "image/height": 90}
    for path, value in values.items():
        sdf.add(sensor, f"camera/{path}", value)
    return sensor


def _lidar() -> Element:
    """A hemisphere, a degree apart. The L1's pattern does not repeat, so each cloud has a few."""
    sensor = Element("sensor", name="sight", type="gpu_lidar")
    spans = {"horizontal": (360, -180.0, 179.0), "vertical": (90, 0.0, 89.0)}
    for axis, (samples, first, last) in spans.items():
        sdf.add(sensor, f"lidar/scan/{axis}/samples", samples)
        sdf.add(sensor, f"lidar/scan/{axis}/min_angle", math.radians(first))
        sdf.add(sensor, f"lidar/scan/{axis}/max_angle", math.radians(last))
    return sensor
