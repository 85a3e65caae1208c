"""How a robot on torque motors is let down before the node ends. No ROS here.

A torque that stayed on would fling the legs out, and none at all would drop the robot.
"""

from __future__ import annotations

from feelbert_ros.control.controller import Controller

FADE, DAMPED = 1.0, 0.5  # s


class Descent:
    """The legs' hold fades, and then they are damped. Held in mid-stride, they would trip it."""

    def __init__(self, controller: Controller, now: float, *, walking: bool) -> None:
        self._controller = controller
        self._limp = now if walking else now + FADE
        self.end = self._limp + DAMPED
        controller.stop()

    def share_at(self, now: float) -> float:
        """Call it before each tick. Only so much of that tick's torque is to be sent."""
        if now < self._limp:
            return (self._limp - now) / FADE
        self._controller.damp()
        return 1.0
