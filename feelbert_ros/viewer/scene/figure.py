"""The robot in the scene."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import viser

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.frames import matrix_of, quaternion_of_matrix
from feelbert_ros.robot.anatomy import Anatomy
from feelbert_ros.robot.description import Description, Shape
from feelbert_ros.viewer.scene.looks import Looks

UNPAINTED = (0.7, 0.72, 0.76)


class Figure:
    """A frame for each moving body, with its shapes fixed in it."""

    def __init__(
        self,
        scene: viser.SceneApi,
        name: str,
        description: Description,
        anatomy: Anatomy,
        looks: Looks,
    ) -> None:
        self._description = description
        self._joints = [joint for leg in anatomy.legs for joint in leg.joint_names]
        self._frames = {}
        for index, (link, shapes) in enumerate(looks.bodies.items()):
            body = f"{name}/{index}"  # a link's name may hold a slash
            self._frames[link] = scene.add_frame(body, show_axes=False)
            for number, shape in enumerate(shapes):
                _add_shape(scene, f"{body}/{number}", shape, looks)

    def draw(self, pose: Array, angles: Array) -> None:
        root = matrix_of(pose)
        poses = self._description.link_poses(dict(zip(self._joints, angles.tolist(), strict=True)))
        for link, frame in self._frames.items():
            place(frame, root @ poses[link])


def place(node: viser.SceneNodeHandle, pose: Array) -> None:
    placed = placement(pose)
    node.wxyz, node.position = placed["wxyz"], placed["position"]


def placement(pose: Array) -> dict[str, Any]:
    """A 4×4 pose as viser's arguments."""
    x, y, z, w = quaternion_of_matrix(pose)
    return {"wxyz": (w, x, y, z), "position": pose[:3, 3]}


def rgb(colour: Sequence[float]) -> tuple[int, int, int]:
    red, green, blue = (round(255.0 * min(max(part, 0.0), 1.0)) for part in colour[:3])
    return (red, green, blue)


def _add_shape(scene: viser.SceneApi, name: str, shape: Shape, looks: Looks) -> None:
    colour, placed = rgb(shape.colour or UNPAINTED), placement(shape.origin)
    if shape.kind == "box":
        scene.add_box(name, colour, np.array(shape.size), **placed)
    elif shape.kind == "sphere":
        scene.add_icosphere(name, shape.size[0], colour, **placed)
    elif shape.kind == "mesh":
        mesh, (x, y, z) = looks.meshes[shape.filename or ""], shape.scale
        placed["scale"] = (x, y, z)
        if mesh.glb is not None:
            scene.add_glb(name, mesh.glb, **placed)
        else:
            scene.add_mesh_simple(
                name, mesh.vertices, mesh.faces, color=colour, flat_shading=True, **placed
            )
    else:
        radius, length = shape.size
        scene.add_cylinder(name, radius, length, colour, **placed)
        for end in (-0.5, 0.5) if shape.kind == "capsule" else ():
            scene.add_icosphere(f"{name}/{end}", radius, colour, position=(0.0, 0.0, end * length))
