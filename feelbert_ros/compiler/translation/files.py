"""A program's header and its C file, with a section for each Python module."""

from __future__ import annotations

import ast
import re
import sys
import textwrap
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

from feelbert_ros.compiler.parameters import Parameters
from feelbert_ros.compiler.translation.code import Block, Line
from feelbert_ros.compiler.translation.functions import heading, translate_function
from feelbert_ros.compiler.translation.kinds import VOID
from feelbert_ros.compiler.translation.source import Source, source_of
from feelbert_ros.compiler.translation.unit import Symbol, Unit

WIDTH, INDENT = 100, "    "
PRELUDE = Path(__file__).with_name("prelude.h")
NOTICE = "Translated from Python. Edit that, and not this."

# Where a long line may break, best first. It breaks before the first space of the match.
_BREAKS = (r"(?<=[,;]) ", r" (?=[?:] )", r" (?=\|\| |&& )", r" (?=[-+<>|&] )", r" (?=[*/] )")


class Translation:
    """Each of the `entries` becomes a public function, with `feelbert_` before its name.

    One that reads any parameter of the `sections` takes them all, as its first argument.
    """

    def __init__(
        self,
        name: str,
        entries: Sequence[Callable[..., Any]],
        sections: Sequence[type[Parameters]] = (),
    ) -> None:
        self.name, self.unit = name, Unit(translate_function)
        self.entries = {entry.__name__: self.unit.function(entry) for entry in entries}
        self._tuning = self.unit.tuning(sections) if sections else None
        self._roots = [source_of(entry.__module__) for entry in entries]

    def files(self) -> dict[str, str]:
        header, code = self._header(), self._code()
        return {
            PRELUDE.name: PRELUDE.read_text(encoding="utf-8"),
            f"{self.name}.h": self.text_of(header),
            f"{self.name}.c": self.text_of(code),
        }

    def private(self, prelude: str) -> str:
        """All of it as one header, in which even the entries are static, under their own names."""
        block = Block()
        block.explain(NOTICE)
        block.add(f'#include "{prelude}"')
        block.add("")
        self._add_types(block)
        self._add_definitions(block)
        return self.text_of(block)

    def text_of(self, block: Block) -> str:
        named = self.unit.named()
        lines = (Line(named(line.text), line.comment, line.depth) for line in block.lines)
        return "".join(f"{text.rstrip()}\n" for line in lines for text in _laid_out(line))

    def _header(self) -> Block:
        block, guard = Block(), f"FEELBERT_{self.name.upper()}_H"
        block.explain(NOTICE)
        for text in (f"#ifndef {guard}", f"#define {guard}", "", f'#include "{PRELUDE.name}"', ""):
            block.add(text)
        self._add_types(block)
        for name, function in self.entries.items():
            block.add(f"{heading(self.unit, function, f'feelbert_{name}')};")
        block.add("")
        block.add("#endif")
        return block

    def _code(self) -> Block:
        block, unit = Block(), self.unit
        block.explain(NOTICE)
        block.add(f'#include "{self.name}.h"')
        block.add("")
        self._add_definitions(block)
        for name, function in self.entries.items():
            call = f"{function.symbol.text}({function.arguments});"
            block.add(f"{heading(unit, function, f'feelbert_{name}')} {{")
            block.lines.append(
                Line(call if function.returns == VOID else f"return {call}", depth=1)
            )
            block.add("}")
            block.add("")
        return block

    def _add_types(self, block: Block) -> None:
        _add_all(block, list(self.unit.types.values()))
        if self._tuning is not None:
            block.extend(self._tuning)
            block.add("")

    def _add_definitions(self, block: Block) -> None:
        _add_all(block, list(self.unit.helpers.values()))
        for source in _in_order_of_imports(self._roots, set()):
            self._add_module(block, source)

    def _add_module(self, block: Block, source: Source) -> None:
        constants, functions = (
            sorted((each for each in symbols if each.source is source), key=lambda each: each.line)
            for symbols in (self.unit.constants.values(), self.unit.functions)
        )
        if not (constants or functions):
            return
        path = source.module.partition(".")[2].replace(".", "/") or source.module
        block.explain(f"{f'==== {path}.py ':=<{WIDTH - 3}}\n{ast.get_docstring(source.tree) or ''}")
        block.add("")
        for constant in constants:
            block.extend(constant.code)
        used: set[Symbol] = set()
        for function in functions:
            if function in used:
                block.add(f"{function.prototype};")
            used |= self.unit.symbols_in(function.code)
        if block.lines[-1].text:
            block.add("")
        _add_all(block, functions)


def _add_all(block: Block, symbols: Sequence[Symbol]) -> None:
    for symbol in symbols:
        block.extend(symbol.code)
        block.add("")


def _in_order_of_imports(sources: Sequence[Source], seen: set[Source]) -> Iterator[Source]:
    for source in sources:
        if source not in seen:
            seen.add(source)
            modules = [
                f"{module}.{name}" if f"{module}.{name}" in sys.modules else module
                for module, name in source.imports.values()
                if source.is_neighbour(module)
            ]
            yield from _in_order_of_imports(list(map(source_of, modules)), seen)
            yield source


def _laid_out(line: Line) -> Iterator[str]:
    margin = INDENT * line.depth
    comment = line.comment.rstrip("\\").replace("??", "? ?")  # either would join the next line on
    if comment and line.text and len(f"{margin}{line.text}  // {comment}") <= WIDTH:
        yield f"{margin}{line.text}  // {comment}"
        return
    for text in textwrap.wrap(comment, WIDTH + 8 - len(margin)) or [""] * bool(comment):
        yield f"{margin}// {text}"
    if line.text or not comment:
        yield from _broken(margin + line.text, margin + 2 * INDENT)


def _broken(text: str, margin: str) -> Iterator[str]:
    """Each break is at the outermost bracket that leaves a line of a fair length."""
    depth = 0
    while len(text) > WIDTH:
        depths = [depth := depth + (mark in "({[") - (mark in ")}]") for mark in text]
        places = [
            (depths[found.start()], rank, -found.start())
            for rank, pattern in enumerate(_BREAKS)
            for found in re.finditer(pattern, text)
            if len(margin) + 16 < found.start() <= WIDTH
        ]
        if not places:
            break
        depth, _, place = min(places)
        yield text[:-place]
        text = margin + text[-place + 1 :]
    yield text
