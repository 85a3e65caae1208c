"""Finds the build of a program that matches its source, and makes one if there is none."""

from __future__ import annotations

import contextlib
import logging
import os
import sys
from collections.abc import Iterator
from importlib.machinery import ExtensionFileLoader
from importlib.util import module_from_spec, spec_from_loader
from pathlib import Path
from types import ModuleType

from feelbert_ros.compiler.program import BUILT, PACKAGE, Program, remove_others

SWITCHES = ("FEELBERT_INTERPRET", "NUMBA_DISABLE_JIT")  # the second is the older name

_log = logging.getLogger("feelbert_ros")


class Native:
    """Make it where the program's modules are imported, so that it has the same source as they."""

    def __init__(self, program: Program, subject: str) -> None:
        self._program, self._subject = program, subject
        self._file_name = program.file_name()
        self._module: ModuleType | None = None
        self._failure: str | None = None

    @property
    def obstacle(self) -> str | None:
        """Why `load` gave no module, with the remedy."""
        for name in SWITCHES:
            if os.environ.get(name, "0") not in ("", "0"):
                return f"{name} is set. Unset it, and start again."
        return self._failure

    def load(self) -> ModuleType | None:
        """`None` if it is to run as plain Python. Python that has no C raises `ValueError`."""
        if self.obstacle is None and self._module is None:
            self._module = self._found() or self._built()
            if self._module is None:
                _log.warning(
                    "%s runs as plain Python, far slower: %s", self._subject, self._failure
                )
        return self._module if self.obstacle is None else None

    def _found(self) -> ModuleType | None:
        for folder in _folders():
            with contextlib.suppress(ImportError):  # it is absent, or for another system
                return _imported(self._program.name, folder / self._file_name)
        return None

    def _built(self) -> ModuleType | None:
        import subprocess

        from feelbert_ros.compiler import build

        with _writable_folder() as folder:
            if (module := self._found()) is not None:  # by another process, meanwhile
                return module
            command = [sys.executable, build.__file__, self._program.name, str(folder)]
            done = subprocess.run(command, capture_output=True, text=True, errors="replace")
            if done.returncode == build.UNTRANSLATABLE:
                raise ValueError(done.stderr.strip())
            path = folder / self._file_name
            if done.returncode != 0:
                self._failure = (done.stderr.strip() or "its build was killed.").splitlines()[-1]
            elif not path.exists():
                self._failure = "its source has changed since this process began. Start again."
            else:
                _log.warning("%s was compiled for its present source.", self._subject)
                if folder == PACKAGE / BUILT:
                    remove_others(path)
                try:
                    return _imported(self._program.name, path)
                except ImportError as error:
                    self._failure = f"its build does not load ({error}). Check `CC`."
        return None


def _imported(name: str, path: Path) -> ModuleType:
    loader = ExtensionFileLoader(name, str(path))
    spec = spec_from_loader(name, loader, origin=str(path))
    assert spec is not None
    module = module_from_spec(spec)
    loader.exec_module(module)
    return module


def _folders() -> list[Path]:
    cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    folders = [PACKAGE / BUILT, Path(cache, "feelbert_ros")]
    return [folder for folder in folders if folder.is_absolute()]


@contextlib.contextmanager
def _writable_folder() -> Iterator[Path]:
    """Processes that start together wait here for one of them to build."""
    import tempfile

    with contextlib.ExitStack() as stack:
        for folder in _folders():
            with contextlib.suppress(OSError):
                folder.mkdir(parents=True, exist_ok=True)
                tempfile.TemporaryFile(dir=folder).close()
                break
        else:
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        with contextlib.suppress(ImportError, OSError):  # without a lock, each builds its own
            import fcntl

            handle = os.open(folder, os.O_RDONLY)
            stack.callback(os.close, handle)
            fcntl.flock(handle, fcntl.LOCK_EX)
        yield folder
