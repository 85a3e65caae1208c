"""What the page says is happening."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

LINGERING = 3.0  # s for which a passing message stays, so that it can be read


@dataclass(frozen=True)
class Status:
    headline: str
    warnings: Sequence[str] = ()
    remarks: Sequence[str] = ()
    progress: float | None = None  # of the course, from 0 to 1


class Recent:
    """The messages of the last few seconds, oldest first. A topic has one, its latest."""

    def __init__(self) -> None:
        self._said: dict[str, tuple[float, str]] = {}

    def add(self, time: float, text: str, topic: str = "") -> None:
        self._said[topic or text] = time, text

    def at(self, time: float) -> list[str]:
        self._said = {key: said for key, said in self._said.items() if time - said[0] < LINGERING}
        return [text for _, text in self._said.values()]


def sentence(text: str) -> str:
    """One of the controller's messages. One may begin with a joint's name, which keeps its case."""
    first = text.split(" ", 1)[0]
    return f"{text[0].upper() + text[1:] if first.isalpha() else text}."
