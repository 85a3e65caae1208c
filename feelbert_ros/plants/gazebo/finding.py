"""Finds a Python that has Gazebo's bindings. It need not be the one that runs Feelbert."""

from __future__ import annotations

import os
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

VARIABLE = "FEELBERT_GAZEBO"
OWN_FOLDER = "gazebo"  # in the virtual environment, where scripts/gazebo installs it

HOW_TO_GET = f"""\
the gazebo plant needs the Python bindings of Gazebo Harmonic or later. To get them:
  Jazzy    sudo apt install ros-jazzy-gz-sim-vendor (0.0.13 or later), and source ROS again
  Kilted   sudo apt install ros-kilted-gz-sim-vendor (0.2.5 or later), and source ROS again
  Lyrical  sudo apt install ros-lyrical-gz-sim-vendor, and source ROS again
  Humble, or no ROS: run scripts/gazebo in a clone. Or install conda-forge's gz-sim8,
           gz-sim8-python and gz-math7-python anywhere, and set {VARIABLE} to that folder"""


def gazebo_python() -> str:
    """The program to run. `FEELBERT_GAZEBO` may name it, or the environment that it is in."""
    if given := os.environ.get(VARIABLE):
        path = Path(given).expanduser()
        python = shutil.which(str(path / "bin" / "python3" if path.is_dir() else path))
        if python is None:
            raise ValueError(f"{VARIABLE} is '{given}', which is no Python and has none in bin/")
        return python
    for folder in map(Path, filter(None, sys.path)):
        if _has_bindings(folder):
            # conda's build needs conda's libstdc++, which only its own Python loads first.
            homes = (each for each in folder.parents if (each / "conda-meta").is_dir())
            return next((str(home / "bin" / "python3") for home in homes), sys.executable)
    for prefix in _prefixes():
        if any(map(_has_bindings, prefix.glob("lib/python3*/*-packages"))):
            return str(prefix / "bin" / "python3")
    raise ValueError(HOW_TO_GET)


def _prefixes() -> Iterator[Path]:
    yield Path(sys.prefix) / OWN_FOLDER
    yield from sorted(Path(__file__).resolve().parents[3].glob(f".venv*/{OWN_FOLDER}"))
    if conda := os.environ.get("CONDA_PREFIX"):
        yield Path(conda)
    if command := shutil.which("gz"):
        yield Path(command).resolve().parents[1]


def _has_bindings(folder: Path) -> bool:
    return any(folder.glob("gz/sim*.so"))
