"""The keys of `feelbert go2`."""

import os
import subprocess
import sys

import pytest

from feelbert_ros.settings.nodes import Go2Settings

from support.go2 import Yard

pytest.importorskip("cyclonedds")

from feelbert_ros.go2.terminal.console import obey  # noqa: E402


def test_keys_stand_walk_and_damp_and_stray_text_moves_nothing():
    yard = Yard().ready()

    def press(keys, seconds):
        obey(keys, yard.driver, Go2Settings(), yard.now)
        yard.run(seconds)
        return yard.state

    assert press("sudo\n", 0.1) == "waiting"
    assert press("u\n", 2.5) == "standing"
    assert press("w", 0.5) == "walking" and yard.driver.command.vx == 0.5
    assert press("", 1.5) == "standing"
    assert press("lu w", 0.01) == "halted" and yard.limp


ECHO = """
import select
from feelbert_ros.go2.terminal.keys import keys
with keys() as typed:
    print(flush=True)
    select.select([0], [], [])
    print(typed())
"""


def test_a_terminal_gives_keys_without_enter_and_an_arrow_is_no_letter():
    ours, theirs = os.openpty()
    name = os.ttyname(theirs)
    with subprocess.Popen(
        [sys.executable, "-c", ECHO],
        stdin=theirs,
        stdout=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: os.close(os.open(name, os.O_RDWR)),  # which makes it their terminal
    ) as process:
        process.stdout.readline()
        os.write(ours, b"W\x1b[A\x1bODu")
        try:
            assert process.communicate(timeout=60)[0] == b"wu\n"
        finally:
            for end in (ours, theirs):
                os.close(end)
