"""The poses that a robot stands and rests in, with its trunk level."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.geometry import UP, norm
from feelbert_ros.robot.dissection.chain import Chain
from feelbert_ros.robot.dissection.limits import max_torques, working_range
from feelbert_ros.robot.dissection.masses import GRAVITY, Bodies
from feelbert_ros.robot.dissection.posture import COMFORT, USUAL_EXTENSION, Posture, sprawls

Pose = list[Array]  # three angles for each leg

_TALLER = np.linspace(USUAL_EXTENSION, 0.82, 9)  # heights, as shares of the leg's length
_LOWER = np.linspace(USUAL_EXTENSION - 0.02, 0.36, 15)
_TALLEST = np.linspace(0.84, 0.94, 6)
_RESTING = np.linspace(0.25, 0.95, 36)
_EASY_LOAD = 0.55  # of a knee's torque limit, with half the weight on its foot
_LARGEST_SHIFT = 0.25  # of the leg's length, to bring the feet under the centre of mass
_CENTRING_PASSES = 8


class Stance:
    """Places the feet at one level, under the thigh joints and about the centre of mass."""

    def __init__(
        self,
        chains: Sequence[Chain],
        postures: Sequence[Posture],
        bodies: Bodies,
        width: float | None,
    ) -> None:
        self._chains = chains
        self._bodies = bodies
        self._start = [posture.angles for posture in postures]
        self._hip_level = float(np.mean([posture.hip[2] for posture in postures]))
        self._length = float(np.mean([chain.length for chain in chains]))
        self._slant = 0.8 if sprawls(chains[0]) else 1.0
        self._places = np.array([posture.foot[:2] for posture in postures])
        if width is not None:
            sides = np.array([0.5, -0.5, 0.5, -0.5])
            self._places[:, 1] = self._places[:, 1].mean() + width * sides

    def best(self) -> Pose:
        """The usual height, unless the joint limits or the knees' strength ask for another."""
        roomy: list[Pose] = []
        tried = [self._start]
        for extensions in (_TALLER, _LOWER, _TALLEST):
            for extension in extensions:
                pose = self.at(self._level(extension))
                if pose is None:
                    continue
                tried.append(pose)
                if self.room(pose) >= COMFORT:
                    roomy.append(pose)
                    if extensions is not _TALLER or self.loads(pose)[:, 2].max() <= _EASY_LOAD:
                        return pose
            if roomy:
                return roomy[-1]
        if not tried[1:]:
            feet = ", ".join(f"'{chain.foot_link}'" for chain in self._chains)
            raise ValueError(f"the feet {feet} cannot all reach their places on level ground")
        return max(tried[1:], key=self.room)

    def at(self, level: float) -> Pose | None:
        """The pose with the feet's centres at the height `level`, if they reach it."""
        pose: Pose | None = self._start
        shift = np.zeros(2)
        for _ in range(_CENTRING_PASSES):
            pose = self._reach(self._places + shift, level, pose or self._start)
            if pose is None:
                return None
            wanted = self._bodies.whole(self._chains, pose).centre[:2] - self._places.mean(axis=0)
            largest = _LARGEST_SHIFT * self._length
            wanted *= largest / max(largest, norm(wanted))
            if norm(wanted - shift) < 1e-5 * self._length:
                break
            shift = wanted
        return pose

    def resting(self, standing: Pose) -> Pose:
        """The feet drawn straight up from `standing`, as far as the working ranges allow."""
        feet = self.feet(standing)
        for extension in _RESTING:
            level = self._level(extension)
            if level <= feet[0, 2]:
                break
            pose = self._reach(feet[:, :2], level, standing)
            if pose is not None and self.strain(pose, standing) is None:
                return pose
        return standing

    def feet(self, pose: Pose) -> Array:
        return np.array([chain.posed(q)[2] for chain, q in zip(self._chains, pose, strict=True)])

    def room(self, pose: Pose) -> float:
        """The least room that a leg has for its stride."""
        return min(chain.ease(q) for chain, q in zip(self._chains, pose, strict=True))

    def loads(self, pose: Pose) -> Array:
        """(4, 3) shares of the torque limits that half the weight on one foot takes."""
        mass = self._bodies.mass
        force = 0.5 * mass * GRAVITY * UP
        return np.array(
            [
                np.abs(force @ chain.foot_and_jacobian(angles)[1]) / max_torques(chain, mass)
                for chain, angles in zip(self._chains, pose, strict=True)
            ]
        )

    def strain(self, pose: Pose, standing: Pose) -> str | None:
        """Which joint `pose` takes out of its working range, if any, as a clause."""
        for chain, angles, stand in zip(self._chains, pose, standing, strict=True):
            ranges = zip(chain.joints, angles, *working_range(chain, stand), strict=True)
            for joint, angle, lower, upper in ranges:
                if not lower <= angle <= upper:
                    return (
                        f"joint '{joint.name}' would be at {angle:.2f} rad, and can work only "
                        f"from {lower:.2f} to {upper:.2f}"
                    )
        return None

    def _level(self, extension: float) -> float:
        return self._hip_level - self._slant * extension * self._length

    def _reach(self, places: Array, level: float, start: Pose) -> Pose | None:
        pose = []
        for chain, place, angles in zip(self._chains, places, start, strict=True):
            reached = chain.reach(np.append(place, level), angles)
            if reached is None:
                return None
            pose.append(reached)
        return pose
