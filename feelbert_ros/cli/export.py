"""`feelbert export`."""

from __future__ import annotations

import argparse
from pathlib import Path

from feelbert_ros.cli.options import add_actuation_option, load_config
from feelbert_ros.robot.robot import Robot
from feelbert_ros.settings.advice import notes_on


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("urdf", type=Path, metavar="URDF", help="a URDF or xacro file")
    add("--out", type=Path, metavar="DIR", required=True, help="the folder to write")
    add("--config", type=Path, metavar="F", help="a YAML file of settings")
    add("--float", action="store_true", help="in single precision, as most microcontrollers need")
    add_actuation_option(parser)


def run(arguments: argparse.Namespace) -> int:
    from feelbert_ros.export.folder import files_of, write_folder
    from feelbert_ros.export.library import Library
    from feelbert_ros.export.walk import short_walk

    config = load_config(arguments)
    library = Library(Robot.from_urdf(arguments.urdf, config), config, single=arguments.float)
    walk, notes = short_walk(library)
    folder = arguments.out.expanduser()
    kept = write_folder(files_of(library, walk), folder)
    notes += [f"{folder / name} has been edited, and was kept as it is." for name in kept]
    if config.preset == "paper":
        notes.append("The paper's preset ignores joint limits, and is for simulation only.")
    for note in (*notes_on(library.anatomy, config), *notes):
        print(f"Note: {note}")
    print(f"Wrote {library.id} to {folder}: {config.actuation} actuation at {config.rate:g} Hz.")
    return 0
