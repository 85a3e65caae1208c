"""The course on the ground, and the paths of its last few runs, laid over it for comparing."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import viser

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.frames import matrix_of
from feelbert_ros.viewer.runs import Run
from feelbert_ros.viewer.scene.figure import place

PLAN = (235, 240, 245)
LINE = 0.025  # leg lengths


class Trails:
    def __init__(self, scene: viser.SceneApi, name: str, size: float) -> None:
        self._scene, self._name, self._width = scene, name, LINE * size
        self._root = scene.add_frame(name, show_axes=False)
        self._drawn: dict[str, tuple[Run, int]] = {}

    def hide(self) -> None:
        self._root.visible = False

    def draw(self, runs: Sequence[Run], ground: float) -> None:
        """All are drawn from where the last began."""
        x, y, *_, yaw = runs[-1].origin.tolist()
        place(self._root, matrix_of(np.array([x, y, ground, 0.0, 0.0, yaw])))
        self._root.visible = True
        self._line("plan", runs[-1], runs[-1].plan, PLAN, 0)
        for index, run in enumerate(runs):
            self._line(str(index), run, np.array(run.path), run.colour, index + 1)

    def _line(
        self, name: str, run: Run, points: Array, colour: tuple[int, int, int], layer: int
    ) -> None:
        if self._drawn.get(name) == (run, len(points)):
            return
        self._drawn[name] = run, len(points)
        points = points.reshape(-1, 2) if len(points) > 1 else np.zeros((2, 2))
        raised = np.column_stack([points, np.full(len(points), (0.5 + 0.3 * layer) * self._width)])
        segments = np.stack([raised[:-1], raised[1:]], axis=1)
        self._scene.add_line_segments(
            f"{self._name}/{name}", segments, colour, thickness=self._width
        )
