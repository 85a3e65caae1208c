"""All that one program defines: types, constants and functions, and their names in C."""

from __future__ import annotations

import ast
import re
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any

from feelbert_ros.compiler.parameters import Parameters
from feelbert_ros.compiler.record import fields_of
from feelbert_ros.compiler.translation.code import TUNING, Block, Effects, Expression, Line, number
from feelbert_ros.compiler.translation.kinds import (
    INT,
    Kind,
    Row,
    Scalar,
    Struct,
    Tuple,
    kind_of,
    kind_of_constant,
)
from feelbert_ros.compiler.translation.source import Source, Untranslatable, source_of

_KEYWORDS = """alignas asm auto bool case catch char const default delete do double enum explicit
    export extern false float friend goto inline int long mutable namespace new operator private
    protected public real register restrict short signed sizeof static struct switch template this
    throw true typedef typeof union unsigned using virtual void volatile linux unix tuning Tuning"""
_LIBRARY = """R NAN INFINITY HUGE HUGE_VAL DOMAIN OVERFLOW UNDERFLOW FORMULA abs acos acosh asin
    asinh atan atan2 atanh cbrt ceil copysign cos cosh erf exp exp2 expm1 fabs finite floor fma
    fmax fmin fmod free gamma hypot index isfinite isinf isnan log log10 log2 main nan pow
    remainder round signbit sin sinh sqrt tan tanh trunc"""
_MACROS = "R NAN INFINITY FORMULA isfinite isinf isnan signbit"
_TAKEN = frozenset(f"{_KEYWORDS} {_LIBRARY}".split())
_NOT_LOCAL = frozenset(f"{_KEYWORDS} {_MACROS}".split())
_PRELUDE = ("real_", "int_")


def plain_name(name: str) -> str:
    """For a variable or a field."""
    return f"{name}_" if name in _NOT_LOCAL or name.startswith(_PRELUDE) else name


@dataclass(eq=False)
class Symbol:
    """Until all names are known, its text is a mark that `Unit.named` replaces."""

    text: str
    wanted: str
    source: Source | None
    line: int
    code: Block = field(default_factory=Block)
    variables: set[str] = field(default_factory=set)  # of the functions that use it
    prototype: str = ""


@dataclass(frozen=True)
class Function:
    symbol: Symbol
    parameters: dict[str, Kind]
    returns: Kind
    effects: Effects

    @property
    def is_tuned(self) -> bool:
        return TUNING in self.effects.reads

    @property
    def arguments(self) -> str:
        """Its own parameters, to pass on."""
        return ", ".join(["tuning"] * self.is_tuned + list(map(plain_name, self.parameters)))


