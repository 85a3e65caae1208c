"""Finds the foot at the end of a leg, and how far it holds its centre off the ground."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.geometry import across, moved, norm
from feelbert_ros.robot.description import Description, Joint
from feelbert_ros.robot.dissection.chain import Chain
from feelbert_ros.robot.outline import outline

_TIP = 0.06  # the share of a shank's length that is taken for its foot
_LARGEST_FOOT = 0.2  # of the leg's length; anything deeper is a mesh in the wrong unit


class Shank:
    """All that is rigid with a leg's last joint, with the links at `poses`."""

    def __init__(self, description: Description, knee: Joint, poses: Mapping[str, Array]) -> None:
        self.description = description
        self.poses = poses
        self.links = description.rigid_with(knee.child)
        self.origin = poses[knee.child][:3, 3]
        self.axis = poses[knee.child][:3, :3] @ knee.axis

    def reach(self, point: Array) -> float:
        """The distance of `point` from the knee's axis."""
        return norm(across(point - self.origin, self.axis))

    def link_reach(self, link: str) -> float:
        return self.reach(self.poses[link][:3, 3])

    def spheres(self) -> list[tuple[str, Array, float]]:
        """Link, centre and radius of each sphere, the farthest from the knee first."""
        found = [
            (link, moved(self.poses[link], shape.origin[:3, 3]), shape.size[0])
            for link in self.links
            for shape in self.description.links[link].shapes
            if shape.kind == "sphere"
        ]
        return sorted(found, key=lambda sphere: -self.reach(sphere[1]))

    def outline(self, links: Iterable[str], *, meshes: bool = True) -> Array:
        """Points, (n, 3), whose convex hull is nearly that of the links' shapes."""
        parts = [np.zeros((0, 3))]
        for link in links:
            shapes = self.description.links[link].shapes
            wanted = (shape for shape in shapes if meshes or shape.kind != "mesh")
            parts.append(outline(wanted, self.poses[link], self.description.folder))
        return np.concatenate(parts)

    def reaches(self, points: Array) -> Array:
        return np.asarray(np.linalg.norm(np.cross(points - self.origin, self.axis), axis=1))


def leg_chain(
    description: Description, joints: tuple[Joint, ...], named: str | None = None
) -> tuple[Chain, list[str]]:
    """The leg made of `joints`, ending at the link `named` if given, and notes on its foot."""
    poses = description.link_poses({joint.name: 0.0 for joint in joints})
    shank = Shank(description, joints[2], poses)
    thigh = norm(Chain.through(joints, poses, joints[2].child, np.zeros(3)).thigh)
    if thigh < 1e-6:
        both = f"'{joints[1].name}' and '{joints[2].name}'"
        raise ValueError(f"the axes of joints {both} meet, so that their leg has no thigh")
    is_usable = named is not None and shank.link_reach(named) > 0.2 * thigh
    link = named if is_usable else _foot_link(shank, thigh)
    if link is not None:
        return Chain.through(joints, poses, link, np.zeros(3)), []
    centre, note = _unlinked_foot(shank, thigh)
    link = joints[2].child
    if shank.reach(centre) < 0.2 * thigh:
        raise ValueError(
            f"link '{link}' has no foot away from the axis of joint '{joints[2].name}': "
            "wheels are not supported, and a foot needs a link or a shape of its own"
        )
    in_link = (centre - poses[link][:3, 3]) @ poses[link][:3, :3]
    return Chain.through(joints, poses, link, in_link), [note]


def foot_depth(description: Description, chain: Chain, poses: Mapping[str, Array]) -> float | None:
    """How far the foot's shape reaches below its centre, or None if it has none to measure."""
    shank = Shank(description, chain.joints[2], poses)
    centre = moved(poses[chain.foot_link], chain.foot_in_link)
    for _, middle, radius in shank.spheres():
        if norm(middle - centre) < 0.15 * radius:
            return radius
    for links in ([chain.foot_link], shank.links):
        points = shank.outline(links)
        depth = float(centre[2] - points[:, 2].min()) if len(points) else math.inf
        if -0.01 < depth / chain.length < _LARGEST_FOOT:
            return max(depth, 0.0)
    return None


def _foot_link(shank: Shank, thigh: float) -> str | None:
    """The link at the end of the shank, unless the shank goes on beyond its last link."""
    links = shank.description.links
    farthest = max(shank.link_reach(link) for link in shank.links)
    at_the_end = [link for link in shank.links if shank.link_reach(link) >= 0.999 * farthest]
    last = max(
        at_the_end, key=lambda link: (bool(links[link].collisions), bool(links[link].visuals))
    )
    if farthest < 0.4 * thigh:
        return None
    for link, centre, radius in shank.spheres()[:1]:
        owns_it = norm(shank.poses[link][:3, 3] - centre) < 1.25 * radius
        if owns_it and shank.reach(centre) + 1.25 * radius > farthest:
            return link  # a frame that marks its sole may lie beyond it
        if shank.reach(centre) > farthest + radius:
            return None
    extent = shank.reaches(shank.outline(shank.links, meshes=False)).max(initial=0.0)
    return last if farthest > 0.75 * extent else None


def _unlinked_foot(shank: Shank, thigh: float) -> tuple[Array, str]:
    """The centre of a foot that has no link of its own, and how it was found."""
    points = shank.outline(shank.links)
    reaches = shank.reaches(points)
    extent = reaches.max(initial=0.0)
    for _, centre, radius in shank.spheres()[:1]:
        if shank.reach(centre) + 1.5 * radius > extent:
            return centre, "A foot with no link of its own is the sphere at the end of its shank."
    if 0.3 * thigh < extent < 4.0 * thigh:
        tip = points[reaches > (1.0 - _TIP) * extent].mean(axis=0)
        return tip, "A foot with no link of its own is the far end of its shank's shape."
    moment, mass = np.zeros(3), 0.0
    for link in shank.links:
        if inertial := shank.description.links[link].inertial:
            moment += inertial.mass * (moved(shank.poses[link], inertial.centre) - shank.origin)
            mass += inertial.mass
    outwards = across(moment, shank.axis)
    if norm(outwards) <= 0.05 * thigh * mass:
        return shank.origin, ""
    return shank.origin + outwards * (thigh / norm(outwards)), (
        "The feet have no link and no shape that can be read, so each shank is GUESSED to be as "
        "long as its thigh: add foot links before driving a real robot."
    )
