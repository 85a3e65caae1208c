"""The 3D scene: light, ground, robot and overlays."""

from __future__ import annotations

import logging
import math

import numpy as np
import viser

from feelbert_ros.common.frames import matrix_of
from feelbert_ros.control.telemetry import Telemetry
from feelbert_ros.plants.conditions import Conditions
from feelbert_ros.plants.plant import Truth
from feelbert_ros.robot.anatomy import Anatomy
from feelbert_ros.robot.description import Description
from feelbert_ros.viewer.figure import Figure, placement
from feelbert_ros.viewer.looks import looks_of
from feelbert_ros.viewer.marks import Marks

SKY, FLOOR, RAISED = (24, 28, 36), (62, 70, 87), (46, 53, 68)
CAMERA = (1.5, -3.8, 1.8)  # leg lengths from the ground under the robot
LAG = 0.15  # s by which the camera trails the robot


class Stage:
    """The world slides under the robot. Each page's camera thus follows, and stays its own."""

    def __init__(
        self, server: viser.ViserServer, description: Description, anatomy: Anatomy
    ) -> None:
        self._server, scene = server, server.scene
        size = anatomy.leg_length
        server.initial_camera.position = size * np.array(CAMERA)
        server.initial_camera.look_at = (0.0, 0.0, 0.4 * size)
        server.initial_camera.fov = math.radians(45.0)
        scene.set_background_image(np.full((2, 2, 3), SKY, dtype=np.uint8), format="png")
        self._world = scene.add_frame("/world", show_axes=False)
        self._floor = scene.add_grid(
            "/world/floor",
            width=200.0 * size,
            height=200.0 * size,
            cell_size=0.25,
            cell_color=(88, 98, 119),
            section_size=1.0,
            section_color=(104, 116, 140),
            plane_color=FLOOR,
            plane_opacity=1.0,
            shadow_opacity=0.6,
            fade_distance=24.0 * size,
            fade_strength=2.0,
        )
        self._terrain = Conditions()
        self._raised = scene.add_frame("/world/terrain", show_axes=False)
        looks = looks_of(description, anatomy)
        for filename, problem in list(looks.problems.items())[:1]:
            count = len(looks.problems)
            logging.warning(f"Primitives stand in for {count} of the meshes: {filename} {problem}.")
        self._figure = Figure(scene, "/world/robot", description, anatomy, looks)
        self.marks = Marks(scene, "/world/overlays")
        self._centre, self._time = np.zeros(3), 0.0
        standing = anatomy.stand_angles
        self._figure.draw(np.array([0.0, 0.0, anatomy.stand_height, 0.0, 0.0, 0.0]), standing)

    def restart(self, terrain: Conditions) -> None:
        scene = self._server.scene
        self._raised.remove()
        self._terrain, self._raised = terrain, scene.add_frame("/world/terrain", show_axes=False)
        for index, (centre, half, pitch) in enumerate(terrain.boxes()):
            placed = placement(matrix_of(np.array([*centre, 0.0, pitch, 0.0])))
            scene.add_box(f"/world/terrain/{index}", RAISED, 2.0 * half, **placed)
        self.marks.forget()
        self._centre, self._time = np.zeros(3), 0.0

    def draw(self, time: float, truth: Truth, telemetry: Telemetry | None) -> None:
        x, y = truth.pose[:2].tolist()
        under = np.array([x, y, self._terrain.height_at(x, y)])
        self._centre += (under - self._centre) * -math.expm1(-abs(time - self._time) / LAG)
        self._time = time
        with self._server.atomic():
            self._world.position = -self._centre
            self._floor.position = (round(x), round(y), 0.0)  # by whole squares, so without an end
            self._figure.draw(truth.pose, truth.joint_positions)
            if telemetry is None:
                self.marks.hide()
            else:
                self.marks.draw(telemetry, truth.pose)
