"""Where a launch finds other packages, and keeps the files that it makes."""

from __future__ import annotations

import atexit
import shutil
import tempfile
from pathlib import Path

from ament_index_python import PackageNotFoundError, get_package_prefix


def prefix_of(package: str) -> Path | None:
    try:
        return Path(get_package_prefix(package))
    except (PackageNotFoundError, OSError):
        return None


def temporary(name: str, text: str) -> str:
    folder = tempfile.mkdtemp(prefix="feelbert_")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    Path(folder, name).write_text(text, encoding="utf-8")
    return str(Path(folder, name))
