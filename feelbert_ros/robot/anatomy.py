"""What the controller and the plants know of a robot.

Every vector and tensor is in the root link's frame, with the robot in its standing pose. Nothing
here depends on the URDF's joint frames or zero pose, other than the joint angles themselves.
With `root_rpy`, the root link is one that is added to the URDF, and has x forward and z up.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from feelbert_ros.common.arrays import Array

LEG_NAMES = ("FL", "FR", "RL", "RR")


@dataclass(frozen=True, eq=False)
class Mass:
    """A rigid body, or several lumped into one."""

    mass: float
    centre: Array  # (3,)
    inertia: Array  # (3, 3), about `centre`


@dataclass(frozen=True, eq=False)
class Leg:
    """Three revolute joints, from the trunk outwards, and a spherical foot."""

    joint_names: tuple[str, ...]
    foot_link: str
    foot_in_link: Array  # (3,) the foot's centre in `foot_link`; zero if the foot has its own link
    foot: Array  # (3,) the foot's centre
    axes: Array  # (3, 3) a unit vector for each joint, signed as in the URDF
    pivots: Array  # (3, 3) the point of each axis nearest to the next pivot, or to the foot
    links: tuple[Mass, ...]  # what each joint carries, up to the next joint
    length: float  # thigh plus shank: from the second axis to the foot, with a straight knee
    stand_angles: Array  # (3,)
    rest_angles: Array  # (3,) folded, for lying down
    lower: Array  # (3,) the URDF's position limits; infinite for a continuous joint
    upper: Array
    working_lower: Array  # (3,) finite, inside those limits, and short of a straight or shut knee
    working_upper: Array
    max_speed: Array  # (3,) finite and positive
    max_torque: Array  # (3,) finite and positive


@dataclass(frozen=True, eq=False)
class Anatomy:
    """A quadruped, standing."""

    name: str
    root_link: str
    legs: tuple[Leg, ...]  # FL, FR, RL, RR
    whole: Mass  # trunk, legs and all else
    stand_height: float  # of the root link, above the ground
    foot_radius: float
    imu_link: str | None
    imu_position: Array  # (3,) zero without an IMU link
    imu_rotation: Array  # (3, 3) the IMU's axes as columns; the identity without an IMU link
    notes: tuple[str, ...]  # what had to be assumed, a sentence each

    @property
    def leg_length(self) -> float:
        """The length that gaits and courses are scaled by."""
        return min(leg.length for leg in self.legs)

    @property
    def stand_angles(self) -> Array:
        """(12,), and a fresh array."""
        return np.concatenate([leg.stand_angles for leg in self.legs])

    @cached_property
    def hips(self) -> Array:
        """The middle of the four thighs' pivots."""
        middle: Array = np.sum([leg.pivots[1] for leg in self.legs], axis=0) / 4.0
        return middle
