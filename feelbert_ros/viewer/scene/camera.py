"""Where each page looks from. The world moves under the cameras, so a user's own orbit stays."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
import viser

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.geometry import rotation_from_rpy
from feelbert_ros.plants.plant import Truth

HEIGHT_FIELD, WIDTH_FIELD = math.radians(45.0), math.radians(48.0)  # the least that a page shows
LAG, TURN_LAG, LEAD_LAG = 0.15, 0.8, 1.0  # s by which the camera trails the robot
LEAD, FARTHEST_LEAD = 1.0, 1.2  # s of its motion by which it looks ahead, and leg lengths


@dataclass(frozen=True)
class Shot:
    """From the point that is in focus, in units of the subject's size."""

    position: tuple[float, float, float]
    look_at: tuple[float, float, float]


CHASE = Shot((-3.4, -3.7, 3.3), (1.1, 0.0, 0.6))  # of a robot that faces along x
OVERVIEW = Shot((-0.4, -1.5, 2.0), (0.0, 0.0, 0.15))  # of a circle


class Cameras:
    def __init__(self, server: viser.ViserServer, size: float) -> None:
        self._server = server
        self._shown: dict[int, tuple[Shot, float]] = {}
        server.initial_camera.position = size * np.array(CHASE.position)
        server.initial_camera.look_at = size * np.array(CHASE.look_at)
        server.initial_camera.fov = HEIGHT_FIELD
        server.initial_camera.near = 0.2 * size

    def show(self, shot: Shot, size: float) -> None:
        """A page's camera is moved once for each new shot, and widened for a narrow window."""
        for key, client in self._server.get_clients().items():
            camera = client.camera
            if self._shown.get(key) != (shot, size):
                self._shown[key] = shot, size
                camera.position = size * np.array(shot.position)
                camera.look_at = size * np.array(shot.look_at)
            aspect = camera.image_width / max(camera.image_height, 1)
            tall = 2.0 * math.atan2(math.tan(0.5 * WIDTH_FIELD), max(aspect, 0.2))
            camera.fov = max(HEIGHT_FIELD, tall)

    def again(self) -> None:
        self._shown.clear()


class Focus:
    """A place on the ground and a heading, which follow the robot smoothly."""

    def __init__(self, size: float) -> None:
        self._size, self._time = size, 0.0
        self._under, self._lead, self._yaw = np.zeros(3), np.zeros(3), 0.0

    def follow(self, time: float, truth: Truth, ground: float) -> tuple[Array, float]:
        elapsed, self._time = abs(time - self._time), time
        near, turned, led = (-math.expm1(-elapsed / lag) for lag in (LAG, TURN_LAG, LEAD_LAG))
        self._under += near * (np.array([*truth.pose[:2], ground]) - self._under)
        rotation, lead = rotation_from_rpy(truth.pose[3:]), np.zeros(3)
        if not truth.fallen:
            self._yaw += turned * math.remainder(truth.pose[5] - self._yaw, math.tau)
            forward, left, _ = truth.twist[:3].tolist()
            lead[:2] = LEAD * rotation[:2, :2] @ (min(forward, 0.0), left)  # `CHASE` looks forward
            lead /= max(1.0, float(np.linalg.norm(lead)) / (FARTHEST_LEAD * self._size))
        self._lead += led * (lead - self._lead)
        return self._under + self._lead, self._yaw
