"""The tick as machine code, through numba and its disk cache."""

from __future__ import annotations

import hashlib
import logging
from collections.abc import Callable
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any

import numba
from numba.core import event
from numba.extending import register_jitable

from feelbert_ros.core.kernel import KERNELS
from feelbert_ros.core.lowering import record_reader
from feelbert_ros.core.state import State
from feelbert_ros.core.tick import tick


def _pasted(outermost: Any) -> Any:
    """A copy of `outermost` that numba pastes into its caller, with the kernels of its file.

    numba optimises each function together with all that it calls. For these few, that would be
    most of the tick over again.
    """
    scope = dict(outermost.__globals__)
    for function in KERNELS:
        if function.__module__ == outermost.__module__:
            copy = FunctionType(function.__code__, scope)
            scope[function.__name__] = numba.njit(inline="always")(copy)
    return scope[outermost.__name__]


_state_at = record_reader(State)
_tick = _pasted(tick)


def _tick_at(address: int) -> None:
    _tick(_state_at(address))


def source_digest() -> str:
    """Changes with any file of the core, which numba's own check of its cache does not."""
    digest = hashlib.sha256(numba.__version__.encode())
    for path in sorted(Path(__file__).parent.rglob("*.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


class _Announcer(event.Listener):
    """Says so when the cache does not have the tick."""

    def on_start(self, started: Any) -> None:
        if started.data["dispatcher"].py_func is _tick_at:
            logging.getLogger("feelbert_ros").warning(
                "Compiling the controller. This takes up to a minute, once."
            )

    def on_end(self, ended: Any) -> None:
        pass


@cache
def compiled_tick() -> Callable[[int], None]:
    """The tick, as a function of the address of a `State`. It is ready to run on return."""
    for function in KERNELS:
        register_jitable(error_model="numpy", no_cfunc_wrapper=True, forceinline=True)(function)
    # numba names its cache files after the function, so other source can never find them.
    _tick_at.__qualname__ = f"tick_{source_digest()}"
    signature = numba.void(numba.uintp)
    with event.install_listener("numba:compile", _Announcer()):
        try:
            dispatcher = numba.njit(signature, cache=True, error_model="numpy")(_tick_at)
        except (RuntimeError, OSError) as error:  # there is nowhere to keep a cache
            logging.getLogger("feelbert_ros").warning("The controller cannot be cached: %s", error)
            dispatcher = numba.njit(signature, error_model="numpy")(_tick_at)
    entry: Callable[[int], None] = dispatcher.get_overload(signature)
    return entry
