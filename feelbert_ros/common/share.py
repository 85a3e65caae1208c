"""Finds the files that ship beside the code: urdf/, config/, launch/, rviz/ and worlds/."""

from pathlib import Path
from xml.etree import ElementTree


def version() -> str:
    return ElementTree.parse(share_path("package.xml")).findtext("version", "")


def share_path(relative: str) -> Path:
    """The shipped file `relative`, in a checkout or under the prefix that pip or colcon filled."""
    package = Path(__file__).resolve().parents[1]
    installed = (prefix / "share" / "feelbert_ros" for prefix in package.parents)
    for folder in (package.parent, *installed):
        if (folder / relative).exists():
            return folder / relative
    raise FileNotFoundError(f"{relative} is missing from this installation of feelbert_ros")
