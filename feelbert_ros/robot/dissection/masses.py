"""Lumps the links into a trunk and three bodies a leg."""

from __future__ import annotations

from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.geometry import frozen, moved, skew
from feelbert_ros.robot.anatomy import Mass
from feelbert_ros.robot.description import Description
from feelbert_ros.robot.dissection.chain import Chain

GRAVITY = 9.81  # m/s²


@dataclass(frozen=True, eq=False)
class Bodies:
    """The robot's thirteen rigid bodies, in the root link's frame with the legs' joints at zero."""

    trunk: Mass
    legs: tuple[tuple[Mass, ...], ...]

    @property
    def mass(self) -> float:
        return self.trunk.mass + sum(body.mass for leg in self.legs for body in leg)

    def leg_bodies(self, leg: int, chain: Chain, angles: Array) -> tuple[Mass, ...]:
        pairs = zip(self.legs[leg], chain.motions(angles), strict=True)
        return tuple(placed(body, motion) for body, motion in pairs)

    def whole(self, chains: Sequence[Chain], angles: Sequence[Array]) -> Mass:
        legs = (self.leg_bodies(leg, chains[leg], angles[leg]) for leg in range(4))
        return lumped([self.trunk, *(body for leg in legs for body in leg)])


def placed(body: Mass, pose: Array) -> Mass:
    rotation = pose[:3, :3]
    centre, inertia = moved(pose, body.centre), rotation @ body.inertia @ rotation.T
    return Mass(body.mass, frozen(centre), frozen(inertia))


def lumped(bodies: Iterable[Mass]) -> Mass:
    """Several bodies as one, by the parallel axis theorem."""
    bodies = list(bodies)
    mass = sum(body.mass for body in bodies)
    centre, inertia = np.zeros(3), np.zeros((3, 3))
    for body in bodies:
        centre += body.centre * (body.mass / mass if mass > 0.0 else 0.0)
    for body in bodies:
        arm = skew(body.centre - centre)
        inertia += body.inertia - body.mass * arm @ arm
    return Mass(float(mass), frozen(centre), frozen(inertia))


def body_links(description: Description, leg_joints: Container[str]) -> dict[str, list[str]]:
    """The links of each body, by the root link or the child of a leg's joint."""
    owners = {description.root_link: description.root_link}
    for joint in description.joints.values():
        owners[joint.child] = joint.child if joint.name in leg_joints else owners[joint.parent]
    links: dict[str, list[str]] = {}
    for link, owner in owners.items():
        links.setdefault(owner, []).append(link)
    return links


def weigh(description: Description, chains: Sequence[Chain]) -> Bodies:
    """The bodies, with any other joint idle."""
    zeros = {joint.name: 0.0 for chain in chains for joint in chain.joints}
    poses, links = description.link_poses(zeros), body_links(description, zeros)

    def body(owner: str) -> Mass:
        parts = ((description.links[name].inertial, poses[name]) for name in links[owner])
        return lumped(placed(inertial, pose) for inertial, pose in parts if inertial is not None)

    legs = tuple(tuple(body(joint.child) for joint in chain.joints) for chain in chains)
    return Bodies(body(description.root_link), legs)
