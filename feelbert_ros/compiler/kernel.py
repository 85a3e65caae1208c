"""Marks what can be translated to C. Marked or not, it all stays plain Python."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

Function = TypeVar("Function", bound=Callable[..., Any])
Value = TypeVar("Value", bound=type)

KERNELS: set[Callable[..., Any]] = set()
FORMULAS: set[Callable[..., Any]] = set()
VALUES: set[type] = set()
SWITCHES: dict[Callable[..., Any], Sequence[Callable[..., Any]]] = {}


def kernel(function: Function) -> Function:
    """Let `function` be translated, and be called by other kernels.

    A kernel takes numbers, tuples and records, allocates nothing, and loops a bounded number of
    times. It guards its own divisions, roots and indices: Python raises where C would not.
    """
    KERNELS.add(function)
    return function


def stage(function: Function) -> Function:
    """A kernel that joins blocks up, and may see the whole state."""
    return kernel(function)


def formula(function: Function) -> Function:
    """A kernel that C writes out wherever it is used, as a call would cost much of its time."""
    FORMULAS.add(function)
    return kernel(function)


def value(kind: Value) -> Value:
    """A `NamedTuple` whose operators and properties are formulas."""
    VALUES.add(kind)
    return kind


def switch(cases: Sequence[Callable[..., Any]]) -> Callable[..., Any]:
    """A kernel `f(index, *arguments)` that calls the kernel `cases[index]`."""

    def choose(index: int, *arguments: Any) -> Any:
        return cases[index](*arguments)

    SWITCHES[choose] = cases
    return choose
