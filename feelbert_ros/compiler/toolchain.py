"""The C compiler of this computer."""

from __future__ import annotations

import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from collections.abc import Sequence
from pathlib import Path

# Nothing here is for one processor, and nothing changes a result: with no fused multiply-add,
# C rounds as Python does. `CFLAGS` is not read, as it could undo either.
FLAGS = ("-std=c99", "-O2", "-ffp-contract=off", "-fno-math-errno", "-fno-trapping-math")
_LINKING = ("-bundle", "-undefined", "dynamic_lookup") if sys.platform == "darwin" else ("-shared",)
_PROBE = "#include <Python.h>\n#include <math.h>\ndouble probe(double x) { return sin(x); }\n"

REMEDY = (
    "Install a C compiler and Python's headers, and start again. On Debian and Ubuntu: "
    f"`sudo apt install gcc libc6-dev python{sysconfig.get_python_version()}-dev`."
)


class CannotCompile(Exception):
    """It says why, and what to do."""


def find_compiler() -> list[str]:
    """`CC`, or else a usual one. It has been seen to build an extension module."""
    named = shlex.split(os.environ.get("CC", ""))
    usual = shlex.split(sysconfig.get_config_var("CC") or "")[:1] + ["cc", "gcc", "clang"]
    found = [name for name in named[:1] or usual if shutil.which(name)]
    if not found:
        lacking = f"`CC` is {named[0]}, which is not there" if named else "there is no C compiler"
        raise CannotCompile(f"{lacking}. {REMEDY}")
    compiler = named or found[:1]
    with tempfile.TemporaryDirectory() as folder:
        (probe := Path(folder, "probe.c")).write_text(_PROBE)
        try:
            compile_module(compiler, [probe], Path(folder, "probe"))
        except CannotCompile as error:
            raise CannotCompile(f"{error}. {REMEDY}") from None
    return compiler


def compile_module(compiler: Sequence[str], sources: Sequence[Path], module: Path) -> None:
    includes = dict.fromkeys(f"-I{sysconfig.get_path(kind)}" for kind in ("include", "platinclude"))
    command = [*compiler, *FLAGS, "-fPIC", "-fno-plt", "-fvisibility=hidden", *_LINKING, *includes]
    command += [*(source.name for source in sources), "-o", str(module), "-lm"]
    try:
        done = subprocess.run(
            command, cwd=sources[0].parent, capture_output=True, text=True, errors="replace"
        )
    except OSError as error:
        raise CannotCompile(f"{compiler[0]} does not start ({error})") from None
    if done.returncode != 0 or not module.exists():
        lines = done.stderr.splitlines() or [f"exit status {done.returncode}"]
        first = next((line for line in lines if "error" in line), lines[0])
        raise CannotCompile(f"{compiler[0]} failed ({first.strip()})")
