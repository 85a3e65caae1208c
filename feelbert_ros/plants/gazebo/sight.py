"""The sensor that a robot in Gazebo sees the ground with: where it is, and a real one's flaws.

Gazebo renders exact ranges, of the legs too. The flaws of MuJoCo's sensors are added here.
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
from feelbert_ros.plants.eyes import eye
from feelbert_ros.plants.gazebo import sdf
from feelbert_ros.plants.gazebo.model import EVERYTHING, OWN_TRUNK, Model
from feelbert_ros.robot.anatomy import Anatomy

SOURCE = "/feelbert/_sight/points"  # in Gazebo
PIXELS = (160, 90)
NOISE = {"camera": (0.001, 0.006), "lidar": (0.012, 0.0)}  # m along a ray, and more of it per m²


@dataclass(frozen=True)
class SightedScene(Scene):
    sight: str = "none"  # or one of `eye.EYES`


class Sight:
    """`pose` is where the sensor is meant to be, in the root link's frame. It is a little misaimed.

    A camera looks along x, and a lidar about z.
    """

    def __init__(
        self, kind: str, model: Model, anatomy: Anatomy, chance: np.random.Generator
    ) -> None:
        self._kind, self._chance, self._scale = kind, chance, anatomy.leg_length / eye.GO2_LEG
        self._delay = chance.uniform(*eye.DELAYS)
        self._early = chance.normal(0.0, eye.STAMP_ERROR)
        self._on_the_way: deque[tuple[Array, float]] = deque()
        hips = 0.5 * (anatomy.legs[0].pivots[1] + anatomy.legs[1].pivots[1])
        place = hips + self._scale * np.array(eye.MOUNTS[kind])
        pitch = eye.PITCH if kind == "camera" else math.pi - eye.LIDAR_TILT
        self.pose = matrix_of(np.array([*place, 0.0, pitch, 0.0]))

        nearest, farthest = (self._scale * limit for limit in eye.RANGES[kind])
        sensor = (_camera if kind == "camera" else _lidar)(nearest, farthest)
        sdf.add(sensor, f"{kind}/visibility_mask", EVERYTHING - OWN_TRUNK)
        sdf.add(sensor, "update_rate", eye.RATE)
        sdf.add(sensor, "topic", SOURCE.removesuffix("/points"))
        body, placed = model.place_of(anatomy.root_link)
        misaim = matrix_of(np.array([0.0, 0.0, 0.0, *chance.normal(0.0, eye.MISAIM, 3)]))
        sdf.add_pose(sensor, placed @ self.pose @ misaim)
        body.append(sensor)

    def put(self, rendered: Array, time: float) -> None:
        """Gazebo's (n, 3) points of that time, in the sensor's frame."""
        chance, (noise, more) = self._chance, NOISE[self._kind]
        if self._kind == "lidar":
            rendered = rendered[chance.choice(len(rendered), eye.BEAMS, replace=False)]
        found = np.isfinite(rendered).all(axis=1) & (chance.random(len(rendered)) > eye.MISSING)
        points = rendered[found]
        away = np.linalg.norm(points, axis=1) / self._scale
        stretch = chance.normal(1.0, noise / away + more * away)
        stretch *= np.minimum(chance.random(len(points)) / eye.DUST, 1.0)
        self._on_the_way.append((points * stretch[:, None], time))

    def take(self, now: float) -> tuple[Array, float] | None:
        """The points that have arrived by now, if any have, and the age that they claim."""
        if not self._on_the_way or now < self._on_the_way[0][1] + self._delay:
            return None
        points, time = self._on_the_way.popleft()
        return points, now - time + self._early


def _camera(nearest: float, farthest: float) -> Element:
    sensor = Element("sensor", name="sight", type="depth_camera")
    values = {
        "horizontal_fov": eye.FIELD[0],
        "image/width": PIXELS[0],
        "image/height": PIXELS[1],
        "clip/near": nearest,
        "clip/far": farthest,
    }
    for path, value in values.items():
        sdf.add(sensor, f"camera/{path}", value)
    return sensor


def _lidar(nearest: float, farthest: float) -> Element:
    """Half a sphere of beams, a degree apart. Each cloud has a few, as an L1's do not repeat."""
    sensor = Element("sensor", name="sight", type="gpu_lidar")
    spans = {"horizontal": (360, -180.0, 179.0), "vertical": (90, 0.0, 89.0)}
    for axis, (samples, first, last) in spans.items():
        sdf.add(sensor, f"lidar/scan/{axis}/samples", samples)
        sdf.add(sensor, f"lidar/scan/{axis}/min_angle", math.radians(first))
        sdf.add(sensor, f"lidar/scan/{axis}/max_angle", math.radians(last))
    sdf.add(sensor, "lidar/range/min", nearest)
    sdf.add(sensor, "lidar/range/max", farthest)
    return sensor
