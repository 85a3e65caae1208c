"""Estimates the masses and inertias that a URDF leaves out, or that no real link could have."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.geometry import frozen
from feelbert_ros.common.text import listed
from feelbert_ros.robot.anatomy import Mass
from feelbert_ros.robot.description import Description
from feelbert_ros.robot.dissection.chain import Chain
from feelbert_ros.robot.dissection.masses import body_links, lumped, placed
from feelbert_ros.robot.outline import outline

_TRUNK_SHARE, _LEG_SHARES = 0.52, (0.045, 0.06, 0.015)  # of a usual robot's mass
_LIGHTEST_TRUNK = 0.08  # of the whole mass; less is only the motors and sensors fixed to it
_DENSEST = 2e4  # kg/m³, over a cube as high as a leg is long; real robots are under 1000
_NEGLIGIBLE = 0.002  # of the whole mass: a frame's token inertia is held against at least this
_THINNEST = 0.1  # leg lengths


@dataclass(frozen=True, eq=False)
class _Body:
    """One of the thirteen rigid bodies."""

    links: list[str]
    main: str  # the link that stands for it
    skeleton: Array  # the points that it joins, in the root link's frame
    part: int  # 0, 1 or 2 along a leg; −1 for the trunk
    least: float  # bounds on the root mean square distance of its mass from its centre
    most: float


def with_estimates(
    description: Description, chains: Sequence[Chain]
) -> tuple[Description, list[str]]:
    """The robot with a usable mass and inertia on each body, and notes on what was estimated."""
    estimator = _Estimator(description, chains)
    estimator.check_units()
    notes = [*estimator.mend_inertias(), *estimator.add_masses()]
    links = {
        name: replace(link, inertial=estimator.inertials.get(name))
        for name, link in description.links.items()
    }
    return (replace(description, links=links) if notes else description), notes


class _Estimator:
    def __init__(self, description: Description, chains: Sequence[Chain]) -> None:
        self._description = description
        zeros = {joint.name: 0.0 for chain in chains for joint in chain.joints}
        self._poses = description.link_poses(zeros)
        self._length = length = max(chain.length for chain in chains)
        hips = np.array([chain.pivots[0] for chain in chains])
        self._size = size = length + float(np.ptp(hips, axis=0).max())
        self.inertials = {
            name: link.inertial for name, link in description.links.items() if link.inertial
        }
        links = body_links(description, zeros)
        trunk = links[description.root_link]
        shaped = (name for name in trunk if description.links[name].shapes)
        main = next(shaped, chains[0].joints[0].parent)
        self._bodies = [_Body(trunk, main, hips, -1, 0.03 * size, 0.45 * size)]
        for chain in chains:
            points = np.array([*chain.pivots, chain.foot])
            for part, joint in enumerate(chain.joints):
                ends = points[part : part + 2]
                most = 0.5 * length + (float(np.linalg.norm(ends[1] - ends[0])) if not part else 0)
                self._bodies.append(_Body(links[joint.child], joint.child, ends, part, 0.0, most))
        self._mass = sum(inertial.mass for inertial in self.inertials.values())

    def check_units(self) -> None:
        if self._mass > _DENSEST * self._length**3:
            link = max(self.inertials, key=lambda name: self.inertials[name].mass)
            raise ValueError(
                f"link '{link}' weighs {self.inertials[link].mass:g} kg, on legs "
                f"{self._length:.2f} m long: a URDF's masses must be in kilograms, not grams"
            )

    def mend_inertias(self) -> list[str]:
        """A body is judged whole, since many good files give a sensor's frame a token inertia."""
        owners = {n: body for body in self._bodies for n in body.links if n in self.inertials}
        bad = [
            name
            for body in self._bodies
            if not self._is_possible(self._lumped(body), body, _NEGLIGIBLE * self._mass)
            for name in body.links
            if name in owners and not self._is_possible(self.inertials[name], body, 0.0)
        ]
        trunk = self._bodies[0]
        heaviest = max(trunk.links, key=self._mass_of)
        if self._mass_of(heaviest) > max(0.5 * self._lumped(trunk).mass, 0.1 * self._mass):
            bad += [heaviest] * (not self._is_possible(self.inertials[heaviest], trunk, 0.0))
        # A template's tensor is no more true on the links where it happens to be possible.
        templates = {self.inertials[name].inertia.tobytes() for name in bad}
        bad = [name for name in owners if self.inertials[name].inertia.tobytes() in templates]
        for name in bad:
            given = self.inertials[name]
            inertia = _box_inertia(given.mass, self._sides(name, owners[name]))
            self.inertials[name] = Mass(given.mass, given.centre, inertia)
        if not bad:
            return []
        return [
            f"The inertia of {_links(bad, len(owners))} is missing or impossible for its mass and "
            "size, so it is estimated from mass and shape: fill in each <inertia>, in kg·m²."
        ]

    def add_masses(self) -> list[str]:
        masses = [self._lumped(body).mass for body in self._bodies]
        if masses[0] <= _LIGHTEST_TRUNK * self._mass:
            masses[0] = 0.0
        shares = np.array([_TRUNK_SHARE, *_LEG_SHARES * 4])
        known = np.array(masses) > 1e-5 * self._mass
        whole = 150.0 * (0.5 * self._size) ** 2.6  # a fit to real robots of 0.5 to 60 kg
        if shares[known].sum() > 0.2 and sum(masses) > 0.02 * whole:
            whole = sum(masses) / shares[known].sum()
        elif sum(masses) <= 0.02 * whole:
            known[:] = False
        added = []
        for index, body in enumerate(self._bodies):
            # A hip may be no more than the frame between two axes that meet.
            if known[index] or (body.part == 0 and known[index + 1]):
                continue
            twins = [
                masses[i] for i, b in enumerate(self._bodies) if b.part == body.part and known[i]
            ]
            self._add_mass(body, float(np.median(twins)) if twins else shares[index] * whole)
            added.append(body.main)
        if not added:
            return []
        total = sum(inertial.mass for inertial in self.inertials.values())
        return [
            f"The mass of {_links(added, len(self._bodies))} is missing, so it and its inertia are "
            f"estimated from size, which makes the robot {total:.3g} kg: weigh it, and add each "
            "<inertial> before driving a real robot."
        ]

    def _add_mass(self, body: _Body, mass: float) -> None:
        pose = self._poses[body.main]
        centre = (body.skeleton.mean(axis=0) - pose[:3, 3]) @ pose[:3, :3]
        guess = Mass(mass, centre, _box_inertia(mass, self._skeleton_sides(body.main, body)))
        given = [self.inertials[body.main]] if body.main in self.inertials else []
        self.inertials[body.main] = lumped([guess, *given])

    def _mass_of(self, link: str) -> float:
        return self.inertials[link].mass if link in self.inertials else 0.0

    def _lumped(self, body: _Body) -> Mass:
        names = (name for name in body.links if name in self.inertials)
        return lumped(placed(self.inertials[name], self._poses[name]) for name in names)

    def _is_possible(self, inertial: Mass, body: _Body, lightest: float) -> bool:
        least, middle, most = np.linalg.eigvalsh(inertial.inertia)
        spread = 0.5 * (least + middle + most)  # Σ m·r²
        if spread > max(inertial.mass, lightest) * body.most**2:
            return False
        if (
            least < -0.01 * abs(spread)
            or most > 1.5 * (least + middle) + 1e-3 * lightest * body.most**2
        ):
            return False
        is_flat = body.part < 0 and least <= 0.0 < inertial.mass
        return not is_flat and bool(spread >= inertial.mass * body.least**2 - 1e-18)

    def _sides(self, name: str, body: _Body) -> Array:
        """Of the box round the link's shapes, or else round the points that its body joins."""
        link = self._description.links[name]
        points = outline(link.shapes, np.eye(4), self._description.folder)
        if len(points) and 0.02 * self._length < np.ptp(points, axis=0).max() < 4.0 * body.most:
            return np.asarray(np.ptp(points, axis=0))
        if name == max(body.links, key=self._mass_of):
            return self._skeleton_sides(name, body)
        return np.full(3, _THINNEST * self._length)

    def _skeleton_sides(self, name: str, body: _Body) -> Array:
        sides = np.ptp(body.skeleton @ self._poses[name][:3, :3], axis=0)
        return np.asarray(
            np.maximum(sides, (3.0 if body.part < 0 else 1.0) * _THINNEST * self._length)
        )


def _box_inertia(mass: float, sides: Array) -> Array:
    return frozen(np.diag(mass / 12.0 * (sides @ sides - sides**2)))


def _links(names: Sequence[str], count: int) -> str:
    return "every link" if len(names) == count else listed(names)
