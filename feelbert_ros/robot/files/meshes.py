"""Finds the packages and the meshes that a URDF names, with or without a ROS installation."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote

import numpy as np

from feelbert_ros.common.arrays import Array

_IN_PACKAGE = re.compile(r"(?:package://|model://|(?:file://)?\$\(find +)([^/)]+)\)?/+(.*)")


def resolve_mesh(filename: str, folder: Path | None) -> Path | None:
    """The file that a URDF in `folder` means by `filename`, or None if it is not there."""
    filename = filename.replace("\\", "/")
    spellings = dict.fromkeys((filename, unquote(filename)))
    paths = (path for spelling in spellings for path in _mesh_candidates(spelling, folder))
    return next((path for path in paths if os.path.isfile(path)), None)


def find_package(name: str, folder: Path | None) -> Path | None:
    """The share folder of the ROS package `name`, as seen from a file in `folder`."""
    return next((path for path in _package_candidates(name, folder) if os.path.isdir(path)), None)


def mesh_vertices(path: Path) -> Array | None:
    """The mesh's vertices, (n, 3), or None if trimesh is absent or cannot read the file."""
    try:
        import trimesh

        vertices = np.array(getattr(trimesh.load(path, force="mesh"), "vertices", ()), dtype=float)
    except Exception:  # each format's reader has errors of its own, and none may stop a robot
        return None
    return vertices if len(vertices) and np.isfinite(vertices).all() else None


def _mesh_candidates(filename: str, folder: Path | None) -> Iterator[Path]:
    if in_package := _IN_PACKAGE.fullmatch(filename):
        name, relative = in_package.groups()
        yield from (package / relative for package in _package_candidates(name, folder))
    elif "://" in filename.removeprefix("file://"):
        return
    else:
        relative = filename.removeprefix("file://")
        if os.path.isabs(relative):
            yield Path(relative)
            return
    # The package may have been renamed or copied, and relative names often start at its top.
    yield from (ancestor / relative for ancestor in _ancestors(folder)[:3])


def _package_candidates(name: str, folder: Path | None) -> Iterator[Path]:
    """The package that holds `folder`, then installed ones, then its neighbours in a workspace."""
    ancestors = _ancestors(folder)
    yield from (path for path in ancestors if path.name == name or _declares(path, name))
    for prefix in _search_path("AMENT_PREFIX_PATH"):
        if os.path.exists(prefix / "share/ament_index/resource_index/packages" / name):
            yield prefix / "share" / name
    for path in _search_path("ROS_PACKAGE_PATH"):
        yield path if path.name == name else path / name
    yield from (path / name for path in ancestors)


def _ancestors(folder: Path | None) -> list[Path]:
    return [] if folder is None else [folder, *folder.parents]


def _search_path(variable: str) -> list[Path]:
    return [Path(entry) for entry in os.environ.get(variable, "").split(os.pathsep) if entry]


def _declares(folder: Path, name: str) -> bool:
    try:
        manifest = (folder / "package.xml").read_text(errors="replace")
    except OSError:
        return False
    return re.search(rf"<name>\s*{re.escape(name)}\s*</name>", manifest) is not None
