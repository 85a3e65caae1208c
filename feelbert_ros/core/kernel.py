"""Marks the functions that make up the tick."""

from collections.abc import Callable
from typing import Any, TypeVar

Function = TypeVar("Function", bound=Callable[..., Any])

KERNELS: list[Callable[..., Any]] = []


def kernel(function: Function) -> Function:
    """Let numba compile `function` into the tick. Called from Python, it stays plain Python.

    A kernel takes numbers, tuples and records, allocates nothing, and loops a bounded number of
    times. It guards its own divisions and roots: Python raises where compiled code would not.
    """
    KERNELS.append(function)
    return function
