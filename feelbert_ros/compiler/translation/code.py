"""Pieces of C, each with what it reads and writes: C, unlike Python, has no order of operands."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field

from feelbert_ros.compiler.translation.kinds import BOOL, INT, REAL, Kind, Struct

# How tightly an expression binds. Bit operations are kept apart from all, as compilers ask.
CHOICE, LOGIC, BITS, COMPARISON, SUM, PRODUCT, UNARY, ATOM = range(8)

TUNING = ("tuning",)  # the place of every parameter. A function that reads it is passed them all


@dataclass(frozen=True)
class Effects:
    """A place is a variable's name, a record's field, or any item of one type of list."""

    reads: frozenset[Hashable] = frozenset()
    writes: frozenset[Hashable] = frozenset()

    def __or__(self, other: Effects) -> Effects:
        return Effects(self.reads | other.reads, self.writes | other.writes)

    def clash(self, other: Effects) -> bool:
        """Whether it matters which comes first."""
        return bool(self.writes & (other.reads | other.writes) or self.reads & other.writes)

    def outside(self) -> Effects:
        """What a caller can notice."""
        reads, writes = (
            frozenset(place for place in places if not isinstance(place, str))
            for places in (self.reads, self.writes)
        )
        return Effects(reads, writes)


def reading(place: Hashable) -> Effects:
    return Effects(reads=frozenset([place]))


def writing(place: Hashable) -> Effects:
    return Effects(writes=frozenset([place]))


@dataclass(frozen=True)
class Expression:
    text: str
    kind: Kind
    binding: int = ATOM
    effects: Effects = Effects()
    cheap: bool = False  # it may be written twice
    pointer: bool = False  # of a record: `text` is its address
    items: tuple[Expression, ...] | None = None  # of a tuple that is written out

    def within(self, binding: int) -> str:
        """Its text, as an operand that must bind so tightly."""
        return self.text if self.binding >= binding else f"({self.text})"

    @property
    def passed(self) -> str:
        """Its text, as an argument or as a variable's value."""
        return f"&{self.text}" if isinstance(self.kind, Struct) and not self.pointer else self.text


def effects_of(expressions: Iterable[Expression]) -> Effects:
    effects = Effects()
    for expression in expressions:
        effects |= expression.effects
    return effects


def number(value: float) -> Expression:
    if isinstance(value, bool):
        return Expression(str(value).lower(), BOOL, cheap=True)
    binding = UNARY if math.copysign(1.0, value) < 0.0 else ATOM
    if isinstance(value, int):
        return Expression(str(value), INT, binding, cheap=True)
    size = "NAN" if math.isnan(value) else "INFINITY" if math.isinf(value) else repr(abs(value))
    return Expression("-" * (binding == UNARY) + f"R({size})", REAL, binding, cheap=True)


@dataclass
class Line:
    text: str
    comment: str = ""
    depth: int = 0


@dataclass
class Block:
    lines: list[Line] = field(default_factory=list)
    effects: Effects = Effects()

    def add(self, text: str, effects: Effects | None = None, comment: str = "") -> None:
        self.lines.append(Line(text, comment))
        if effects is not None:
            self.effects |= effects

    def extend(self, other: Block, deeper: int = 0) -> None:
        self.lines += [Line(line.text, line.comment, line.depth + deeper) for line in other.lines]
        self.effects |= other.effects

    def explain(self, text: str | None) -> None:
        """Add a comment of any number of lines."""
        for line in (text or "").splitlines():
            self.add("", comment=line or " ")
