"""Finds the four legs in the kinematic tree. Names play no part in that."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from feelbert_ros.common.geometry import norm
from feelbert_ros.common.text import listed, suggest
from feelbert_ros.robot.description import Description, Joint
from feelbert_ros.robot.dissection.chain import Chain
from feelbert_ros.robot.dissection.facing import facing_advice
from feelbert_ros.robot.dissection.feet import leg_chain

Limb = tuple[Joint, ...]  # the moving joints from the trunk to a tip

_MOST_LIMBS = 32
_WHEELS_RANGE = 2.1 * math.tau  # rad; a continuous joint's is infinite
_LONGEST_LEG = 3.0  # m
_SHORTEST_LEG = 0.02


def find_legs(
    description: Description, feet: Sequence[str] | None
) -> tuple[list[Chain], list[str]]:
    """The legs FL, FR, RL and RR, which end in `feet` if given, and notes on them."""
    found = _search(description) if feet is None else _named(description, feet)
    for chain in found:
        _check_units(chain)
    chains = _by_corner(list(found), description)
    return chains, [note for chain in chains for note in found[chain]]


def with_toes_fixed(description: Description) -> tuple[Description, list[str]]:
    """A floating joint beyond a motor is a slip of an exporter's: nothing would hold its link."""
    loose = {
        name: replace(joint, type="fixed")
        for name, joint in description.joints.items()
        if joint.type == "floating" and any(j.turns for j in description.joints_to(joint.parent))
    }
    if not loose:
        return description, []
    note = f'Floating joints on a limb are taken as fixed: give {listed(loose)} type="fixed".'
    return replace(description, joints={**description.joints, **loose}), [note]


def _named(description: Description, feet: Sequence[str]) -> dict[Chain, list[str]]:
    found = {}
    owners: dict[str, str] = {}
    for foot in feet:
        if foot not in description.links:
            hint = suggest(foot, description.links)
            raise ValueError(f"'feet' names '{foot}', which is not a link; {hint}")
        limb = tuple(joint for joint in description.joints_to(foot) if joint.type != "fixed")
        if not limb:
            raise ValueError(f"'feet' names '{foot}', which is part of the trunk")
        if fault := _fault(limb):
            raise ValueError(f"'feet' names '{foot}', but {fault}")
        if limb[0].name in owners:
            both = f"'{owners[limb[0].name]}' and '{foot}'"
            raise ValueError(f"'feet' names {both}, which both hang from joint '{limb[0].name}'")
        owners[limb[0].name] = foot
        chain, notes = leg_chain(description, limb, foot)
        found[chain] = notes
    if len(found) != 4:
        raise ValueError(f"'feet' must name 4 links, not {len(found)}")
    return found


def _search(description: Description) -> dict[Chain, list[str]]:
    limbs = _limbs(description)
    if len(limbs) > _MOST_LIMBS:
        root = description.root_link
        raise ValueError(f"{len(limbs)} limbs leave link '{root}': name the four feet with 'feet'")
    found: dict[Chain, list[str]] = {}
    faults: list[tuple[Limb, str]] = []
    for limb in limbs:
        fault = _fault(limb)
        if fault is None:
            try:
                chain, notes = leg_chain(description, limb)
                found[chain] = notes
            except ValueError as error:
                fault = str(error)
        if fault is not None:
            faults.append((limb, fault))
    if len(found) < 4:
        raise ValueError(_why_too_few(description, limbs, faults))
    legs = list(found) if len(found) == 4 else _without_arms(list(found))
    if len(legs) != 4:
        tips = listed(chain.foot_link for chain in found)
        raise ValueError(
            f"the robot has {len(found)} legs or limbs like them, ending in {tips}, and needs "
            "exactly four: if the others are not legs, name the four feet with 'feet'"
        )
    return {chain: found[chain] for chain in legs}


def _next_joints(description: Description, link: str) -> list[Joint]:
    """The moving joints on the rigid body that begins at `link`."""
    body = description.rigid_with(link)
    return [
        joint for name in body for joint in description.joints_from(name) if joint.type != "fixed"
    ]


def _limbs(description: Description) -> list[Limb]:
    """For each moving joint on the trunk, the main line of joints from there outwards.

    Rotors and linkages branch off that line: they end sooner, mimic a joint, or reach less far.
    """
    poses = description.link_poses()
    best: dict[str, tuple[tuple[int, int, float], Limb]] = {}
    for joint in reversed(list(description.joints.values())):
        if joint.type == "fixed":
            continue
        onward = [best[after.name] for after in _next_joints(description, joint.child)]
        driven = [entry for entry in onward if entry[0][0] > 0]
        if driven:
            (count, _, reach), rest = max(driven, key=lambda entry: entry[0])
        else:
            body = description.rigid_with(joint.child)
            reach = max(norm(poses[link][:3, 3] - poses[joint.child][:3, 3]) for link in body)
            count, rest = 0, ()
        if joint.mimic is None or rest or reach > 1e-3:
            count += 1
        best[joint.name] = ((count, joint.mimic is None, reach), (joint, *rest))
    return [best[joint.name][1] for joint in _next_joints(description, description.root_link)]


