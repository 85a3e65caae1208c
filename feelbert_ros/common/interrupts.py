"""Makes the first signal end the work in hand.

Python drops an exception that is raised in a ctypes callback or a destructor, and an extension
that is being imported turns it into an ImportError.
"""

from __future__ import annotations

import _thread
import contextlib
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any

RETRY = 0.01  # s


class _Interrupt(KeyboardInterrupt):
    dropped: Callable[[], None] | None = None

    def __del__(self) -> None:
        if self.dropped is not None:
            self.dropped()


class _Handler:
    def __init__(self) -> None:
        self.number: int | None = None  # of the signal that came
        self.active = True
        self.lock = _thread.allocate_lock()  # no signal is sent again once `active` is false

    def __call__(self, number: int, frame: object) -> None:
        self.number = number
        if self.active:
            raise self._interrupt()

    def _interrupt(self) -> _Interrupt:
        """Made apart, so that its own traceback does not keep it alive."""
        interrupt = _Interrupt()
        interrupt.dropped = self._dropped
        return interrupt

    def _dropped(self) -> None:
        if self.active:
            _thread.start_new_thread(self._send_again, ())

    def _send_again(self) -> None:
        time.sleep(RETRY)
        with self.lock:
            if self.active and self.number is not None:
                os.kill(os.getpid(), self.number)


@contextlib.contextmanager
def interrupted_by(*numbers: int) -> Iterator[None]:
    """After one of these signals the block ends in KeyboardInterrupt, whatever it catches."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    handler, report = _Handler(), sys.unraisablehook

    def report_others(unraisable: Any) -> None:
        if not isinstance(unraisable.exc_value, _Interrupt):
            report(unraisable)

    before = {number: signal.getsignal(number) for number in numbers}
    try:
        sys.unraisablehook = report_others
        for number in numbers:
            signal.signal(number, handler)
        yield
    finally:
        handler.active = False
        with handler.lock:
            for number, previous in before.items():
                signal.signal(number, signal.SIG_DFL if previous is None else previous)
        sys.unraisablehook = report
        if handler.number is not None:
            raise KeyboardInterrupt from None
