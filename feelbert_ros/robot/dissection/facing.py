"""Which way the root link faces: turning it by `root_rpy`, and finding the value to set."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.geometry import (
    FORWARD,
    LEFT,
    UP,
    across,
    cross,
    frozen,
    norm,
    rotation_from_rpy,
    transform,
)
from feelbert_ros.robot.description import Description, Joint, Link
from feelbert_ros.robot.dissection.chain import Chain

UPRIGHT = "feelbert_upright"

_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+")
_ENDS = {"front": 1, "fore": 1, "rear": -1, "back": -1, "hind": -1}
_SIDES = {"left": 1, "l": 1, "right": -1, "r": -1}
_CORNERS = {
    code: (end, side)
    for first, end in (("f", 1), ("r", -1), ("h", -1), ("b", -1))
    for second, side in (("l", 1), ("r", -1))
    for code in (first + second, second + first)
}


def turned(description: Description, root_rpy: Sequence[float] | None) -> Description:
    """The robot under a new root link, at the same place, that has x forward and z up."""
    if root_rpy is None or not any(root_rpy):
        return description
    if UPRIGHT in description.links or UPRIGHT in description.joints:
        raise ValueError(f"'root_rpy' needs the name '{UPRIGHT}', which the URDF uses: rename it")
    origin = frozen(transform(rotation_from_rpy(np.array(root_rpy)), np.zeros(3)))
    joint = Joint(UPRIGHT, "fixed", UPRIGHT, description.root_link, origin)
    return replace(
        description,
        root_link=UPRIGHT,
        links={UPRIGHT: Link(UPRIGHT, None, (), ()), **description.links},
        joints={UPRIGHT: joint, **description.joints},
    )


def root_mount(description: Description) -> Joint | None:
    """The joint that `turned` added, whose child is the URDF's own root link."""
    return description.joints.get(UPRIGHT) if description.root_link == UPRIGHT else None


def facing_advice(description: Description, chains: Sequence[Chain]) -> str | None:
    """A clause with the `root_rpy` to set, if the legs' names or shapes say that one is needed."""
    hips = np.array([chain.pivots[0] for chain in chains])
    hips -= hips.mean(axis=0)
    ends, sides = (_direction(hips, signs) for signs in np.array([*map(_corner, chains)]).T)
    up = _up(chains, hips, ends, sides)
    if ends is None and sides is not None:
        ends = cross(sides, up)
    ahead = across(_ahead_by_knees(chains, up) if ends is None else ends, up)
    if norm(ahead) < 1e-6:
        return None
    forward = _snapped(ahead / norm(ahead), 0.95)
    forward = across(forward, up) / norm(across(forward, up))
    if forward @ FORWARD > 0.95 and up @ UP > 0.95:
        return None
    mount = root_mount(description)
    rotation = np.array([forward, cross(up, forward), up])
    rotation = rotation if mount is None else rotation @ mount.origin[:3, :3]
    root = description.root_link if mount is None else mount.child
    by = "names" if ends is not None else "shapes"
    setting = f"set `root_rpy: [{', '.join(map(_angle, _rpy(rotation)))}]`"
    doubt = "" if ends is not None else ", and see in `feelbert check --picture` which end is ahead"
    return (
        f"by the legs' {by}, the root link '{root}' has {_axis(rotation[0])} forward and "
        f"{_axis(rotation[2])} up: {setting}{doubt}"
    )


def side_notes(chains: Sequence[Chain]) -> list[str]:
    """Of the legs FL, FR, RL and RR: no turn of the root link swaps left and right alone."""
    if [_corner(chain) for chain in chains] != [(1, -1), (1, 1), (-1, -1), (-1, 1)]:
        return []
    return [
        f"The legs' names have left and right swapped: '{chains[0].foot_link}' is on the robot's "
        "left, so check that each motor is wired to the joint that the URDF puts in its place."
    ]


