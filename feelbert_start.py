"""The commands' entry points. They are outside the package, whose import takes a while, so that a
Ctrl-C meanwhile ends the process without a traceback.
"""

import importlib
import signal
from collections.abc import Callable


def _entry(module: str, function: str) -> Callable[[], int]:
    def start() -> int:
        if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            signal.signal(signal.SIGINT, signal.SIG_DFL)
        status: int = getattr(importlib.import_module(f"feelbert_ros.{module}"), function)()
        return status

    return start


feelbert = _entry("cli.main", "main")
controller = _entry("nodes.main", "controller")
course = _entry("nodes.main", "course")
go2 = _entry("nodes.main", "go2")
simulator = _entry("nodes.main", "simulator")
teleop = _entry("nodes.main", "teleop")
visualizer = _entry("nodes.main", "visualizer")
