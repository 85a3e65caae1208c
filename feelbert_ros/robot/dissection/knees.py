"""Chooses which way the knees point, where the joint limits allow both."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.robot.dissection.chain import Chain
from feelbert_ros.robot.dissection.masses import Bodies
from feelbert_ros.robot.dissection.posture import Posture, sprawls, ways_to_stand

Merit = Callable[[Posture], float]

_CLEAR_BEND = 0.35  # rad
_LOPSIDED = 0.35  # rad more travel one way than the other
_ALIKE, _UNLIKE = 0.01, 0.1  # leg lengths between the same points of two legs
_FAR_FROM_ZERO = 1.7  # rad, of a hip's joint


def choose_postures(
    chains: Sequence[Chain], bodies: Bodies, initial: Mapping[str, float], knees: str | None
) -> tuple[list[Posture], list[str]]:
    """A posture for each of FL, FR, RL and RR, and notes on any choice that the URDF left open."""
    ways = [ways_to_stand(chain, leg) for leg, chain in enumerate(chains)]
    mirrored = _are_mirrored(chains, bodies, ways)
    postures, notes = [], []
    for leg, (chain, options) in enumerate(zip(chains, ways, strict=True)):
        if sprawls(chain):
            posture = max(options, key=lambda option: option.knee_direction[2])
        elif knees is not None:
            posture = max(options, key=_pointing(knees, leg))
            if _pointing(knees, leg)(posture) < 0.0:
                notes.append(f"The joint limits do not let every knee point {knees}.")
        elif len(options) > 1:
            merit, reason = _evidence(chain, options, initial) or _guess(leg, mirrored)
            posture = max(options, key=merit)
            notes.append(f"Knees that can bend either way {reason}; 'knees' changes that.")
        else:
            posture = options[0]
        postures.append(posture)
    return postures, notes


def zero_pose_notes(chains: Sequence[Chain], standing: Sequence[Array]) -> list[str]:
    """A hip that could be at zero, and stands far from it, may have been turned over."""
    for chain, angles in zip(chains, standing, strict=True):
        joint = int(np.abs(angles[:2]).argmax())
        if abs(angles[joint]) > _FAR_FROM_ZERO and chain.room(np.zeros(3)).min() >= 0.0:
            return [
                f"The standing pose is far from the URDF's zero pose, with joint "
                f"'{chain.joints[joint].name}' at {angles[joint]:.2f} rad: look at it with "
                "`feelbert check --picture`."
            ]
    return []


def _pointing(knees: str, leg: int) -> Merit:
    """Knees that bend sideways, under a root that faces sideways, at least all bend alike."""
    front = 1.0 if leg < 2 else -1.0
    ahead = {"forward": 1.0, "backward": -1.0, "outward": front, "inward": -front}[knees]
    return lambda option: ahead * float(option.knee_direction @ (1.0, 0.2, 0.0))


def _guess(leg: int, mirrored: bool) -> tuple[Merit, str]:
    if mirrored:
        return _pointing("inward", leg), "point inward, as the rear legs mirror the front ones"
    return _pointing("backward", leg), "point backward, as on most robots"


def _evidence(
    chain: Chain, options: Sequence[Posture], initial: Mapping[str, float]
) -> tuple[Merit, str] | None:
    """What the file tells of one leg, the surest first."""
    start = initial.get(chain.joints[2].name, 0.0)
    for knee in (start, 0.0):
        bend = chain.bend(np.array([0.0, 0.0, knee]))
        if _CLEAR_BEND < abs(bend) < math.pi - _CLEAR_BEND:
            return _bent_like(
                chain, bend
            ), f"bend as {'ros2_control starts them' if knee else 'at zero'}"

    def knee_travel(option: Posture) -> float:
        """Between straight and shut, on this side."""
        bend = chain.bend(option.angles)
        low, high = sorted(option.angles[2] - bend + np.array([0.0, math.copysign(math.pi, bend)]))
        return float(min(high, chain.upper[2]) - max(low, chain.lower[2]))

    def thigh_room(option: Posture) -> float:
        joint = 1 - chain.rolling
        is_free = chain.upper[joint] - chain.lower[joint] > math.tau - 0.1
        return 0.0 if is_free else float(chain.room(option.angles)[joint])

    for merit, least in ((knee_travel, _LOPSIDED), (thigh_room, 2.0 * _LOPSIDED)):
        if np.ptp([merit(option) for option in options]) > least:
            return merit, "bend the way that the joint limits leave more room for"
    return None


def _bent_like(chain: Chain, bend: float) -> Merit:
    return lambda option: bend * chain.bend(option.angles)


def _are_mirrored(chains: Sequence[Chain], bodies: Bodies, ways: Sequence[list[Posture]]) -> bool:
    """Whether the rear left leg is the front one's mirror image, and clearly not its copy."""

    def marks(leg: int, knees: str | None) -> Array:
        """Joints and centres of mass, seen from the foot: standing, or else at zero."""
        angles = max(ways[leg], key=_pointing(knees, leg)).angles if knees else np.zeros(3)
        _, pivots, foot = chains[leg].posed(angles)
        links = bodies.leg_bodies(leg, chains[leg], angles)
        centres = [link.centre if link.mass else pivots[1] for link in links]
        return np.asarray((np.array([*pivots, *centres]) - foot) / chains[leg].length)

    front = marks(0, "backward")
    as_mirrored = np.abs(marks(2, "forward") * (-1.0, 1.0, 1.0) - front).max()
    as_copied = np.abs([marks(2, "backward") - front, marks(2, None) - marks(0, None)]).max()
    return bool(as_mirrored < _ALIKE and as_copied > _UNLIKE)
