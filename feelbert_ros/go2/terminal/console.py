"""Driving from a terminal: keys in, and a line out for each change."""

from __future__ import annotations

import contextlib
import os
import queue
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator

from feelbert_ros.control.messages import Command
from feelbert_ros.go2.driver.driver import Driver
from feelbert_ros.go2.driver.pilot import speeds_for
from feelbert_ros.go2.link.child import ENDINGS
from feelbert_ros.go2.mock.controls import CONTROLS
from feelbert_ros.go2.session import Session
from feelbert_ros.go2.terminal.keys import keys
from feelbert_ros.settings.nodes import Go2Settings

HELP = (
    "Keys: u stands up, l lies down, SPACE damps; hold w s a d q e to walk; Ctrl-C ends.\n"
    "Remote: Start stands up, L2+A lies down, L2+B damps; the sticks walk."
)
STEPS = {
    "w": (1, 0, 0),
    "s": (-1, 0, 0),
    "a": (0, 1, 0),
    "d": (0, -1, 0),
    "q": (0, 0, 1),
    "e": (0, 0, -1),
}
HELD = 0.6  # s for which a key counts: a keyboard waits about 0.5 before it repeats
ECHO = 0.5  # s within which a second signal is the first again, passed on by a parent


def drive(session: Session, settings: Go2Settings) -> None:
    driver, mock = session.driver, session.companions.mock
    with _printer() as say, _signals() as signals, keys() as typed:
        say(f"Listening on {session.address}.\n{HELP}")
        if mock is not None:
            say("The mock: " + ", ".join(f"{key} {what}" for key, what in CONTROLS.items()) + ".")
        status, warnings = driver.status, driver.warnings
        while not driver.over:
            if not session.turn():
                continue
            pressed = typed()
            if mock is not None:
                mock.send("".join(key for key in pressed if key in CONTROLS).encode())
            try:
                obey(pressed, driver, settings, time.monotonic())
            except ValueError as error:
                say(f"refused: {error}")
            if signals and not driver.ending:
                say("Ending. Ctrl-C again damps at once.")
                driver.end()
            if signals and signals[-1] - signals[0] > ECHO and driver.commanding:
                driver.damp("damped by a second signal")
            while driver.handover.notes:
                say(driver.handover.notes.popleft())
            for warning in driver.warnings:
                if warning not in warnings:
                    say(f"warning: {warning}")
            if driver.status != status and not driver.over:
                say(": ".join(driver.status))
            status, warnings = driver.status, driver.warnings


def obey(pressed: str, driver: Driver, settings: Go2Settings, now: float) -> None:
    """Of several keys at once, the safest counts."""
    if " " in pressed:
        driver.damp("damped by the space bar")
    elif "l" in pressed:
        driver.lie_down()
    elif set(pressed.strip()) == {"u"}:  # and not a word that was meant for another window
        driver.stand()
    elif pressed.strip():
        shares = STEPS.get(pressed.strip()[-1], (0, 0, 0))
        driver.pilot.ask(Command(*speeds_for(*shares, settings)), now + HELD)


@contextlib.contextmanager
def _signals() -> Iterator[list[float]]:
    """When each came. Ctrl-Z ends the driver too, as it would otherwise drop the robot."""
    times: list[float] = []
    with contextlib.ExitStack() as stack:
        for number in (*ENDINGS, signal.SIGTSTP):
            if signal.getsignal(number) != signal.SIG_IGN:  # as SIGHUP is under nohup
                before = signal.signal(number, lambda *_: times.append(time.monotonic()))
                stack.callback(signal.signal, number, before)
        yield times


@contextlib.contextmanager
def _printer() -> Iterator[Callable[[str], None]]:
    """On a thread, as a slow connection or Ctrl-S must not hold the driver up."""
    lines: queue.SimpleQueue[str | None] = queue.SimpleQueue()

    def write() -> None:
        for line in iter(lines.get, None):
            with contextlib.suppress(OSError):
                if sys.stdout is not None:
                    os.write(1, f"{line}\n".encode())

    thread = threading.Thread(target=write, daemon=True)
    thread.start()
    try:
        yield lines.put
    finally:
        lines.put(None)
        thread.join(0.02)
