"""The driver's helpers. Each is a process that reads a pipe, and ends by itself when it closes."""

from __future__ import annotations

import contextlib
import fcntl
import os
import pickle
import select
import signal
import subprocess
import sys
from typing import Any

ENDINGS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT)
READY = b"ready\n"

_PIPE_SIZE = 2**20  # the most that Linux gives without privilege


class Child:
    """The driver's side. Nothing but `wait` ever waits for the child."""

    def __init__(self, module: str, *arguments: object) -> None:
        """The module's `begin()` returns the arguments."""
        self._module = module
        self._process = process = subprocess.Popen(
            [sys.executable, "-m", module],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,  # beyond the terminal's Ctrl-C and Ctrl-Z
        )
        assert process.stdin is not None and process.stdout is not None
        self._files = process.stdin, process.stdout
        self._in, self._out = process.stdin.fileno(), process.stdout.fileno()
        with contextlib.suppress(OSError):
            fcntl.fcntl(self._in, fcntl.F_SETPIPE_SZ, _PIPE_SIZE)
        packed = pickle.dumps(arguments)
        process.stdin.write(len(packed).to_bytes(4, "little") + packed)
        process.stdin.flush()
        for end in (self._in, self._out):
            os.set_blocking(end, False)
        self._said = b""

    def send(self, data: bytes) -> int:
        """How many of the bytes there was room for."""
        try:
            return os.write(self._in, data)
        except OSError:
            return 0

    @property
    def ready(self) -> bool:
        return self._hear().startswith(READY)

    def obituary(self) -> str | None:
        """Why it has ended, if it has."""
        if (status := self._process.poll()) is None:
            return None
        words = self._hear().removeprefix(READY).decode(errors="replace").strip()
        return words or f"{self._module} ended with status {status}"

    def await_ready(self) -> None:
        while not self.ready:
            if problem := self.obituary():
                raise ValueError(problem)
            select.select([self._out], [], [], 0.1)

    def close(self, patience: float = 30.0) -> None:
        self._files[0].close()
        self._in = -1
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(patience)
        self._files[1].close()

    def _hear(self) -> bytes:
        with contextlib.suppress(BlockingIOError):
            self._said += os.read(self._out, 4096)
        return self._said


def begin() -> Any:
    """The child's side. A signal to the whole service must not end it before the driver."""
    for number in ENDINGS:
        signal.signal(number, signal.SIG_IGN)
    return pickle.loads(_read(int.from_bytes(_read(4), "little")))


def say(words: bytes) -> None:
    with contextlib.suppress(OSError):
        os.write(1, words)


def drain() -> tuple[bytes, bool]:
    """What the driver has sent since the last call, and whether it has closed the pipe."""
    heard = b""
    while select.select([0], [], [], 0.0)[0]:
        if not (more := os.read(0, _PIPE_SIZE)):
            return heard, True
        heard += more
    return heard, False


def _read(count: int) -> bytes:
    data = b""
    while len(data) < count:
        if not (more := os.read(0, count - len(data))):
            sys.exit(1)
        data += more
    return data
