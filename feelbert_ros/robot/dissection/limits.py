"""What a leg's joints can do: as the URDF says, or from size and mass where it does not."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.text import listed
from feelbert_ros.robot.dissection.chain import Chain
from feelbert_ros.robot.dissection.masses import GRAVITY

LIMIT_MARGIN = 0.03  # rad, inside the URDF's limits
KNEE_MARGIN = 0.3  # rad, short of straight and of shut

_FREE_TRAVEL = math.pi / 2.0  # from standing, for a joint that the URDF lets turn all the way round
_ASSUMED_TORQUE = 0.5  # of weight × leg length
_ASSUMED_SPEED = 3.0  # of √(g / leg length), the leg's rate as a pendulum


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
    doubts = {
        "No effort limit, so one is assumed from size and mass,": [
            joint.name for joint in joints if not joint.effort
        ],
        "No velocity limit, so one is assumed from size,": [
            joint.name for joint in joints if not joint.velocity
        ],
        "Position limits that allow a full turn, so nothing keeps the legs off the trunk,": [
            joint.name for joint in joints if joint.upper - joint.lower > math.tau - 0.01
        ],
        "An effort or velocity limit too high to be a real motor's, but used as it is,": [
            joint.name for joint in joints if joint.effort > most_torque or joint.velocity > 200.0
        ],
    }
    return [
        f"{doubt} for {'every leg joint' if len(names) == len(joints) else listed(names)}."
        for doubt, names in doubts.items()
        if names
    ]
