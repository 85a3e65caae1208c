"""A program that expands the xacro on its standard input, given its path and its arguments.

It mends two things in xacro: included files are read like any other, whatever their encoding and
without entities, and `$(find package)` works without a ROS installation.
"""

from __future__ import annotations

import importlib
import re
import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any
from xml.dom.minidom import Document

from feelbert_ros.common.text import read_text, suggest
from feelbert_ros.robot.files.markup import SIZE_LIMIT, cleaned, parse_xml
from feelbert_ros.robot.files.meshes import find_package

_ARGUMENT = re.compile(
    r"""(?:<(?:xacro:)?arg\s[^>]*?name\s*=\s*["']|\$\(arg\s+|\barg\(\s*["'])([^\s"')]+)"""
)


def expand(text: str, file: Path, arguments: dict[str, str]) -> str:
    known = _ARGUMENT.findall(cleaned(text))
    xacro: Any = importlib.import_module("xacro")
    substitutions: Any = importlib.import_module("xacro.substitution_args")

    def parse_included(_: None, filename: str) -> Document:
        included = read_text(filename, SIZE_LIMIT)
        try:
            known.extend(_ARGUMENT.findall(cleaned(included)))
            return parse_xml(cleaned(included))
        except ValueError as error:
            raise ValueError(f"{filename}: {error}") from None

    def find(name: str) -> str:
        package = find_package(name, file.parent)
        if package is None:
            raise LookupError(f"package '{name}' was not found: source its workspace")
        return str(package)

    xacro.parse = parse_included
    substitutions._eval_find = substitutions._eval_dict["find"] = find
    xacro.init_stacks(str(file))
    document = parse_xml(cleaned(text))
    xacro.process_doc(document, mappings=dict(arguments))
    for name in arguments:
        if name not in known:
            hint = suggest(name, known) if known else "it has none"
            raise LookupError(f"'xacro_args' names '{name}', not an argument of this file; {hint}")
    return document.toxml()


def _explain(error: BaseException) -> str:
    """xacro wraps the cause in errors of its own, whose text has Python's type names in it."""
    cause = error
    while isinstance(inner := getattr(cause, "exc", None), BaseException):
        cause = inner
    if isinstance(cause, RecursionError):
        return "a macro or an include calls itself without end"
    if type(cause).__name__ == "ArgException":
        return f"the argument '{cause}' has no value: set `xacro_args: [\"{cause}:=VALUE\"]`"
    return " ".join(str(cause if type(cause) is LookupError else error).split())


def main() -> None:
    try:
        with redirect_stdout(sys.stderr):
            pairs = (argument.partition(":=") for argument in sys.argv[2:])
            arguments = {name.strip(): value.strip() for name, _, value in pairs}
            urdf = expand(sys.stdin.read(), Path(sys.argv[1]), arguments)
    except Exception as error:  # expressions in xacro are Python, and can raise anything
        sys.exit(_explain(error) or type(error).__name__)
    sys.stdout.write(urdf)


if __name__ == "__main__":
    main()
