"""A module's syntax tree, with its comments and the places where its names are defined."""

from __future__ import annotations

import ast
import contextlib
import io
import sys
import tokenize
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any


class Untranslatable(ValueError):
    """Python that has no counterpart in C."""

    place: str | None = None

    def __str__(self) -> str:
        return f"{self.place}: cannot translate to C: {self.args[0]}"


class Source:
    def __init__(self, module: str) -> None:
        self.module, self.names = module, vars(sys.modules[module])
        self.path = Path(self.names["__file__"])
        text = self.path.read_text(encoding="utf-8")
        self.tree = ast.parse(text)
        self.comments: dict[int, str] = {}
        self._alone: set[int] = set()  # lines that have nothing but a comment
        for token in tokenize.generate_tokens(io.StringIO(text).readline):
            if token.type == tokenize.COMMENT and not token.string.startswith(
                ("# type:", "# noqa")
            ):
                self.comments[token.start[0]] = token.string.lstrip("# ")
                if token.line.lstrip().startswith("#"):
                    self._alone.add(token.start[0])
        self._constants = {
            name: node
            for node in self.tree.body
            if isinstance(node, ast.Assign | ast.AnnAssign)
            for name in assigned_in(node)
        }
        self.imports = {
            alias.asname or alias.name: (node.module, alias.name)
            for node in self.tree.body
            if isinstance(node, ast.ImportFrom) and node.module
            for alias in node.names
        }

    def above(self, node: ast.stmt) -> list[str]:
        """The comment on the lines just before a statement."""
        first = node.lineno
        while first - 1 in self._alone:
            first -= 1
        return [self.comments[line] for line in range(first, node.lineno)]

    def beside(self, first: int, last: int | None) -> str:
        """The comments that follow code on these lines."""
        lines = set(range(first, (last or first) + 1)) - self._alone
        return " ".join(self.comments[line] for line in sorted(lines) if line in self.comments)

    def definition(self, thing: Any) -> ast.FunctionDef | ast.ClassDef:
        """Of a function, a method or a class of this module."""
        found: Any = self.tree
        for name in thing.__qualname__.split("."):
            named = [node for node in found.body if getattr(node, "name", None) == name]
            if not named:
                raise Untranslatable(f"`{thing.__qualname__}` is defined inside a function")
            found = named[-1]
        assert isinstance(found, ast.FunctionDef | ast.ClassDef)
        return found

    def origin(self, name: str) -> tuple[Source, str, ast.stmt]:
        """The module that assigns a constant, its name there, and the assignment."""
        if name in self._constants:
            return self, name, self._constants[name]
        if name not in self.imports or not self.is_neighbour(self.imports[name][0]):
            raise Untranslatable(f"`{name}` is not a constant of this package")
        module, theirs = self.imports[name]
        return source_of(module).origin(theirs)

    def is_neighbour(self, module: str) -> bool:
        return module.partition(".")[0] in (self.module.partition(".")[0], "feelbert_ros")

    @contextlib.contextmanager
    def blaming(self, node: ast.stmt | ast.expr) -> Iterator[None]:
        """An error that has no place yet gets this one."""
        try:
            yield
        except Untranslatable as error:
            error.place = error.place or f"{self.path}:{node.lineno}"
            raise


@cache
def source_of(module: str) -> Source:
    return Source(module)


def assigned_in(node: ast.AST) -> list[str]:
    names = (each for each in ast.walk(node) if isinstance(each, ast.Name))
    return [each.id for each in names if isinstance(each.ctx, ast.Store)]


def quoted(node: ast.AST) -> str:
    return f"`{ast.unparse(node).splitlines()[0]}`"
