"""The machine that a benchmark runs on, and what its scheduler grants."""

from __future__ import annotations

import os
import platform
import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

PRIORITY = 50


def processor() -> str:
    with suppress(OSError):
        text = Path("/proc/cpuinfo").read_text()
        if found := re.search(r"^(?:model name|Model)\s*: (.+)$", text, re.MULTILINE):
            return found[1]
    return platform.processor() or platform.machine()


@contextmanager
def undisturbed() -> Iterator[tuple[bool, bool]]:
    """Ask for one core and for real-time priority, and say which of the two were granted."""
    pinned = real_time = False
    with ExitStack() as undo:
        with suppress(AttributeError, OSError):
            cores = os.sched_getaffinity(0)
            os.sched_setaffinity(0, {max(cores)})
            undo.callback(os.sched_setaffinity, 0, cores)
            pinned = True
        with suppress(AttributeError, OSError):
            policy, parameters = os.sched_getscheduler(0), os.sched_getparam(0)
            os.sched_setscheduler(0, os.SCHED_FIFO, os.sched_param(PRIORITY))
            undo.callback(os.sched_setscheduler, 0, policy, parameters)
            real_time = True
        yield pinned, real_time
