"""The motors' heat and the battery's charge."""

from __future__ import annotations

from feelbert_ros.go2.wire.state import StateReader, battery_of
from feelbert_ros.settings.nodes import Go2Settings

MARGIN = 10  # °C or %, from a warning to its danger
LOW_VOLTS, FLAT_VOLTS = 25.0, 24.0  # of eight cells

# Seconds for which each must last. One odd reading is nothing, and the warning always comes first.
WARNING_TIME, DANGER_TIME = 0.2, 0.8


class Vitals:
    """A `danger` stays until its warning has gone."""

    def __init__(self, reader: StateReader, settings: Go2Settings) -> None:
        self.warnings: list[str] = []
        self.danger: str | None = None
        self._reader, self._settings = reader, settings
        self._since: dict[str, float] = {}
        self._dangers: dict[str, str] = {}  # by their warnings

    def look(self, state: bytes, now: float) -> None:
        worries = self._worries(state)
        texts = [*worries, *filter(None, worries.values())]
        since = self._since = {text: self._since.get(text, now) for text in texts}
        self.warnings = [text for text in worries if now - since[text] >= WARNING_TIME]
        self._dangers = {key: text for key, text in self._dangers.items() if key in worries}
        for warning, danger in worries.items():
            if danger is not None and now - since[danger] >= DANGER_TIME:
                self._dangers[warning] = danger
        self.danger = next(iter(self._dangers.values()), None)

    def _worries(self, state: bytes) -> dict[str, str | None]:
        """Each warning that holds, with its danger if that holds too."""
        worries: dict[str, str | None] = {}
        hot, empty = self._settings.max_motor_temperature, self._settings.min_battery
        for name, heat in zip(self._reader.names, self._reader.temperatures(state), strict=True):
            if heat >= hot - MARGIN:
                warning = f"{name} has reached {hot - MARGIN} °C; at {hot} the robot lies down"
                danger = f"{name} reached {hot} °C: let it cool to under {hot - MARGIN}"
                worries[warning] = danger if heat >= hot else None
        charge, volts, _ = battery_of(state)
        if charge is not None and charge <= empty + MARGIN:
            warning = f"the battery is down to {empty + MARGIN}%; at {empty}% the robot lies down"
            danger = f"the battery is down to {empty}%: charge it"
            worries[warning] = danger if charge <= empty else None
        if volts is not None and volts <= LOW_VOLTS:
            warning = (
                f"the battery is down to {LOW_VOLTS:g} V; at {FLAT_VOLTS:g} the robot lies down"
            )
            danger = f"the battery is down to {FLAT_VOLTS:g} V: charge it"
            worries[warning] = danger if volts <= FLAT_VOLTS else None
        return worries
