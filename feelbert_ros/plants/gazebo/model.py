"""A robot as a Gazebo model: the trunk and three links a leg, made from what was understood of it.

Its links and joints have names of our own. A joint's zero is the angle that it starts at.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from xml.etree.ElementTree import Element

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.geometry import transform
from feelbert_ros.common.text import listed
from feelbert_ros.plants.gazebo import sdf
from feelbert_ros.plants.gazebo.sdf import add
from feelbert_ros.plants.solids import poses_of, solid_shapes
from feelbert_ros.robot.anatomy import LEG_NAMES, Anatomy, Mass
from feelbert_ros.robot.description import Description, Shape
from feelbert_ros.robot.dissection.masses import body_links, lumped, placed
from feelbert_ros.robot.files.meshes import resolve_mesh
from feelbert_ros.robot.outline import outline

MODEL, TRUNK = "feelbert", "trunk"
LIMBS = [f"{leg}_{part}" for leg in LEG_NAMES for part in ("hip", "thigh", "shank")]
JOINTS = [f"{limb}_joint" for limb in LIMBS]

OWN_TRUNK, OWN_LEGS = 1, 2  # the visibility flags of the robot's shapes, for sensors to leave out
EVERYTHING = 0x0FFF_FFFF
GREY = (0.6, 0.62, 0.66, 1.0)
LEAST_MASS = 1e-4  # of the whole, for a link that the URDF gives none
NO_LIMIT = 1e16
_PLAIN_MESHES, _PAINTED_MESHES = (".stl",), (".dae", ".obj", ".glb", ".gltf", ".fbx")


class Model:
    """`root` is the file's element, and `notes` say how it differs from the URDF."""

    def __init__(
        self, description: Description, anatomy: Anatomy, angles: Array, friction: float
    ) -> None:
        self._description, self._anatomy, self._angles = description, anatomy, angles
        self._joints = [description.joints[n] for leg in anatomy.legs for n in leg.joint_names]
        self._poses = poses_of(description, anatomy, angles)
        self._members = body_links(description, {joint.name for joint in self._joints})
        self._owners = {link: body for body, links in self._members.items() for link in links}
        self.root = Element("sdf", version=sdf.VERSION)
        self._model = add(self.root, "model", name=MODEL, canonical_link=TRUNK)
        self._links: dict[str, Element] = {}
        bodies = [description.root_link, *(joint.child for joint in self._joints)]
        for body, name in zip(bodies, [TRUNK, *LIMBS], strict=True):
            self._links[body] = add(self._model, "link", name=name)
            sdf.add_pose(self._links[body], self._poses[body])
        self.notes: list[str] = []
        self._solids = solid_shapes(description, anatomy) + self._trunk_boxes()
        for link, shape in self._solids:
            element, pose = self.place_of(link)
            sdf.add_collision(element, shape, pose, friction)
        self._note_joints()

    def place_of(self, link: str) -> tuple[Element, Array]:
        """The model's link that the URDF's `link` is part of, and its pose in that."""
        body = self._owners[link]
        return self._links[body], np.linalg.inv(self._poses[body]) @ self._poses[link]

    def depth(self, rotation: Array) -> float:
        """How far the lowest shape is below the root link, when that is turned so."""
        turned, folder = transform(rotation, np.zeros(3)), self._description.folder
        parts = (outline([shape], turned @ self._poses[n], folder) for n, shape in self._solids)
        return -min(float(points[:, 2].min()) for points in parts)

    def add_masses(self, payload: Mass, rotors: Array) -> Mass:
        """Returns the trunk's. SDFormat has no rotors, so each is a disc in the link it turns."""
        trunk = lumped([self._mass_of(self._description.root_link), payload])
        self._add_inertial(self._description.root_link, trunk)
        for joint, rotor in zip(self._joints, rotors, strict=True):
            own = self._mass_of(joint.child)
            disc = 0.5 * rotor * (np.eye(3) + np.outer(joint.axis, joint.axis))
            self._add_inertial(joint.child, replace(own, inertia=own.inertia + disc))
        return trunk

    def add_joints(self, friction: Sequence[float] | None, damping: Sequence[float] | None) -> None:
        """With that dry and viscous friction, or else the URDF's."""
        for index, joint in enumerate(self._joints):
            leg, part, start = self._anatomy.legs[index // 3], index % 3, self._angles[index]
            element = add(self._model, "joint", name=JOINTS[index], type="revolute")
            add(element, "parent", self.place_of(joint.parent)[0].get("name"))
            add(element, "child", LIMBS[index])
            values = {
                "xyz": joint.axis,
                "limit/lower": max(joint.lower - start, -NO_LIMIT),
                "limit/upper": min(joint.upper - start, NO_LIMIT),
                "limit/effort": leg.max_torque[part],
                "limit/velocity": leg.max_speed[part],
                "dynamics/friction": joint.friction if friction is None else friction[index],
                "dynamics/damping": joint.damping if damping is None else damping[index],
            }
            for path, value in values.items():
                add(element, f"axis/{path}", value)

    def add_visuals(self) -> None:
        lost = []
        for link in self._description.links.values():
            shapes = [self._drawable(shape) for shape in link.visuals]
            lost += [
                s.filename or "" for s, got in zip(link.visuals, shapes, strict=True) if not got
            ]
            if not all(shapes):
                shapes += [shape for name, shape in self._solids if name == link.name]
            for shape in filter(None, shapes):
                painted = (shape.filename or "").lower().endswith(_PAINTED_MESHES)
                element, pose = self.place_of(link.name)
                colour = None if painted else shape.colour or GREY
                flag = OWN_TRUNK if element.get("name") == TRUNK else OWN_LEGS
                add(sdf.add_visual(element, shape, pose, colour), "visibility_flags", flag)
        if lost:
            self.notes.append(
                "Links are drawn by their collision shapes where a mesh is missing, or is of a "
                f"kind that Gazebo cannot read: {listed(dict.fromkeys(lost))}."
            )

    def _mass_of(self, body: str) -> Mass:
        parts = ((self._description.links[link].inertial, link) for link in self._members[body])
        return lumped(placed(mass, self.place_of(link)[1]) for mass, link in parts if mass)

    def _add_inertial(self, body: str, mass: Mass) -> None:
        """Gazebo refuses a world over one tensor that is slightly impossible."""
        least = LEAST_MASS * self._anatomy.whole.mass
        moments, axes = np.linalg.eigh(mass.inertia)
        spreads = np.maximum(
            0.5 * moments.sum() - moments, 1e-3 * least * self._anatomy.leg_length**2
        )
        moments = spreads.sum() - spreads
        inertial = add(self._links[body], "inertial")
        add(inertial, "mass", max(mass.mass, least))
        sdf.add_pose(inertial, transform(axes * np.linalg.det(axes), mass.centre))
        values = dict(zip(("ixx", "iyy", "izz"), moments, strict=True))
        for name in ("ixx", "ixy", "ixz", "iyy", "iyz", "izz"):
            add(inertial, f"inertia/{name}", values.get(name, 0.0))

    def _trunk_boxes(self) -> list[tuple[str, Shape]]:
        """One round each of the trunk's collision meshes, which Gazebo is slow to collide."""
        boxes, description = [], self._description
        meshes = [
            (link.name, shape)
            for link in description.links.values()
            for shape in link.collisions
            if shape.kind == "mesh"
        ]
        for link, mesh in meshes:
            if self._owners[link] == description.root_link:
                points = outline([mesh], np.eye(4), description.folder)
                if len(points) and (sides := np.ptp(points, axis=0)).min() > 0.0:
                    middle = transform(np.eye(3), points.min(axis=0) + 0.5 * sides)
                    boxes.append((link, Shape("box", middle, tuple(sides.tolist()))))
        if meshes:
            self.notes.append(
                "Collision meshes are replaced by boxes on the trunk and spheres at the feet, and "
                "are left out on the legs."
            )
        return boxes

    def _drawable(self, shape: Shape) -> Shape | None:
        if shape.kind != "mesh":
            return shape
        path = resolve_mesh(shape.filename or "", self._description.folder)
        if path is None or path.suffix.lower() not in _PLAIN_MESHES + _PAINTED_MESHES:
            return None
        return replace(shape, filename=str(path.absolute()))

    def _note_joints(self) -> None:
        legs = self._anatomy.legs
        for limit, rating in (("max_speed", "velocity"), ("max_torque", "effort")):
            limits = np.concatenate([getattr(leg, limit) for leg in legs])
            if any(limits != [getattr(joint, rating) for joint in self._joints]):
                most = " to ".join(dict.fromkeys(f"{x:.3g}" for x in (min(limits), max(limits))))
                self.notes.append(f"The joints' {rating} limit is {most}, in place of the URDF's.")
        others = [
            joint.name
            for joint in self._description.joints.values()
            if joint.type != "fixed" and joint not in self._joints
        ]
        if others:
            self.notes.append(f"Joints that are no leg's are fixed: {listed(others)}.")