def _corner(chain: Chain) -> tuple[int, int]:
    """+1 for front and for left, −1 for rear and for right, 0 where the names do not tell."""
    names = [name for joint in chain.joints for name in (joint.name, joint.child)]
    words = [word.lower() for name in (*names, chain.foot_link) for word in _WORD.findall(name)]
    votes = [_CORNERS.get(word, (_ENDS.get(word, 0), _SIDES.get(word, 0))) for word in words]
    end, side = np.sign(np.sum([(0, 0), *votes], axis=0)).tolist()
    return end, side


def _direction(hips: Array, signs: Array) -> Array | None:
    """From the two hips that are named −1 to the two that are named +1, if they are neighbours."""
    if sorted(signs) != [-1, -1, 1, 1]:
        return None
    direction: Array = signs @ hips
    return direction / norm(direction) if norm(direction) > 0.2 * np.abs(hips).max() else None


def _up(chains: Sequence[Chain], hips: Array, ends: Array | None, sides: Array | None) -> Array:
    """Across the plane of the hips: away from the feet, or else as the names have it."""
    normal = _snapped(np.linalg.svd(hips)[2][2], 0.85)
    hanging = 0.0
    for chain in chains:
        _, pivots, foot = chain.posed(np.array([joint.idle_position for joint in chain.joints]))
        hanging += 0.25 * float(normal @ (pivots[1] - foot)) / chain.length
    named = 0.0 if ends is None or sides is None else float(normal @ cross(ends, sides))
    # Either alone can mislead: a zero pose is free, and sides are often named as seen head-on.
    if normal @ UP > 0.85:
        is_inverted = hanging < -0.3 and named < 0.0
        return -normal if is_inverted else normal
    return normal * math.copysign(1.0, hanging if abs(hanging) > 0.3 or not named else named)


def _ahead_by_knees(chains: Sequence[Chain], up: Array) -> Array:
    """Across the knees' axes, if they are parallel. Of the two ways, knees point backward."""
    poses = [c.posed(np.array([joint.idle_position for joint in c.joints])) for c in chains]
    ahead = cross(poses[0][0][2], up)
    parallel = all(abs(axes[2] @ poses[0][0][2]) > 0.9 for axes, _, _ in poses)
    sprawling = abs(chains[0].axes[0] @ up) > 0.8
    if sprawling or not parallel or norm(ahead) < 0.7 or abs(ahead @ FORWARD) > 0.7:
        return FORWARD if abs(up @ FORWARD) < 0.7 else LEFT
    bent = 0.0
    for _, pivots, foot in poses:
        line = foot - pivots[1]
        bent += float(ahead @ across(pivots[2] - pivots[1], line / max(norm(line), 1e-9)))
    return ahead * (-1.0 if bent > 0.0 else 1.0)


def _snapped(direction: Array, cosine: float) -> Array:
    """The axis of the frame that is within `cosine` of the unit vector, if one is."""
    index = int(np.abs(direction).argmax())
    if abs(direction[index]) < cosine:
        return direction
    axis: Array = np.eye(3)[index]
    return axis if index == 2 and cosine < 0.9 else axis * math.copysign(1.0, direction[index])


def _rpy(rotation: Array) -> tuple[float, float, float]:
    rotation = rotation.round(4) + 0.0
    pitch = math.atan2(-rotation[2, 0], math.hypot(rotation[0, 0], rotation[1, 0]))
    if abs(rotation[2, 0]) == 1.0:
        return 0.0, pitch, math.atan2(0.0 - rotation[0, 1], rotation[1, 1])
    return math.atan2(*rotation[2, 1:]), pitch, math.atan2(rotation[1, 0], rotation[0, 0])


def _angle(angle: float) -> str:
    """With a decimal point, as ROS takes no list that mixes whole numbers with others."""
    return repr(round(angle, 4) + 0.0)


def _axis(direction: Array) -> str:
    index = int(np.abs(direction).argmax())
    if abs(direction[index]) < 0.99:
        return f"({', '.join(f'{part:.2f}' for part in direction)})"
    return f"{'-' if direction[index] < 0.0 else ''}{'xyz'[index]}"
