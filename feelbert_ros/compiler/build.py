"""Builds one program into a folder: `python build.py NAME FOLDER`.

It is a script, for a process of its own. So it sees the sources as they are now, needs nothing but
the standard library, and leaves no memory behind in a controller.
"""

from __future__ import annotations

import importlib
import os
import shutil
import sys
import tempfile
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from feelbert_ros.compiler.program import Program
    from feelbert_ros.compiler.translation.files import Translation

CANNOT_COMPILE, UNTRANSLATABLE = 3, 4  # exit statuses, with the reason on stderr


def translate(program: Program) -> Translation:
    from feelbert_ros.compiler.parameters import sections_of
    from feelbert_ros.compiler.translation.files import Translation

    names = (f"feelbert_ros.{entry}".rpartition(".") for entry in program.entries)
    entries = [getattr(importlib.import_module(module), name) for module, _, name in names]
    packages = (f"feelbert_ros.{folder.replace('/', '.')}" for folder in program.folders)
    return Translation(program.name, entries, [s for p in packages for s in sections_of(p)])


def write_module(translation: Translation, by_hand: list[Path], folder: Path) -> list[Path]:
    """All the C of an extension module. Returns the files to compile."""
    from feelbert_ros.compiler.translation import binding

    files = translation.files()
    files["module.c"] = binding.binding_of(translation, [header.stem for header in by_hand])
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    for header in (Path(binding.__file__).with_suffix(".h"), *by_hand):
        shutil.copy(header, folder)
    return [folder / name for name in files if name.endswith(".c")]


def _build(program: Program, folder: Path, scratch: Path) -> None:
    from feelbert_ros.compiler.program import PACKAGE
    from feelbert_ros.compiler.toolchain import CannotCompile, compile_module, find_compiler

    name, compiler = program.file_name(), find_compiler()
    # Cached byte code can outlive an edit that is made within the same second.
    sys.pycache_prefix, sys.dont_write_bytecode = str(scratch), True
    sources = write_module(translate(program), [PACKAGE / h for h in program.by_hand], scratch)
    _check_imports(program)
    if program.file_name() != name:
        raise CannotCompile("its source changed while it was read. Start again.")
    compile_module(compiler, sources, scratch / name)
    partial = folder / f".{name}.{os.getpid()}"
    try:
        shutil.copy(scratch / name, partial)
        partial.replace(folder / name)
    finally:
        partial.unlink(missing_ok=True)


def _check_imports(program: Program) -> None:
    """An edit of any other file would go unnoticed."""
    from feelbert_ros.compiler.translation.source import Untranslatable

    watched = set(program.sources())
    for name, module in list(sys.modules.items()):
        path = Path(getattr(module, "__file__", None) or "__init__.py")
        if name.startswith("feelbert_ros.") and path not in watched and path.stem != "__init__":
            error = Untranslatable(f"kernels import only from {', '.join(program.folders)}")
            error.place = f"{path}:1"
            raise error


def main(name: str, folder: str) -> int:
    # The package's own `__init__` would import numpy, which a build need not have.
    package = sys.modules["feelbert_ros"] = ModuleType("feelbert_ros")
    package.__path__ = [str(Path(__file__).absolute().parents[1])]
    sys.path[:] = [entry for entry in sys.path if entry != str(Path(__file__).resolve().parent)]
    from feelbert_ros.compiler.program import PROGRAMS
    from feelbert_ros.compiler.toolchain import CannotCompile
    from feelbert_ros.compiler.translation.source import Untranslatable

    importlib.import_module("feelbert_ros.compiler.translation.binding")
    try:
        with tempfile.TemporaryDirectory() as scratch:
            _build(PROGRAMS[name], Path(folder).absolute(), Path(scratch))
    except (CannotCompile, Untranslatable, OSError) as error:
        print(error, file=sys.stderr)
        return UNTRANSLATABLE if isinstance(error, Untranslatable) else CANNOT_COMPILE
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
