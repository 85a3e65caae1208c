"""The first signal ends the work, wherever Python would lose its exception."""

import signal
import subprocess
import sys

import pytest

from feelbert_ros.common.interrupts import interrupted_by

# Ways to lose the exception of `send()`.
LOSSES = {
    "ctypes": "ctypes.CFUNCTYPE(None)(send)()",
    "destructor": "type('Doomed', (), {'__del__': lambda self: send()})()",
    "import": "with contextlib.suppress(BaseException): send()",
}

COMMAND = """
import contextlib, ctypes, signal, sys, time
from feelbert_ros.cli import main

def send():
    signal.raise_signal({number})

def run(arguments):
    {loss}
    for _ in range(6000):
        time.sleep(0.01)
    print("ran on")

main.drive.run = run
sys.exit(main.main(["drive"]))
"""


@pytest.mark.parametrize(
    ("loss", "number"),
    [*((loss, signal.SIGTERM) for loss in LOSSES), ("ctypes", signal.SIGINT)],
)
def test_a_command_ends_on_a_signal_whose_exception_is_dropped(loss, number):
    script = COMMAND.format(loss=LOSSES[loss], number=int(number))
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (130, "", "")


def test_an_interrupt_that_became_another_error_is_an_interrupt_again():
    before = signal.getsignal(signal.SIGTERM)
    with pytest.raises(KeyboardInterrupt), interrupted_by(signal.SIGTERM):
        try:
            signal.raise_signal(signal.SIGTERM)
        except KeyboardInterrupt as error:
            raise ImportError("an extension failed to load") from error
    assert signal.getsignal(signal.SIGTERM) is before
