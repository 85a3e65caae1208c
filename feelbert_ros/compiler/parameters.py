"""Numbers that are data: a kernel reads `Section.name`, and its value can change with no compiling.

In Python each is an attribute of its class. In C they are one struct, which the translator passes
to each function that needs it.
"""

from __future__ import annotations

import importlib
import re
from pathlib import Path
from typing import Any, ClassVar, NamedTuple


class Declaration(NamedTuple):
    unit: str
    low: float
    high: float
    meaning: str
    off: float | None  # the value that takes its term out of the controller


def tuned(unit: str, low: float, high: float, meaning: str, *, off: float | None = None) -> Any:
    """A `float`, or a tuple of them that all have these bounds."""
    return Declaration(unit, low, high, meaning, off)


class Parameters:
    """One block's. It is never instantiated."""

    section: ClassVar[str]  # its name in the tuning file and in C
    declared: ClassVar[dict[str, Declaration]]

    def __init_subclass__(cls) -> None:
        cls.section = re.sub(r"(?<!^)(?=[A-Z])", "_", cls.__name__).lower()
        cls.declared = {n: each for n, each in vars(cls).items() if isinstance(each, Declaration)}


def sections_of(package: str) -> list[type[Parameters]]:
    """All in a package and below it, in the order of the struct."""
    folder = Path(importlib.import_module(package).__path__[0])
    for path in sorted(folder.rglob("[!._]*.py")):
        importlib.import_module(
            ".".join((package, *path.relative_to(folder).with_suffix("").parts))
        )
    inside = f"{package}."
    found = (each for each in Parameters.__subclasses__() if each.__module__.startswith(inside))
    return sorted(found, key=lambda each: each.section)
