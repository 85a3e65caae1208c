"""Marks what the tick is made of. Marked or not, it all stays plain Python, and needs no numba."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

Function = TypeVar("Function", bound=Callable[..., Any])
Value = TypeVar("Value", bound=type)

KERNELS: list[Callable[..., Any]] = []
STAGES: list[Callable[..., Any]] = []
FORMULAS: list[Callable[..., Any]] = []
VALUES: list[type] = []


def kernel(function: Function) -> Function:
    """Let numba compile `function` into the tick.

    A kernel takes numbers, tuples and records, allocates nothing, and loops a bounded number of
    times. It guards its own divisions and roots: Python raises where compiled code would not.
    """
    KERNELS.append(function)
    return function


def stage(function: Function) -> Function:
    """A kernel that joins blocks up. Only another stage may call it."""
    STAGES.append(function)
    return function


def formula(function: Function) -> Function:
    """A kernel of +, −, ×, ÷ and `abs` alone, on floats and values: far quicker to compile."""
    FORMULAS.append(function)
    return function


def value(kind: Value) -> Value:
    """A `NamedTuple` of floats or of one other value. Its operators and properties are formulas."""
    VALUES.append(kind)
    return kind


def switch(cases: Sequence[Callable[..., Any]]) -> Callable[..., Any]:
    """A kernel `f(index, *arguments)` that calls the kernel `cases[index]`."""
    first = cases[0]
    if len(cases) == 1:

        def last(index: int, *arguments: Any) -> Any:
            return first(*arguments)

        return kernel(last)
    others = switch(cases[1:])

    def choose(index: int, *arguments: Any) -> Any:
        return first(*arguments) if index == 0 else others(index - 1, *arguments)

    return kernel(choose)
