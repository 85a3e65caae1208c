"""Who else writes the robot's commands."""

from __future__ import annotations

RECENT = 0.3  # s


class Rivals:
    def __init__(self) -> None:
        self._heard: dict[int, float] = {}

    def hear(self, sender: int, now: float) -> None:
        self._heard[sender] = now

    def since(self, time: float) -> int:
        """How many have written since then."""
        return sum(heard >= time for heard in self._heard.values())

    def active(self, now: float) -> bool:
        return self.since(now - RECENT) > 0
