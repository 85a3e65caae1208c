"""Real-time scheduling. Threads and processes that are started later inherit it."""

from __future__ import annotations

import os

# Under the kernel's interrupt threads, at 50. A driver that spins must not starve its watchdog.
MOCK, DRIVER, WATCHDOG = 39, 40, 41


def ask_for(priority: int) -> str | None:
    """What to tell the user, if it is refused."""
    try:
        os.sched_setscheduler(0, os.SCHED_FIFO, os.sched_param(priority))
    except OSError as error:
        return (
            f"real-time priority was refused ({error.strerror}), so a busy computer can make the "
            "robot fall: allow your user an `rtprio` of 50 in /etc/security/limits.conf"
        )
    return None


def give_up() -> None:
    if os.sched_getscheduler(0) == os.SCHED_FIFO:
        os.sched_setscheduler(0, os.SCHED_OTHER, os.sched_param(0))
