"""A stage as machine code, through numba and its disk cache."""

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
from numba.core.errors import NumbaError
from numba.extending import register_jitable

from feelbert_ros.compiler.formulas import LIBERTIES, teach_formula, teach_value
from feelbert_ros.compiler.kernel import FORMULAS, KERNELS, STAGES, VALUES
from feelbert_ros.compiler.lowering import record_reader

_outermost: Any = None  # `_entry` is given a scope of its own, in which these two are set
_record_at: Any = None


def _entry(address: int) -> None:
    _outermost(_record_at(address))


def _pasted(stage: Any) -> Any:
    """A copy of `stage` that numba pastes into its caller, with the stages that it calls.

    numba optimises each function together with all that it calls. For these few, that would be
    most of the tick over again.
    """
    scope = dict(stage.__globals__)
    for name in stage.__code__.co_names:
        if any(scope.get(name) is called for called in STAGES):
            scope[name] = _pasted(scope[name])
    return numba.njit(inline="always")(FunctionType(stage.__code__, scope))


def source_digest(*folders: Path) -> str:
    """Changes with any file in these folders, which numba's own check of its cache does not."""
    digest = hashlib.sha256(numba.__version__.encode())
    for folder in folders:
        for path in sorted(folder.rglob("*.py")):
            digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


class _Announcer(event.Listener):
    """Says so when the cache does not have the tick."""

    def on_start(self, started: Any) -> None:
        if started.data["dispatcher"].py_func.__code__ is _entry.__code__:
            logging.getLogger("feelbert_ros").warning(
                "Compiling the controller. This takes a minute or two, once."
            )

    def on_end(self, ended: Any) -> None:
        pass


@cache
def _teach_numba() -> None:
    for kind in VALUES:
        teach_value(kind)
    for function in FORMULAS:
        teach_formula(function)
    for function in KERNELS:
        register_jitable(
            error_model="numpy", fastmath=set(LIBERTIES), no_cfunc_wrapper=True, forceinline=True
        )(function)


@cache
def compiled(stage: Callable[[Any], None], record: type) -> Callable[[int], None]:
    """`stage` as a function of the address of a `record`. It is ready to run on return.

    All that it calls must be in the folder of its own file, or below.
    """
    _teach_numba()
    scope = globals() | {"_outermost": _pasted(stage), "_record_at": record_reader(record)}
    entry = FunctionType(_entry.__code__, scope)
    # numba names its cache files after the function, so other source can never find them.
    digest = source_digest(Path(stage.__code__.co_filename).parent, Path(__file__).parent)
    entry.__qualname__ = f"{stage.__name__}_{digest}"
    signature = numba.void(numba.uintp)
    with event.install_listener("numba:compile", _Announcer()):
        try:
            dispatcher = numba.njit(signature, cache=True, error_model="numpy")(entry)
        except NumbaError:
            raise
        except Exception as error:  # there is nowhere to keep a cache, or its file is damaged
            logging.getLogger("feelbert_ros").warning(
                "The controller cannot be cached (%s: %s). Set NUMBA_CACHE_DIR to an empty folder.",
                type(error).__name__,
                error,
            )
            dispatcher = numba.njit(signature, error_model="numpy")(entry)
    ready: Callable[[int], None] = dispatcher.get_overload(signature)
    return ready
