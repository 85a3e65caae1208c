"""A robot as any engine is to have it: the shapes that collide, its load, and its motors' size."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.plants.conditions import Conditions
from feelbert_ros.robot.anatomy import Anatomy, Mass
from feelbert_ros.robot.description import Description, Shape
from feelbert_ros.robot.outline import outline

FOOT_SIZE = 0.12  # leg lengths from a foot's centre, within which a shape is part of the foot


@dataclass(frozen=True)
class Scale:
    """Factors that turn one robot's motor constants into those of a dynamically similar one."""

    stiffness: float  # and torque: m·L
    damping: float  # m·L·√L
    inertia: float  # m·L²

    @classmethod
    def between(cls, known: Anatomy, other: Anatomy) -> Scale:
        length = other.leg_length / known.leg_length
        torque = other.whole.mass / known.whole.mass * length
        return cls(torque, torque * math.sqrt(length), torque * length)


def poses_of(
    description: Description, anatomy: Anatomy, angles: Iterable[float] | None = None
) -> dict[str, Array]:
    """Every link's pose in the root link's frame, at those twelve angles, or else standing."""
    names = [name for leg in anatomy.legs for name in leg.joint_names]
    standing = (angle for leg in anatomy.legs for angle in leg.stand_angles)
    given = standing if angles is None else angles
    return description.link_poses(dict(zip(names, given, strict=True)))


def solid_shapes(description: Description, anatomy: Anatomy) -> list[tuple[str, Shape]]:
    """The URDF's primitive shapes, by link. A foot that is not a sphere is replaced by one."""
    poses = poses_of(description, anatomy)
    shapes = [
        (link.name, shape)
        for link in description.links.values()
        for shape in link.collisions
        if shape.kind != "mesh" and min(shape.size) > 0.0
    ]
    near = FOOT_SIZE * anatomy.leg_length
    for leg in anatomy.legs:
        foot = [
            (link, shape)
            for link, shape in shapes
            if np.linalg.norm((poses[link] @ shape.origin)[:3, 3] - leg.foot) < near
        ]
        if not any(shape.kind == "sphere" for _, shape in foot):
            shapes = [entry for entry in shapes if entry not in foot]
            origin = np.eye(4)
            origin[:3, 3] = leg.foot_in_link
            radius = max(anatomy.foot_radius, 0.01 * near)
            shapes.append((leg.foot_link, Shape("sphere", origin, (radius,))))
    return shapes


def standing_outline(description: Description, anatomy: Anatomy) -> Array:
    """(n, 3) points in the root link's frame, whose convex hull is nearly the standing robot's."""
    poses, folder = poses_of(description, anatomy), description.folder
    links = description.links.values()
    parts = [outline(link.shapes, poses[link.name], folder) for link in links]
    return np.concatenate([*parts, *([*leg.pivots, leg.foot] for leg in anatomy.legs)])


def payload_of(conditions: Conditions, anatomy: Anatomy) -> Mass:
    """A cube, in the root link's frame."""
    size, mass, place = 0.2 * anatomy.leg_length, conditions.payload, conditions.payload_place
    back = anatomy.whole.centre + (0.0, 0.0, 1.2 * size)
    return Mass(mass, back if place is None else place, mass * size**2 / 6.0 * np.eye(3))
