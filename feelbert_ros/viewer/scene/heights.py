"""The controller's height map as a dot for each cell, and the footholds that it has chosen."""

from __future__ import annotations

import numpy as np
import viser

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.frames import matrix_of
from feelbert_ros.control.seeing import EDGE, HOLE, SAFE, Seen
from feelbert_ros.viewer.scene.figure import place

KINDS = {
    SAFE: ("safe ground", (70, 205, 150)),
    EDGE: ("edge", (255, 190, 50)),
    HOLE: ("hole", (255, 70, 70)),
}
FOOTHOLD = (255, 60, 230)
LEGEND = dict(KINDS.values()) | {"chosen foothold": FOOTHOLD}
LIFT, BALL = 0.04, 0.06  # leg lengths: so that noise does not bury a dot, and a foothold's radius
DOT = 0.2  # of a cell's side
REACH = 3.5  # leg lengths about the robot. Farther cells are mostly noise, and hide the ground
_PALETTE = np.array([KINDS[kind][1] for kind in range(len(KINDS))], np.uint8)


class Heights:
    def __init__(self, scene: viser.SceneApi, name: str, size: float) -> None:
        self._lift, self._reach = np.array([0.0, 0.0, LIFT * size]), REACH * size
        self._root = scene.add_frame(name, show_axes=False, visible=False)
        self._cells = scene.add_point_cloud(
            f"{name}/cells",
            np.zeros((0, 3)),
            _PALETTE[:0],
            point_shape="rounded",
            point_shading="flat",
            precision="float32",
        )
        self._footholds = [
            scene.add_icosphere(
                f"{name}/foothold/{leg}", BALL * size, FOOTHOLD, subdivisions=2, cast_shadow=False
            )
            for leg in range(4)
        ]

    def hide(self) -> None:
        self._root.visible = False

    def draw(self, seen: Seen, odometry: Array, pose: Array) -> None:
        """Carried from the drifting `odom`, in which the root link is at `odometry`, to `pose`."""
        self._root.visible = True
        place(self._root, matrix_of(pose) @ np.linalg.inv(matrix_of(odometry)))
        near = np.linalg.norm(seen.places[:, :2] - odometry[:2], axis=1) < self._reach
        self._cells.points = (seen.places[near] + self._lift).astype(np.float32)
        self._cells.colors, self._cells.point_size = _PALETTE[seen.kinds[near]], DOT * seen.cell
        for index, ball in enumerate(self._footholds):
            ball.visible = index < len(seen.footholds)
            if ball.visible:
                ball.position = seen.footholds[index] + self._lift
