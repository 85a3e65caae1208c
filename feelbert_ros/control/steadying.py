"""The body's speed over the ground, without the sway of its gait."""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence

from feelbert_ros.control.controller import Controller, engine_of

Speeds = tuple[float, float, float]  # vx and vy in the heading frame, and the yaw rate


class SteadyTwist:
    """A complementary filter: the planned speeds, plus their mean error over one gait period.

    Sway repeats with the gait, so that mean has none, and a change of command shows at once. A
    push or a blocked way takes the period to show in full.
    """

    def __init__(self) -> None:
        self._sums: deque[tuple[float, ...]] = deque([(0.0, 0.0, 0.0, 0.0)])  # time, ∫error dt

    def update(self, controller: Controller, measured: Sequence[float], elapsed: float) -> Speeds:
        state, sums = engine_of(controller).whole_memory(), self._sums
        planned, period = state["reference"]["speeds"].tolist(), float(state["gait"]["period"])
        rates = (1.0, *(got - wanted for got, wanted in zip(measured, planned, strict=True)))
        sums.append(
            tuple(sum_ + rate * elapsed for sum_, rate in zip(sums[-1], rates, strict=True))
        )
        while len(sums) > 2 and sums[-1][0] - sums[0][0] > period + 0.5 * elapsed:
            sums.popleft()
        time, *errors = (last - first for first, last in zip(sums[0], sums[-1], strict=True))
        vx, vy, spin = (p + e / max(time, 1e-9) for p, e in zip(planned, errors, strict=True))
        return vx, vy, spin
