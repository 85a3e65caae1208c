"""The C of one function as it is being written: its lines, its variables and its temporaries."""

from __future__ import annotations

import ast
import contextlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from feelbert_ros.compiler.translation.code import (
    ATOM,
    Block,
    Effects,
    Expression,
    effects_of,
    reading,
)
from feelbert_ros.compiler.translation.kinds import (
    NUMBERS,
    VOID,
    Kind,
    Struct,
    Tuple,
    common,
    spoken,
    tuple_of,
)
from feelbert_ros.compiler.translation.source import Source, Untranslatable, assigned_in
from feelbert_ros.compiler.translation.unit import Unit, plain_name


class Writer:
    def __init__(self, unit: Unit, source: Source, node: ast.FunctionDef, returns: Kind) -> None:
        self.unit, self.source, self.returns = unit, source, returns
        self.block = Block()
        self.locals = {*assigned_in(node), *(argument.arg for argument in node.args.args)}
        self.names = set(map(plain_name, self.locals))  # in C, with the temporaries
        self.scope: dict[str, Kind] = {}  # the variables that surely have a value here
        self.ahead: dict[str, Kind | None] = {}  # those declared before the `if` that sets them
        self.counters: set[str] = set()  # of the loops that are open

    @contextlib.contextmanager
    def apart(self) -> Iterator[Block]:
        """Lines go to a block of their own meanwhile."""
        outer, self.block = self.block, Block()
        try:
            yield self.block
        finally:
            self.block = outer

    def variable(self, name: str) -> Expression:
        if name not in self.scope:
            raise Untranslatable(f"`{name}` may have no value here")
        kind = self.scope[name]
        pointer = isinstance(kind, Struct)
        return Expression(plain_name(name), kind, ATOM, reading(name), cheap=True, pointer=pointer)

    def fresh(self, hint: str) -> str:
        """A name that nothing in this function has."""
        name, count = hint, 1
        while name in self.names:
            count += 1
            name = f"{hint}{count}"
        self.names.add(name)
        return name

    def kept(self, value: Expression, hint: str = "value") -> Expression:
        """Evaluate it now, into a temporary."""
        if value.kind == VOID:
            raise Untranslatable("this call returns nothing")
        if value.items is not None:
            return self.gathered([self.kept(item, hint) for item in value.items], value.kind)
        if value.cheap and value.effects == Effects():
            return value
        name = self.fresh(hint)
        self.block.add(f"{self.unit.variable(value.kind, name)} = {value.passed};", value.effects)
        return Expression(name, value.kind, cheap=True, pointer=isinstance(value.kind, Struct))

    def reusable(self, value: Expression, hint: str = "value") -> Expression:
        return value if value.cheap else self.kept(value, hint)

    def in_order(self, operands: Iterable[Callable[[], Expression]]) -> list[Expression]:
        """Operands that C may evaluate in any order, with the result of Python's: left to right."""
        made = []
        for operand in operands:
            with self.apart() as before:
                made.append((before, operand()))
        ordered = []
        for index, (before, value) in enumerate(made):
            self.block.extend(before)
            later = (block.effects | each.effects for block, each in made[index + 1 :])
            clashes = any(value.effects.clash(effects) for effects in later)
            ordered.append(self.kept(value, "before") if clashes else value)
        return ordered

    def gathered(self, items: Sequence[Expression], kind: Kind | None = None) -> Expression:
        """A tuple that is written out. It has a text only once it is `converted` for a use."""
        kind = kind or tuple_of([item.kind for item in items])
        cheap = all(item.cheap for item in items)
        return Expression("", kind, ATOM, effects_of(items), cheap, items=tuple(items))

    def items_of(self, value: Expression) -> list[Expression]:
        if not isinstance(value.kind, Tuple):
            raise Untranslatable(f"{spoken(value.kind)} is not a tuple")
        if value.items is not None:
            return list(value.items)
        whole = self.reusable(value, "parts")
        return [self.item_of(whole, index) for index in range(len(value.kind.items))]

    def item_of(self, value: Expression, index: int) -> Expression:
        assert isinstance(value.kind, Tuple)
        whole = self.converted(value, value.kind)
        text = f"{whole.within(ATOM)}.{plain_name(value.kind.member(index))}"
        return Expression(text, value.kind.items[index], ATOM, whole.effects, whole.cheap)

    def converted(self, value: Expression, kind: Kind) -> Expression:
        """As an argument, a result or a field of that type."""
        given = value.kind
        if given == VOID:
            raise Untranslatable("this call returns nothing")
        if given == kind and value.items is None:
            return value
        if given in NUMBERS and kind in NUMBERS and common(given, kind) == kind:
            return replace(value, kind=kind)
        if isinstance(given, Tuple) and isinstance(kind, Tuple):
            fits = len(given.items) == len(kind.items)
            if fits and kind.named in (None, given.named):
                items = list(map(self.converted, self.items_of(value), kind.items))
                text = ", ".join(item.text for item in items)
                if kind.named is None and kind.uniform:
                    text = f"{{{text}}}"
                text = f"({self.unit.type_name(kind)}){{{text}}}"
                return Expression(text, kind, ATOM, effects_of(items))
        raise Untranslatable(f"{spoken(given)} is given where {spoken(kind)} is needed")
