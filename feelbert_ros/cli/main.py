"""The `feelbert` command: its subcommands, and how errors become exit codes."""

from __future__ import annotations

import argparse
import logging
import signal
import sys
from collections.abc import Sequence

from feelbert_ros.cli import bench, calibrate, check, course, drive, export, go2, trials
from feelbert_ros.common.interrupts import interrupted_by
from feelbert_ros.common.share import version

BAD_INPUT, INTERRUPTED = 2, 130

COMMANDS = {
    "course": (course, "walk the paper's course, as fast as it computes, and print the errors"),
    "drive": (drive, "drive a simulated robot from a browser"),
    "check": (check, "say what was understood of a robot, or why it cannot be used"),
    "calibrate": (calibrate, "find each servo's zero, direction and linkage, by eye"),
    "export": (export, "write the controller for one robot as a C library"),
    "go2": (go2, "drive a Unitree Go2 over its own protocol, or a mock of one"),
    "trials": (trials, "try a simulated robot: tables of trials, or random rides"),
    "bench": (bench, "time the tick on this machine"),
}


class _Version(argparse.Action):
    """argparse's own would have package.xml read at the start of every command."""

    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        print(f"feelbert {version()}")
        parser.exit()


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="feelbert", description="Make a quadruped walk from its URDF."
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="print the version, and exit")
    commands = parser.add_subparsers(dest="command", required=True)
    for name, (module, summary) in COMMANDS.items():
        module.add_arguments(commands.add_parser(name, help=summary, description=summary))
    arguments = parser.parse_args(argv)
    logging.basicConfig(format="%(message)s")
    try:
        with interrupted_by(signal.SIGINT, signal.SIGTERM):
            return int(COMMANDS[arguments.command][0].run(arguments))
    except (ValueError, OSError) as error:
        problem = str(error)
    except ModuleNotFoundError as error:
        problem = f'{error.name} is not installed: run `pip install ".[all]"` in the project folder'
    except KeyboardInterrupt:
        return INTERRUPTED
    print(f"feelbert {arguments.command}: {problem}", file=sys.stderr)
    return BAD_INPUT


if __name__ == "__main__":
    sys.exit(main())
