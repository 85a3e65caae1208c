"""Lumps the links into a trunk and three bodies a leg."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.geometry import frozen, moved, skew
from feelbert_ros.robot.anatomy import Mass
from feelbert_ros.robot.description import Description
from feelbert_ros.robot.dissection.chain import Chain

GRAVITY = 9.81  # m/s²

_LIGHTEST_TRUNK = 0.08  # of the whole mass; less is only the motors and sensors fixed to it
_DENSEST = 2e4  # kg/m³, over a cube as high as a leg is long; real robots are under 1000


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


def weigh(description: Description, chains: Sequence[Chain]) -> tuple[Bodies, list[str]]:
    """The bodies, with any other joint idle, and notes. Refuses masses that cannot be right."""
    leg_joints = [joint for chain in chains for joint in chain.joints]
    poses = description.link_poses({joint.name: 0.0 for joint in leg_joints})
    owner = {description.root_link: description.root_link}
    for joint in description.joints.values():
        owner[joint.child] = joint.child if joint in leg_joints else owner[joint.parent]
    parts: dict[str, dict[str, Mass]] = {link: {} for link in owner.values()}
    for name, link in description.links.items():
        if link.inertial is not None:
            parts[owner[name]][name] = placed(link.inertial, poses[name])
    bodies = Bodies(
        lumped(parts[description.root_link].values()),
        tuple(tuple(lumped(parts[j.child].values()) for j in chain.joints) for chain in chains),
    )
    if bodies.trunk.mass <= _LIGHTEST_TRUNK * bodies.mass:
        name = chains[0].joints[0].parent
        raise ValueError(f"the trunk, link '{name}', has no mass or inertia: give it an <inertial>")
    notes = _check_trunk(parts[description.root_link], bodies, chains)
    for chain, leg in zip(chains, bodies.legs, strict=True):
        # A hip may be no more than the frame between two axes that meet.
        for joint, body in zip(chain.joints[1:], leg[1:], strict=True):
            if body.mass == 0.0:
                raise ValueError(f"link '{joint.child}' has no mass: give it an <inertial>")
        for joint, body in zip(chain.joints, leg, strict=True):
            if np.linalg.eigvalsh(body.inertia)[0] < -0.01 * abs(np.trace(body.inertia)):
                raise ValueError(f"link '{joint.child}' has a negative moment of inertia")
    return bodies, notes


def _check_trunk(parts: dict[str, Mass], bodies: Bodies, chains: Sequence[Chain]) -> list[str]:
    link = max(parts, key=lambda name: parts[name].mass)
    length = max(chain.length for chain in chains)
    if not parts[link].inertia.any() and parts[link].mass > 0.5 * bodies.trunk.mass:
        raise ValueError(f"link '{link}' has a mass but no inertia: fill in its <inertia>")
    if np.linalg.eigvalsh(bodies.trunk.inertia)[0] <= 0.0:
        raise ValueError(f"link '{link}' has a negative moment of inertia")
    if bodies.mass > _DENSEST * length**3:
        raise ValueError(
            f"link '{link}' weighs {parts[link].mass:g} kg, on legs {length:.2f} m long: "
            "a URDF's masses must be in kilograms, not grams"
        )
    size = length + float(np.ptp([chain.pivots[0] for chain in chains], axis=0).max())
    inertia = bodies.trunk.inertia + sum(body.inertia for leg in bodies.legs for body in leg)
    gyration = float(np.sqrt(np.trace(inertia) / (2.0 * bodies.mass)))
    if gyration > 100.0 * size:
        raise ValueError(
            f"the inertia of link '{link}' and the others is that of a robot {gyration:.0f} m "
            "across: a URDF's inertias must be in kg·m²"
        )
    if gyration > 0.6 * size:
        return ["The inertias are too large for a robot of this size, but are used as they are."]
    return []