def _fault(limb: Limb) -> str | None:
    """Why `limb` cannot be a leg, if its joints alone tell."""
    first, last = limb[0].name, limb[-1].name
    if len(limb) in (1, 4) and limb[-1].upper - limb[-1].lower > _WHEELS_RANGE and limb[-1].turns:
        remedy = ": make each wheel's joint fixed, and it can walk on them" if limb[1:] else ""
        return (
            f"joint '{last}' turns without end, like a wheel, and a leg must end in a foot{remedy}"
        )
    if len(limb) != 3:
        joints = f"{len(limb)} moving joints, up to '{last}'" if limb[1:] else "no other after it"
        hint = ": make each joint that has no motor fixed" if limb[3:] else ""
        return f"the leg that starts at joint '{first}' has {joints}, and needs exactly 3{hint}"
    for joint in limb:
        if not joint.turns:
            return f"joint '{joint.name}' is {joint.type}, and a leg's joints must be revolute"
        if joint.mimic is not None:
            return f"joint '{joint.name}' mimics '{joint.mimic.joint}', and needs its own motor"
    return None


def _linkage(description: Description, limbs: list[Limb]) -> list[Joint]:
    """The first joints of two halves that a URDF, being a tree, has had to cut apart."""
    poses, pairs = description.link_poses(), [limb for limb in limbs if len(limb) == 2]
    if len(pairs) < 8:
        return []
    first, *others = (limb[0] for limb in pairs)
    place = poses[first.child][:3, 3]
    return [first, min(others, key=lambda joint: norm(poses[joint.child][:3, 3] - place))]


def _why_too_few(
    description: Description, limbs: list[Limb], faults: list[tuple[Limb, str]]
) -> str:
    for limb in limbs:
        for joint in limb[:-3][-1:]:
            if len(_next_joints(description, joint.child)) > 1 and len(limbs) < 4 and not limb[4:]:
                return (
                    f"joint '{joint.name}' moves between the root link '{description.root_link}' "
                    "and several legs, and the trunk must be rigid: make that joint fixed"
                )
    if not limbs:
        return f"no moving joint leaves the root link '{description.root_link}', so it has no legs"
    if len(limbs) < 4:
        starts = listed(limb[0].name for limb in limbs)
        count = f"{len(limbs)} limbs, at joints" if limbs[1:] else "1 limb, at joint"
        return f"the robot has only {count} {starts}, and needs four legs"
    if linkage := _linkage(description, limbs):
        return (
            f"joints {listed(joint.name for joint in linkage)} each carry a chain, like "
            "the two halves of a closed linkage, which is not supported: describe each leg as one "
            "chain of three joints, with `knee_coupling` if the hip drives its knee"
        )
    poses = description.link_poses()
    mounts = {limb: poses[limb[0].child][:3, 3] for limb in limbs}

    def likeness_to_a_leg(entry: tuple[Limb, str]) -> tuple[bool, bool]:
        others = (mount for limb, mount in mounts.items() if limb is not entry[0])
        has_twin = any(norm((mount - mounts[entry[0]])[::2]) < 1e-3 for mount in others)
        return has_twin, len(entry[0]) > 1

    return max(faults, key=likeness_to_a_leg)[1]


def _without_arms(chains: list[Chain]) -> list[Chain]:
    """Legs come in pairs, left and right, and no pair is much higher or shorter than the rest."""

    def are_twins(one: Chain, other: Chain) -> bool:
        apart = norm((one.pivots[0] - other.pivots[0])[::2]) + abs(one.length - other.length)
        return one is not other and apart < 0.05 * one.length

    paired = [one for one in chains if any(are_twins(one, other) for other in chains)]
    longest = max((chain.length for chain in paired), default=0.0)
    lowest = min((chain.pivots[0][2] - chain.length for chain in paired), default=0.0)
    return [chain for chain in paired if chain.pivots[0][2] - chain.length < lowest + 0.2 * longest]


def _check_units(chain: Chain) -> None:
    if not _SHORTEST_LEG <= chain.length <= _LONGEST_LEG:
        hint = ", not millimetres" if chain.length > _LONGEST_LEG else ""
        raise ValueError(
            f"the leg from joint '{chain.joints[1].name}' to link '{chain.foot_link}' is "
            f"{chain.length:.3g} m long: a URDF's lengths must be in metres{hint}"
        )
    for joint in chain.joints:
        if joint.lower > math.tau or joint.upper < -math.tau:
            raise ValueError(
                f"joint '{joint.name}' has the limits {joint.lower:g} to {joint.upper:g}: "
                "a URDF's angles must be in radians, not degrees"
            )


def _by_corner(chains: list[Chain], description: Description) -> list[Chain]:
    hips = np.array([chain.pivots[0] for chain in chains])
    hips -= hips.mean(axis=0)
    corners = [2 * int(x < 0.0) + int(y < 0.0) for x, y, _ in hips]
    spread = np.abs(hips[:, :2]).min(axis=0)
    slope = np.linalg.lstsq(hips[:, :2], hips[:, 2], rcond=None)[0]
    if len(set(corners)) < 4 or spread.min() < 1e-4 or np.abs(slope).max() > 0.5:
        starts = listed(chain.joints[0].name for chain in chains)
        advice = facing_advice(description, chains) or (
            f"the root link '{description.root_link}' must have x forward, y left and z up, or "
            "'root_rpy' must say how it is turned"
        )
        raise ValueError(f"joints {starts} are not at the four corners of a level trunk; {advice}")
    return [chains[corners.index(corner)] for corner in range(4)]