class Unit:
    def __init__(self, translate: Callable[[Unit, Any], Function]) -> None:
        self._translate = translate
        self._all: list[Symbol] = []
        self._functions: dict[Any, Function | None] = {}
        self.types: dict[Kind, Symbol] = {}  # each after those that it contains
        self.constants: dict[Hashable, Symbol] = {}
        self.helpers: dict[Hashable, Symbol] = {}

    @property
    def functions(self) -> list[Symbol]:
        return [each.symbol for each in self._functions.values() if each is not None]

    def symbol(self, wanted: str, source: Source | None = None, line: int = 0) -> Symbol:
        self._all.append(Symbol(f"\0{len(self._all)}\0", wanted, source, line))
        return self._all[-1]

    def symbols_in(self, block: Block) -> set[Symbol]:
        marks = re.findall(r"\0(\d+)\0", "".join(line.text for line in block.lines))
        return {self._all[int(mark)] for mark in marks}

    def named(self) -> Callable[[str], str]:
        """Replaces the marks. A name that would be ambiguous in C gets its module's before it."""
        counts, names = Counter(each.wanted for each in self._all), []
        for each in self._all:
            name, path = each.wanted, each.source.module.split(".") if each.source else []
            unclear = counts[name] > 1 or name.startswith(_PRELUDE)
            while unclear or name in _TAKEN or name in each.variables or name in names:
                prefix, unclear = path.pop() if path else "the", False
                name = f"{prefix.upper() if name.isupper() else prefix}_{name}"
            names.append(name)
        return lambda text: re.sub(r"\0(\d+)\0", lambda mark: names[int(mark[1])], text)

    def function(self, function: Any) -> Function:
        if function not in self._functions:
            self._functions[function] = None
            self._functions[function] = self._translate(self, function)
        if (translated := self._functions[function]) is None:
            raise Untranslatable(f"`{function.__name__}` calls itself, and so has no bound")
        return translated

    def type_name(self, kind: Kind) -> str:
        if isinstance(kind, Scalar):
            return kind.name
        if kind not in self.types:
            self.types[kind] = self._define_type(kind)
        return self.types[kind].text

    def variable(self, kind: Kind, name: str) -> str:
        """Its declaration, as a parameter or in a function."""
        if isinstance(kind, Row):
            return f"{self.type_name(kind.item)} *{name}"
        return f"{self.type_name(kind)} {'*' * isinstance(kind, Struct)}{name}"

    def constant(self, source: Source, name: str) -> Expression:
        value = source.names[name]
        kind = kind_of_constant(value)
        source, name, node = source.origin(name)
        if (source, name) not in self.constants:
            symbol = self.symbol(name.lstrip("_"), source, node.lineno)
            text = f"static const {self.type_name(kind)} {symbol.text} = {_initial(value, kind)};"
            if kind == INT:
                text = f"enum {{ {symbol.text} = {_initial(value, kind)} }};"
            if not any(
                s.source is source and s.line == node.lineno for s in self.constants.values()
            ):
                symbol.code.explain("\n".join(source.above(node)))
            symbol.code.add(text, comment=source.beside(node.lineno, node.end_lineno))
            self.constants[source, name] = symbol
        return Expression(self.constants[source, name].text, kind, cheap=True)

    def _member(self, kind: Kind, name: str) -> str:
        if isinstance(kind, Row):
            return self._member(kind.item, f"{name}[{kind.length}]")
        return f"{self.type_name(kind)} {name}"

    def _define_type(self, kind: Tuple | Struct | Row) -> Symbol:
        if isinstance(kind, Row):
            symbol = self.symbol(label(kind))
            symbol.code.add(f"typedef {self._member(kind, symbol.text)};")
            return symbol
        if isinstance(kind, Struct):
            return self._define_class(kind.record)
        if any(isinstance(item, Struct | Row) for item in kind.items):
            raise Untranslatable("a tuple that is kept cannot hold a record or a list")
        if kind.named is not None:
            return self._define_class(kind.named)
        members = [self._member(item, kind.member(i)) for i, item in enumerate(kind.items)]
        if kind.uniform:
            members = [self._member(kind.items[0], f"at[{len(members)}]")]
        symbol = self.symbol(label(kind))
        symbol.code.add(f"typedef struct {{ {'; '.join(members)}; }} {symbol.text};")
        return symbol

    def tuning(self, sections: Sequence[type[Parameters]]) -> Block:
        """The struct of all parameters."""
        block = Block()
        block.add("typedef struct {")
        for section in sections:
            members = Block()
            for name, (unit, _, _, meaning, _) in section.declared.items():
                text = self._member(kind_of(fields_of(section)[name]), plain_name(name))
                members.add(f"{text};", comment=meaning if unit == "1" else f"{meaning} ({unit})")
            block.lines.append(Line("struct {", (section.__doc__ or "").partition("\n")[0], 1))
            block.extend(members, 2)
            block.lines.append(Line(f"}} {section.section};", depth=1))
        block.add("} Tuning;")
        return block

    def _define_class(self, python: type) -> Symbol:
        source = source_of(python.__module__)
        node, members = source.definition(python), Block()
        lines = {ast.unparse(n.target): n for n in node.body if isinstance(n, ast.AnnAssign)}
        with source.blaming(node):
            if list(lines) != list(fields_of(python)) or not lines:
                raise Untranslatable("a record declares at least one field, and inherits none")
        for name, hint in fields_of(python).items():
            line = lines[name]
            members.explain("\n".join(source.above(line)))
            with source.blaming(line):
                text = self._member(kind_of(hint), plain_name(name))
            members.add(f"{text};", comment=source.beside(line.lineno, line.end_lineno))
        symbol = self.symbol(python.__name__.lstrip("_"), source, node.lineno)
        symbol.code.explain(ast.get_docstring(node))
        symbol.code.add("typedef struct {")
        symbol.code.extend(members, 1)
        symbol.code.add(f"}} {symbol.text};")
        return symbol


def label(kind: Kind) -> str:
    """A type, as part of a name."""
    if isinstance(kind, Scalar):
        return kind.name.title()
    if isinstance(kind, Struct):
        return kind.record.__name__
    if isinstance(kind, Row):
        return f"{label(kind.item)}Row{kind.length}"
    if kind.named is not None:
        return kind.named.__name__
    if kind.uniform:
        return f"{label(kind.items[0])}x{len(kind.items)}"
    return "And".join(map(label, kind.items))


def _initial(value: Any, kind: Kind) -> str:
    if not isinstance(kind, Tuple):
        return checked_number(value).text
    items = ", ".join(map(_initial, value, kind.items))
    return f"{{{{{items}}}}}" if kind.named is None and kind.uniform else f"{{{items}}}"


def checked_number(value: Any) -> Expression:
    if not isinstance(value, int | float):
        raise Untranslatable(f"{value!r} is not a number")
    if isinstance(value, int) and not -(2**31) < value < 2**31:
        raise Untranslatable(f"{value} does not fit in 32 bits")
    return number(value)
