"""What a leg's joints can do: as the URDF says, or from size and mass where it does not."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.text import listed
from feelbert_ros.robot.description import Description
from feelbert_ros.robot.dissection.chain import Chain
from feelbert_ros.robot.dissection.masses import GRAVITY

LIMIT_MARGIN = 0.03  # rad, inside the URDF's limits
KNEE_MARGIN = 0.3  # rad, short of straight and of shut

_FREE_TRAVEL = math.pi / 2.0  # from standing, for a joint that the URDF lets turn all the way round
_ASSUMED_TORQUE = 0.5  # of weight × leg length
_ASSUMED_SPEED = 3.0  # of √(g / leg length), the leg's rate as a pendulum
_MOST_FRICTION = 0.03  # of weight × leg length; a Go2's is a tenth of this
_MOST_DAMPING = 0.12  # the same, at the assumed speed


def with_ratings(chain: Chain, speed: float | None, torque: float | None) -> Chain:
    """The leg with the motors' true limits, where given, in place of the URDF's."""
    joints = (
        replace(joint, velocity=speed or joint.velocity, effort=torque or joint.effort)
        for joint in chain.joints
    )
    return replace(chain, joints=tuple(joints))


def without_seizure(
    description: Description, chains: Sequence[Chain], mass: float
) -> tuple[Description, list[str]]:
    """The robot without any joint friction or damping that it could not walk against."""
    length = chains[0].length
    weight, speed = mass * GRAVITY * length, _ASSUMED_SPEED * math.sqrt(GRAVITY / length)
    bounds = {"friction": _MOST_FRICTION * weight, "damping": _MOST_DAMPING * weight / speed}
    names = [joint.name for chain in chains for joint in chain.joints]
    joints, notes = dict(description.joints), []
    for kind, most in bounds.items():
        seized = [name for name in names if not 0.0 <= getattr(joints[name], kind) <= most]
        if seized:
            value = max((getattr(joints[name], kind) for name in seized), key=abs)
            notes.append(
                f"A <dynamics> {kind} of {value:g} looks like a placeholder on a robot of this "
                f"size, so the simulation leaves it out, for {_joints(seized)}."
            )
        for name in seized:
            zero: dict[str, Any] = {kind: 0.0}
            joints[name] = replace(joints[name], **zero)
    return (replace(description, joints=joints) if notes else description), notes


def max_torques(chain: Chain, mass: float) -> Array:
    assumed = _ASSUMED_TORQUE * mass * GRAVITY * chain.length
    return np.array([joint.effort or assumed for joint in chain.joints])


def max_speeds(chain: Chain) -> Array:
    assumed = _ASSUMED_SPEED * math.sqrt(GRAVITY / chain.length)
    return np.array([joint.velocity or assumed for joint in chain.joints])


def working_range(chain: Chain, standing: Array) -> tuple[Array, Array]:
    """Finite limits inside the URDF's, which keep the knee bent the way it is at `standing`."""
    travel = np.where(chain.upper - chain.lower < math.tau - 0.01, math.pi, _FREE_TRAVEL)
    lower, upper = standing - travel, standing + travel
    bend = chain.bend(standing)
    bends = math.copysign(1.0, bend) * np.array([KNEE_MARGIN, math.pi - KNEE_MARGIN])
    lower[2], upper[2] = np.sort(standing[2] - bend + bends)
    return (
        np.maximum(lower, chain.lower + LIMIT_MARGIN),
        np.minimum(upper, chain.upper - LIMIT_MARGIN),
    )


def limit_notes(chains: Sequence[Chain], mass: float) -> list[str]:
    """A sentence for each kind of limit that is missing, or that looks like a placeholder."""
    joints = [joint for chain in chains for joint in chain.joints]
    most_torque = 20.0 * mass * GRAVITY * chains[0].length
    strong = [joint for joint in joints if joint.effort > most_torque]
    fast = [joint for joint in joints if joint.velocity > 200.0]
    effort = max((joint.effort for joint in strong), default=0.0)
    velocity = max((joint.velocity for joint in fast), default=0.0)
    torque_hint = "; 'max_joint_torque' gives the motors' own."
    speed_hint = "; 'max_joint_speed' gives the motors' own."
    unreal = "is too high to be a real motor's on this robot, so it protects nothing,"
    doubts = [
        (
            "No effort limit, so one is assumed from size and mass,",
            [joint for joint in joints if not joint.effort],
            torque_hint,
        ),
        (
            "No velocity limit, so one is assumed from size,",
            [joint for joint in joints if not joint.velocity],
            speed_hint,
        ),
        (
            "Position limits that allow a full turn, so nothing keeps the legs off the trunk,",
            [joint for joint in joints if joint.upper - joint.lower > math.tau - 0.01],
            ".",
        ),
        (f"An effort limit of {effort:g} N·m {unreal}", strong, torque_hint),
        (f"A velocity limit of {velocity:g} rad/s {unreal}", fast, speed_hint),
    ]
    return [
        f"{doubt} for {_joints([joint.name for joint in found])}{hint}"
        for doubt, found, hint in doubts
        if found
    ]


def _joints(names: Sequence[str]) -> str:
    return "every leg joint" if len(names) == 12 else listed(names)
