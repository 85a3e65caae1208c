"""The last few seconds of a run, for the plots."""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass

import numpy as np

from feelbert_ros.common.arrays import Array
from feelbert_ros.common.geometry import rotation_from_rpy
from feelbert_ros.control.messages import Command
from feelbert_ros.plants.plant import Truth

SPAN = 6.0  # s


@dataclass(frozen=True, eq=False)
class Traces:
    """A row a tick."""

    times: Array  # s before now: the last is zero
    wanted: Array  # forward, sideways and yaw rate
    actual: Array
    contacts: Array  # 1 where the foot is on the ground
    tick_times: Array  # s


class History:
    def __init__(self) -> None:
        self._rows: deque[Array] = deque()

    def add(self, time: float, command: Command, truth: Truth, tick_time: float = 0.0) -> None:
        """A time that goes back starts the history again."""
        rows = self._rows
        if rows and time <= rows[-1][0]:
            rows.clear()
        tilt = rotation_from_rpy(truth.pose[3:] * (1.0, 1.0, 0.0))
        actual = (*(tilt[:2] @ truth.twist[:3]), tilt[2] @ truth.twist[3:])
        wanted = (command.vx, command.vy, command.yaw_rate)
        rows.append(np.array([time, *wanted, *actual, *truth.contacts, tick_time]))
        while rows[0][0] < time - SPAN:
            rows.popleft()

    def traces(self) -> Traces:
        table = np.array(self._rows).reshape(-1, 12)
        times = table[:, 0] - table[-1:, 0]
        return Traces(times, table[:, 1:4], table[:, 4:7], table[:, 7:11], table[:, 11])


def stances(times: Array, down: Array) -> list[tuple[float, float]]:
    """When each of one foot's spells on the ground began and ended."""
    edges = np.flatnonzero(np.diff(down, prepend=0.0, append=0.0))
    moments = times[np.minimum(edges, len(times) - 1)].tolist()
    return list(zip(moments[::2], moments[1::2], strict=True))
