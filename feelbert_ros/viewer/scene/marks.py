"""The overlays in the scene, on the robot as it truly stands."""

from __future__ import annotations

from dataclasses import fields, replace
from typing import Any

import numpy as np
import viser

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.frames import matrix_of
from feelbert_ros.common.geometry import moved
from feelbert_ros.control.overlays import Overlays, Shape
from feelbert_ros.control.telemetry import Telemetry
from feelbert_ros.core.maths.rotations import to_euler
from feelbert_ros.viewer.scene.figure import place, rgb

LIFT = np.array([0.0, 0.0, 0.003])  # m, so that a line on the ground is not half inside it


def carried(telemetry: Telemetry, pose: Array) -> Telemetry:
    """`telemetry`, moved rigidly from the drifting `odom` so that the root link is at `pose`."""
    shift = matrix_of(pose) @ np.linalg.inv(matrix_of(telemetry.pose))
    points = {
        item.name: moved(shift, getattr(telemetry, item.name))
        for item in fields(telemetry)
        if item.metadata["shape"][-1] == 3
    }
    wanted = shift @ matrix_of(telemetry.wanted_pose)
    wanted_pose = np.array([*wanted[:3, 3], *to_euler(wanted[:3, :3].tolist())])
    return replace(telemetry, pose=pose, wanted_pose=wanted_pose, **points)


class Marks:
    """Draws what `Overlays` computes. A node is made when its shape first has points."""

    def __init__(self, scene: viser.SceneApi, name: str) -> None:
        self._scene, self._name = scene, name
        self._root = scene.add_frame(name, show_axes=False)
        self._overlays = Overlays()
        self._nodes: dict[str, Any] = {}
        self.colours: dict[str, tuple[int, int, int]] = {}  # of each group
        self.with_paths = True

    def forget(self) -> None:
        self._overlays = Overlays()

    def follow(self, telemetry: Telemetry, pose: Array) -> None:
        """Lengthen the paths, and draw nothing."""
        self._overlays.follow(carried(telemetry, pose))

    def hide(self) -> None:
        self._root.visible = False

    def draw(self, telemetry: Telemetry, pose: Array) -> None:
        unused, heading = dict(self._nodes), matrix_of(pose * (1, 1, 1, 0, 0, 1))
        for shape in self._overlays.shapes(carried(telemetry, pose)):
            if shape.name.endswith("_path") and not self.with_paths:
                continue
            self.colours[shape.name.partition("/")[0]] = rgb(shape.colour)
            names = self._line(shape, heading) if shape.kind == "line" else self._spheres(shape)
            for name in names:
                self._nodes[name].visible = True
                unused.pop(name, None)
        for node in unused.values():
            node.visible = False
        self._root.visible = True

    def _line(self, shape: Shape, heading: Array) -> list[str]:
        """A page takes up new points a frame later than new poses.

        A line is therefore given in the frame in which it changes least.
        """
        if not len(shape.points):
            return []
        name = f"{self._name}/{shape.name}"
        frame = heading if shape.name.startswith("workspaces") else np.eye(4)
        points = (shape.points + LIFT - frame[:3, 3]) @ frame[:3, :3]
        segments = np.stack([points[:-1], points[1:]], axis=1).astype(np.float32)
        if name in self._nodes:
            self._nodes[name].points = segments
        else:
            self._nodes[name] = self._scene.add_line_segments(
                name, segments, rgb(shape.colour), thickness=shape.size
            )
        place(self._nodes[name], frame)
        return [name]

    def _spheres(self, shape: Shape) -> list[str]:
        names = [f"{self._name}/{shape.name}/{index}" for index in range(len(shape.points))]
        for name, point in zip(names, shape.points, strict=True):
            if name not in self._nodes:
                self._nodes[name] = self._scene.add_icosphere(
                    name, 0.5 * shape.size, rgb(shape.colour), subdivisions=2, cast_shadow=False
                )
            self._nodes[name].position = point
        return names
