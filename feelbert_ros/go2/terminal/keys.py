"""Single keys from a terminal, or from a pipe."""

from __future__ import annotations

import contextlib
import os
import re
import select
import signal
import sys
import termios
import tty
from collections.abc import Callable, Iterator

_ESCAPES = re.compile(r"\x1b[\[O]?[0-9;]*.?")  # an arrow key ends in a letter


@contextlib.contextmanager
def keys() -> Iterator[Callable[[], str]]:
    """What returns those typed since its last call, and never waits.

    A job in the background has none: to read would freeze it.
    """
    with contextlib.ExitStack() as stack:
        for number in (signal.SIGTTIN, signal.SIGTTOU):
            stack.callback(signal.signal, number, signal.signal(number, signal.SIG_IGN))
        with contextlib.suppress(OSError, termios.error):
            if os.tcgetpgrp(0) == os.getpgrp():
                stack.callback(_restore, termios.tcgetattr(0))
                tty.setcbreak(0)
        yield str if sys.stdin is None else _typed  # closed, its number goes to another file


def _typed() -> str:
    with contextlib.suppress(OSError):
        if select.select([0], [], [], 0.0)[0]:
            return _ESCAPES.sub("", os.read(0, 256).decode(errors="ignore")).lower()
    return ""


def _restore(settings: list[object]) -> None:
    with contextlib.suppress(termios.error):  # the terminal may be gone
        termios.tcsetattr(0, termios.TCSANOW, settings)  # type: ignore[arg-type]
