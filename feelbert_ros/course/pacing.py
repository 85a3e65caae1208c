"""The quickest way through one segment of a course, from rest to rest, within a robot's limits."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.core.maths.vectors import Vec3
from feelbert_ros.core.reference.command import Command, CommandLimits, limit_speeds

POINTS = 200


def within(limits: CommandLimits, speeds: Vec3) -> Vec3:
    """Forward and sideways speed and yaw rate, as the controller would limit them."""
    command = Command(speeds=speeds)
    limit_speeds(command, limits, balancing=False, sparse=False)
    return command.speeds


class Pace:
    """`place` gives x + iy and the yaw along the segment. It takes `shortest` seconds or more."""

    def __init__(
        self,
        place: Callable[[float], tuple[complex, float]],
        shortest: float,
        limits: CommandLimits,
        stance_radius: float,
    ) -> None:
        self._shares = np.linspace(0.0, 1.0, POINTS + 1)
        places, yaws = map(np.array, zip(*map(place, self._shares.tolist()), strict=True))
        way, turn = np.gradient(places, self._shares), np.gradient(yaws, self._shares)
        rates = np.minimum(_top_rates(way * np.exp(-1j * yaws), turn, limits), 1.0 / shortest)

        # Speeding up and slowing down move a wheel no harder than the limit.
        gain = (
            2.0 * limits.acceleration / max(np.abs(way).max(), stance_radius * np.abs(turn).max())
        )
        squares = np.square(rates)
        squares[[0, -1]] = 0.0
        apart = np.abs(self._shares[:, None] - self._shares)
        self._rates = np.sqrt((squares + gain * apart).min(axis=1))
        spans = 2.0 / POINTS / (self._rates[:-1] + self._rates[1:])
        self._times = np.concatenate([[0.0], np.cumsum(spans)])
        self.duration = float(self._times[-1])

    def share(self, time_share: float) -> float:
        """The acceleration is constant between two points."""
        time = time_share * self.duration
        index = min(int(np.searchsorted(self._times, time, "right")), POINTS) - 1
        begins, ends = self._times[index : index + 2].tolist()
        before, after = self._rates[index : index + 2].tolist()
        rate = before + 0.5 * (after - before) * (time - begins) / (ends - begins)
        return float(index / POINTS + rate * (time - begins))


def _top_rates(way: Array, turn: Array, limits: CommandLimits) -> Array:
    """Shares of the segment a second, given the motion for each share in the heading frame."""
    motions = np.column_stack([way.real, way.imag, turn])
    sizes = np.linalg.norm(motions, axis=1)
    beyond = 1e3 * motions / sizes[:, None]
    allowed = [within(limits, Vec3(*speeds)) for speeds in beyond.tolist()]
    rates: Array = np.linalg.norm(allowed, axis=1) / sizes
    return rates
