"""Reads a robot's description from a URDF or xacro file."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence
from pathlib import Path

from feelbert_ros.common.text import read_text
from feelbert_ros.robot.description import Description
from feelbert_ros.robot.files.markup import SIZE_LIMIT, cleaned
from feelbert_ros.robot.files.urdf import parse_urdf

XACRO_TIME_LIMIT = 20.0  # s


def read_description(path: str | os.PathLike[str], xacro_args: Sequence[str] = ()) -> Description:
    """The robot in the file at `path`. Errors begin with that path."""
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f"the path of a URDF must be text or a Path, not {type(path).__name__}")
    if "<robot" in str(path):
        raise ValueError("this is the text of a URDF, not its path: use Robot.from_description")
    text = read_text(path, SIZE_LIMIT)
    file = Path(os.path.abspath(Path(path).expanduser()))
    try:
        if file.suffix.lower() == ".xacro" or "<xacro:" in cleaned(text):
            text = _expanded(text, file, xacro_args)
        return parse_urdf(text, file.parent)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None


def _expanded(text: str, file: Path, arguments: Sequence[str]) -> str:
    """Run xacro in a process of its own: it has global state, and a macro need never end."""
    import subprocess

    search_path = os.pathsep.join([str(Path(__file__).parents[3]), *filter(None, sys.path)])
    try:
        result = subprocess.run(
            [sys.executable, "-m", "feelbert_ros.robot.files.run_xacro", str(file), *arguments],
            input=text.encode(),
            capture_output=True,
            timeout=XACRO_TIME_LIMIT,
            env=os.environ | {"PYTHONPATH": search_path, "PYTHONUTF8": "1"},
        )
    except subprocess.TimeoutExpired:
        raise ValueError(f"xacro did not finish within {XACRO_TIME_LIMIT:g} s") from None
    if result.returncode != 0:
        lines = result.stderr.decode(errors="replace").strip().splitlines()
        raise ValueError(f"xacro failed: {lines[-1] if lines else f'status {result.returncode}'}")
    return result.stdout.decode(errors="replace")
