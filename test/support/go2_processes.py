"""`feelbert go2` and its mock as real processes, on loopback and in a DDS domain of their own."""

import contextlib
import os
import subprocess
import sys
import time
from collections import defaultdict
from pathlib import Path

import pytest

from feelbert_ros.go2.link.address import Address
from feelbert_ros.go2.link.child import Child
from feelbert_ros.launching.sandbox import own_domain

pytest.importorskip("cyclonedds")
pytest.importorskip("mujoco")

from feelbert_ros.go2.link.bus import Bus  # noqa: E402

PATIENCE = 120.0  # s; only a failing test waits this long
COMMAND = ["-m", "feelbert_ros.cli.main"]


class Field(contextlib.ExitStack):
    """It hears every command on the bus."""

    def __init__(self, folder):
        super().__init__()
        self.folder, self.domain = folder, self.enter_context(own_domain())
        os.environ["CYCLONEDDS_URI"] = "<not-to-be-read>"
        self.bus = self.enter_context(contextlib.closing(Bus(Address("lo", self.domain))))
        self._inlet = self.bus.inlet("rt/lowcmd", "LowCmd", 1000)
        self.commands = defaultdict(list)  # by sender, in the order that those first wrote
        self._logs = {}

    def mock(self):
        mock = Child("feelbert_ros.go2.mock.process", self.domain, None)
        self.callback(mock.close)
        mock.await_ready()
        return mock

    def start(self, *flags, python=COMMAND):
        log = self.folder / f"{len(self._logs)}.log"
        words = [sys.executable, *python, "go2", "--domain", str(self.domain), *map(str, flags)]
        with log.open("wb") as output:
            process = subprocess.Popen(words, stdin=subprocess.PIPE, stdout=output, stderr=output)
        self.enter_context(process)
        self.callback(process.kill)
        self._logs[process] = log
        return process

    def output(self, process):
        return self._logs[process].read_text()

    def until(self, done):
        deadline = time.monotonic() + PATIENCE
        while not done():
            assert time.monotonic() < deadline, [*map(self.output, self._logs)]
            time.sleep(0.02)
            for command, sender in self._inlet.take():
                self.commands[sender].append(command)

    def says(self, process, text):
        self.until(lambda: text in self.output(process) or process.poll() is not None)
        assert text in self.output(process)

    def exit_status(self, process):
        self.until(lambda: process.poll() is not None)
        return process.returncode


def children_of(process):
    """By the last part of their modules' names, or the folder of one that is called `process`."""
    pids = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()
    modules = {pid: Path(f"/proc/{pid}/cmdline").read_text().split("\0")[2] for pid in pids}
    return {name.removesuffix(".process").rpartition(".")[2]: int(p) for p, name in modules.items()}


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except OSError:
        return False
