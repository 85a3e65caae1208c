"""A whole export, and how it is written without the loss of anything that its user has edited."""

from __future__ import annotations

import hashlib
import json
import math
from collections.abc import Mapping
from pathlib import Path
from xml.sax.saxutils import escape

from feelbert_ros.common.share import share_path
from feelbert_ros.export.library import TEMPLATES, Library, filled
from feelbert_ros.export.walk import Walk
from feelbert_ros.robot.files.markup import element_tree

MANIFEST = ".feelbert.json"  # the digest of each file, as it was written
WALK = "examples/self_test/walk.h"
STACK = {"float": 4, "double": 8}  # KB, with room over what benchmarks/embedded.py finds


def files_of(library: Library, walk: Walk) -> dict[str, str]:
    """By their paths in the folder."""
    package, config = element_tree(share_path("package.xml").read_text("utf-8")), library.config
    impedance = "`position`, `velocity`, `effort`, `kp` and `kd`"
    blanks = {
        "NAME": library.name,
        "ID": library.id,
        "VERSION": package.findtext("version"),
        "MAINTAINER": escape(package.findtext("maintainer", "")),
        "EMAIL": package.findall("maintainer")[0].get("email"),
        "ACTUATION": config.actuation,
        "INTERFACES": impedance if config.actuation == "impedance" else f"`{config.actuation}`",
        "RATE": f"{config.rate:g}",
        "WHOLE_RATE": round(config.rate),
        "RAM": math.ceil(library.size / 1024),
        "STACK": STACK[library.real],
    }
    paths = (path for path in sorted(TEMPLATES.rglob("*")) if path.is_file())
    names = [path.relative_to(TEMPLATES).as_posix() for path in paths]
    return {
        **{n: filled(n, blanks) for n in names if n != WALK and not n.startswith("src/")},
        **{f"src/{name}": text for name, text in library.sources().items()},
        WALK: walk.header(),
        "LICENSE": share_path("package.xml").with_name("LICENSE").read_text("utf-8"),
    }


def write_folder(files: Mapping[str, str], folder: Path) -> list[str]:
    """An earlier export is replaced. Returns the edited files, outside `src/`, that were kept."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file, and --out needs a folder")
    before = _manifest_of(folder)
    digests = {name: _digest(text.encode()) for name, text in files.items()}
    present = {
        name: _digest((folder / name).read_bytes()) for name in files if (folder / name).exists()
    }
    edited = [
        name for name, found in present.items() if found not in (before.get(name), digests[name])
    ]
    for name in edited:
        if name not in before or name.startswith("src/") or name == WALK:
            how = "has been edited" if name in before else "exists, and is not of an earlier export"
            raise ValueError(f"{folder / name} {how}: move it away, or choose another folder")
    folder.mkdir(parents=True, exist_ok=True)
    for name in files.keys() - edited:
        if present.get(name) != digests[name]:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(files[name].encode())
    (folder / MANIFEST).write_text(json.dumps(digests, indent=0) + "\n", encoding="utf-8")
    return edited


def _manifest_of(folder: Path) -> dict[str, str]:
    try:
        return dict(json.loads((folder / MANIFEST).read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}


def _digest(data: bytes) -> str:
    """The same after git has changed the ends of its lines."""
    return hashlib.sha256(data.replace(b"\r\n", b"\n")).hexdigest()[:16]
