"""How old a cloud is, whichever clock has stamped it. Times are seconds."""

from __future__ import annotations

from collections import deque

AHEAD = 0.05  # by which a stamp on our clock may be ahead of the last tick
OLDEST = 0.5  # after which a cloud is of no use
OTHER_CLOCK = 2.0  # from which a stamp is taken to be on another clock, and not to be late
LEAST_DELAY = 0.05  # of a sensor on another clock: a guess, of half a scan and its way here
MEMORY = 3.0  # for which the quickest cloud sets that clock's offset, as clocks drift and jump


class SensorClock:
    """Stamps on another clock show only how much later each cloud is than the quickest."""

    def __init__(self, *, foreign: bool = False) -> None:
        """`foreign` says that the sensor's clock is known not to be ours."""
        self.guessing = False  # at the last cloud's delay
        self._foreign = foreign
        self._lags: deque[tuple[float, float]] = deque()  # when, and how long; both rising

    def age(self, lag: float | None, now: float) -> float:
        """`lag` is our clock less the stamp, if there is one. `now` never goes back."""
        self.guessing = lag is None or self._foreign or not -AHEAD <= lag <= OTHER_CLOCK
        if lag is None:
            return LEAST_DELAY
        lags = self._lags
        while lags and lags[-1][1] >= lag:
            lags.pop()
        lags.append((now, lag))
        while now - lags[0][0] > MEMORY:
            lags.popleft()
        return lag - lags[0][1] + LEAST_DELAY if self.guessing else max(lag, 0.0)
