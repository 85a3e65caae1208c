"""What to draw of a URDF: its meshes where they can be read, and primitives otherwise."""

from __future__ import annotations

import logging
import warnings
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import trimesh

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.geometry import norm, transform
from feelbert_ros.robot.anatomy import Anatomy
from feelbert_ros.robot.description import Description, Link, Shape
from feelbert_ros.robot.files.meshes import resolve_mesh

STICK = 0.035  # the radius of a link that has no shape, in leg lengths


@dataclass(frozen=True, eq=False)
class Mesh:
    """A file's geometry, in metres: as glTF if it brings its own colours, else as triangles."""

    glb: bytes | None
    vertices: Array
    faces: Any


@dataclass(eq=False)
class Looks:
    """Shapes by the link that carries them: the root link, or one that a leg joint turns."""

    bodies: dict[str, list[Shape]] = field(default_factory=dict)
    meshes: dict[str, Mesh] = field(default_factory=dict)  # by `Shape.filename`
    problems: dict[str, str] = field(default_factory=dict)  # why the other files are not drawn


def looks_of(description: Description, anatomy: Anatomy) -> Looks:
    looks = Looks()
    joints = [description.joints[name] for leg in anatomy.legs for name in leg.joint_names]
    looks.bodies = {name: [] for name in (description.root_link, *(j.child for j in joints))}
    poses = description.link_poses()
    dressed = any(link.visuals for link in description.links.values())
    for link in description.links.values():
        chain = [description.root_link, *(j.child for j in description.joints_to(link.name))]
        carrier = next(name for name in reversed(chain) if name in looks.bodies)
        offset = np.linalg.inv(poses[carrier]) @ poses[link.name]
        shapes = _drawable(link, description.folder, looks, dressed)
        looks.bodies[carrier] += [replace(shape, origin=offset @ shape.origin) for shape in shapes]
    _add_skeleton(looks, description, anatomy)
    return looks


def _drawable(link: Link, folder: Path | None, looks: Looks, dressed: bool) -> list[Shape]:
    """The link's visuals. Collision primitives stand in for a lost one, or if the URDF has none."""
    shapes = [s for s in link.visuals if s.kind != "mesh" or _load(s.filename or "", folder, looks)]
    if len(shapes) < len(link.visuals) or not dressed:
        shapes += [shape for shape in link.collisions if shape.kind != "mesh"]
    return shapes


def _load(filename: str, folder: Path | None, looks: Looks) -> bool:
    if filename not in looks.meshes and filename not in looks.problems:
        path = resolve_mesh(filename, folder)
        try:
            if path is None:
                looks.problems[filename] = "was not found"
            else:
                looks.meshes[filename] = _read(path)
        except Exception as error:  # each format's reader has errors of its own
            looks.problems[filename] = f"cannot be read ({error})"
    return filename in looks.meshes


def _read(path: Path) -> Mesh:
    """Writing glTF afresh also drops the compression for which a page would fetch a decoder."""
    logging.getLogger("trimesh").setLevel(logging.ERROR)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        scene: Any = trimesh.load(path, force="scene")
        if path.suffix.lower() == ".dae" and scene.units is not None:
            scene = scene.convert_units("meters")
        parts = [part for part in scene.dump() if isinstance(part, trimesh.Trimesh)]
        if not any(len(part.faces) for part in parts):
            raise ValueError("it has no triangles")
        coloured = any(part.visual is not None and part.visual.defined for part in parts)
        glb = bytes(scene.export(file_type="glb", include_normals=True)) if coloured else None
    vertices, faces = trimesh.util.append_faces(
        [part.vertices for part in parts], [part.faces for part in parts]
    )
    return Mesh(glb, vertices.astype(float), faces)


def _add_skeleton(looks: Looks, description: Description, anatomy: Anatomy) -> None:
    """Sticks from joint to joint, for the bodies that would otherwise not be seen."""
    unseen = {name for name, shapes in looks.bodies.items() if not shapes}
    radius = STICK * anatomy.leg_length
    for leg in anatomy.legs:
        poses = description.link_poses(dict(zip(leg.joint_names, leg.stand_angles, strict=True)))
        links = [description.root_link, *(description.joints[j].child for j in leg.joint_names)]
        points = [anatomy.whole.centre, *leg.pivots, leg.foot]
        for link, start, end in zip(links, points, points[1:], strict=False):
            if link in unseen:
                ends = (np.array([start, end]) - poses[link][:3, 3]) @ poses[link][:3, :3]
                looks.bodies[link].append(_stick(ends[0], ends[1], radius))


def _stick(start: Array, end: Array, radius: float) -> Shape:
    length = norm(end - start)
    along, first, second = np.linalg.svd([end - start])[2]
    turn = np.column_stack([first, second * np.linalg.det([first, second, along]), along])
    return Shape("capsule", transform(turn, 0.5 * (start + end)), (radius, length))
