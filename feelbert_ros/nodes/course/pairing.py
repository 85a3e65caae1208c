"""Gives each true state the odometry of the tick that led to it. No ROS here."""

from __future__ import annotations

from collections.abc import Callable

from feelbert_ros.common.arrays import Array
from feelbert_ros.nodes.shared.wire import SECOND, TrueState, period_of

SILENCE = 1.0  # simulated seconds after which the last odometry is of no use


class Pairing:
    """The two come from two processes, in either order.

    A state is held back only while that one message is outstanding, and only until the next state.
    `take` is given None in place of odometry that is silent.
    """

    def __init__(self, take: Callable[[TrueState, Array | None], None]) -> None:
        self._take = take
        self._held: TrueState | None = None
        self._stamp = 0
        self._pose: Array | None = None

    def put_odometry(self, stamp: int, pose: Array) -> None:
        self._stamp, self._pose = stamp, pose
        if self._held is not None and not self._awaits(self._held):
            self._release()

    def put_state(self, state: TrueState) -> None:
        self._release()
        self._held = state
        if not self._awaits(state):
            self._release()

    def _awaits(self, state: TrueState) -> bool:
        behind = (state.stamp - self._stamp) / period_of(state.rate)
        return self._pose is not None and 1.5 < behind < 2.5

    def _release(self) -> None:
        state, self._held = self._held, None
        if state is not None:
            fresh = abs(state.stamp - self._stamp) <= SILENCE * SECOND
            self._take(state, self._pose if fresh else None)
