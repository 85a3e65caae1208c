"""The nodes' entry points. Nothing here needs ROS, so that its absence can be explained."""

from __future__ import annotations

import importlib
import os
import signal
import sys
from pathlib import Path

from feelbert_ros.settings.declare import declarations
from feelbert_ros.settings.nodes import NODE_SETTINGS

NO_ROS = (
    'ROS 2 is missing: source an installation, or run `pip install ".[ros]"` in a clone '
    "(Linux on x86-64 only). `feelbert course` works without ROS"
)


def run(role: str) -> int:
    """Run the node `feelbert_<role>`, and return its exit status."""
    name = f"feelbert_{role}"
    if {"-h", "--help"} & set(sys.argv[1:]):
        print(_usage(name))
        return 0
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # no traceback out of the imports
    use_wheels_index()
    try:
        from feelbert_ros.nodes.shared.host import serve

        module = importlib.import_module(f"feelbert_ros.nodes.{role}.node")
    except ImportError as error:
        print(f"{name}: {NO_ROS} ({error})", file=sys.stderr)
        return 2
    except ValueError as error:  # another package is missing, and this says which
        print(f"{name}: {error}", file=sys.stderr)
        return 2
    return serve(name, getattr(module, f"{role.title()}Node"))


def use_wheels_index() -> None:
    """The rclpy wheels install an ament index, and no script that points to it."""
    if (Path(sys.prefix) / "share" / "ament_index").is_dir():
        os.environ.setdefault("AMENT_PREFIX_PATH", sys.prefix)


def _usage(name: str) -> str:
    lines = [f"usage: {name} [--ros-args [-p NAME:=VALUE]... [--params-file FILE]]", ""]
    for declared in declarations(NODE_SETTINGS[name]):
        default = "" if declared.default in (None, "") else f" Default: {declared.default}."
        lines.append(f"  {declared.name:<24}{declared.description}{default}")
    if name in ("feelbert_controller", "feelbert_go2"):
        lines += ["", "Each setting of `Config` is a parameter too."]
    return "\n".join(lines)


def controller() -> int:
    return run("controller")


def go2() -> int:
    return run("go2")


def simulator() -> int:
    return run("simulator")


def course() -> int:
    return run("course")


def visualizer() -> int:
    return run("visualizer")


def teleop() -> int:
    return run("teleop")
