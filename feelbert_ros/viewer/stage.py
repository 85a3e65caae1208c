"""The 3D scene: light, ground, robot and overlays."""

from __future__ import annotations

import logging

import numpy as np
import viser

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.frames import matrix_of
from feelbert_ros.control.telemetry import Telemetry
from feelbert_ros.plants.conditions import Conditions
from feelbert_ros.plants.plant import Truth
from feelbert_ros.robot.anatomy import Anatomy
from feelbert_ros.robot.description import Description
from feelbert_ros.viewer.scene.camera import Focus
from feelbert_ros.viewer.scene.figure import Figure, place
from feelbert_ros.viewer.scene.heights import Heights
from feelbert_ros.viewer.scene.looks import looks_of
from feelbert_ros.viewer.scene.marks import Marks
from feelbert_ros.viewer.scene.relief import add_relief
from feelbert_ros.viewer.scene.trails import Trails

SKY, FLOOR = (24, 28, 36), (62, 70, 87)


class Stage:
    """The world slides and turns, so that what is in focus stays at the scene's origin."""

    def __init__(
        self, server: viser.ViserServer, description: Description, anatomy: Anatomy
    ) -> None:
        self._server, scene = server, server.scene
        self._size = size = anatomy.leg_length
        scene.set_background_image(np.full((2, 2, 3), SKY, dtype=np.uint8), format="png")
        scene.add_light_ambient("/light", intensity=0.9)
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
            fade_distance=40.0 * size,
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
        self.heights = Heights(scene, "/world/map", size)
        self.trails = Trails(scene, "/world/course", size)
        self._focus = Focus(size)
        standing = anatomy.stand_angles
        self._figure.draw(np.array([0.0, 0.0, anatomy.stand_height, 0.0, 0.0, 0.0]), standing)

    def restart(self, terrain: Conditions) -> None:
        scene = self._server.scene
        self._raised.remove()
        self._terrain, self._raised = terrain, scene.add_frame("/world/terrain", show_axes=False)
        add_relief(scene, "/world/terrain", terrain, self._size)
        self.marks.forget()
        self._focus = Focus(self._size)

    def ground_under(self, pose: Array) -> float:
        return self._terrain.height_at(pose[0], pose[1])

    def draw(
        self,
        time: float,
        truth: Truth,
        telemetry: Telemetry | None,
        fixed: tuple[Array, float] | None = None,
    ) -> None:
        """The focus follows the robot, unless a place and a heading are `fixed`."""
        followed = self._focus.follow(time, truth, self.ground_under(truth.pose))
        (x, y, z), yaw = fixed or followed
        view: Array = np.linalg.inv(matrix_of(np.array([x, y, z, 0.0, 0.0, yaw]))).astype(float)
        with self._server.atomic():
            place(self._world, view)
            self._floor.position = (round(x), round(y), 0.0)  # by whole squares, so without an end
            self._figure.draw(truth.pose, truth.joint_positions)
            if telemetry is None:
                self.marks.hide()
            else:
                self.marks.draw(telemetry, truth.pose)
