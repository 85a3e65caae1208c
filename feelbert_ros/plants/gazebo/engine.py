"""Our side of the lockstep: starts `server.py`, and trades torques for states with it."""

from __future__ import annotations

import contextlib
import json
import os
import re
import secrets
import shutil
import signal
import socket
import subprocess
import tempfile
import weakref
from collections.abc import Callable, Collection, Mapping
from multiprocessing.connection import Connection
from pathlib import Path
from typing import TypedDict

import numpy as np

from feelbert_ros.plants.gazebo import server
from feelbert_ros.plants.gazebo.finding import HOW_TO_GET, gazebo_python
from feelbert_ros.plants.gazebo.model import JOINTS, MODEL, TRUNK
from feelbert_ros.plants.plant import PlantError

_COLOURS = re.compile(r"\x1b\[[\d;]*m")
_ERROR = re.compile(r"^.*?\[(?:Err|error)\] *(?:\[[^\]]*:\d+\] *)?(.+)$", re.MULTILINE)
_MOST_ERRORS = 4


class Window(TypedDict):
    arguments: list[str]
    offset: list[float]  # of a camera that follows the robot, or empty


class Engine:
    """Write the world into `folder`, and `start`. Gazebo ends with this object, or this process.

    It stays on loopback, in a partition of its own, so two never hear each other.
    """

    def __init__(self) -> None:
        self._python = gazebo_python()
        self.folder = Path(tempfile.mkdtemp(prefix="feelbert_gazebo_"))
        self.partition = f"feelbert_{secrets.token_hex(4)}"
        self.forces = np.zeros(server.FORCES.size // 8)
        self.motion = np.zeros(server.MOTION.size // 8)
        self.samples: list[tuple[str, bytes]] = []  # by topic; for the caller to clear
        self.while_paused: Callable[[], None] | None = None
        self._children: list[subprocess.Popen[bytes]] = []
        self._end = weakref.finalize(self, _end, self._children, self.folder)

    def start(self, world: Path, window: Window | None, more: Mapping[str, str]) -> None:
        """`more` is for Gazebo's environment."""
        ours, theirs = socket.socketpair()
        job = {"world": str(world), "model": MODEL, "trunk": TRUNK, "joints": JOINTS}
        job_text = json.dumps({**job, "window": window, "connection": theirs.fileno()})
        apart = {"GZ_IP": "127.0.0.1", "GZ_PARTITION": self.partition, "GZ_RELAY": ""}
        with theirs, (self.folder / "log").open("wb") as log:
            child = subprocess.Popen(
                [self._python, "-c", f"exec(open({server.__file__!r}, 'rb').read())", job_text],
                stdin=subprocess.PIPE,
                stdout=log,
                stderr=log,
                cwd=self.folder,
                env={**os.environ, **more, **apart},
                pass_fds=[theirs.fileno()],
                start_new_session=True,  # a terminal's Ctrl-C is for this process to answer
            )
        self._children.append(child)
        self._link = Connection(ours.detach())
        self._await(server.READY)

    def step(self) -> None:
        """From `forces` to `motion`."""
        self._send(server.STEP + self.forces.tobytes())
        self.motion[:] = np.frombuffer(self._await(server.STATE), offset=1)

    def listen(self, topics: Collection[str]) -> None:
        self._send(server.LISTEN + json.dumps(list(topics)).encode())

    def close(self) -> None:
        self._end()

    def errors(self) -> list[str]:
        """Those that Gazebo has logged, each once."""
        return list(dict.fromkeys(line.strip() for line in _ERROR.findall(self._log())))

    def _log(self) -> str:
        return _COLOURS.sub("", (self.folder / "log").read_text(errors="replace"))

    def _send(self, message: bytes) -> None:
        try:
            self._link.send_bytes(message)
        except ConnectionError:
            raise self._failure() from None

    def _await(self, letter: bytes) -> bytes:
        try:
            while not (message := self._link.recv_bytes()).startswith(letter):
                if message.startswith(server.SAMPLE):
                    topic, _, data = message[1:].partition(b"\0")
                    self.samples.append((topic.decode(), data))
                elif self.while_paused is not None:
                    self.while_paused()
        except (EOFError, ConnectionError):
            raise self._failure() from None
        return message

    def _failure(self) -> Exception:
        status = self._children[0].wait()
        errors = self.errors()[:_MOST_ERRORS] or self._log().strip().splitlines()[-1:]
        said = " ".join(errors) or "it gave no reason"
        self.close()
        if status == server.NO_BINDINGS:
            return ValueError(f"{HOW_TO_GET}\n({self._python}: {said})")
        how = f"on signal {-status}" if status < 0 else f"with status {status}"
        return PlantError(f"Gazebo ended {how}: {said}")


def _end(children: list[subprocess.Popen[bytes]], folder: Path) -> None:
    for child in children:
        with child, contextlib.suppress(ProcessLookupError):
            os.killpg(child.pid, signal.SIGKILL)  # with its window
    shutil.rmtree(folder, ignore_errors=True)
