"""Assignments: plain, chained, augmented and of tuples."""

from __future__ import annotations

import ast
from collections.abc import Sequence
from dataclasses import replace

from feelbert_ros.compiler.translation import operators
from feelbert_ros.compiler.translation.code import Effects, Expression, writing
from feelbert_ros.compiler.translation.expressions import expression, operands, part
from feelbert_ros.compiler.translation.kinds import INT, NUMBERS, REAL, Kind, Row, Struct, spoken
from feelbert_ros.compiler.translation.source import Untranslatable, quoted
from feelbert_ros.compiler.translation.unit import plain_name
from feelbert_ros.compiler.translation.writer import Writer


def assign(writer: Writer, targets: Sequence[ast.expr], value: Expression) -> None:
    """Python evaluates all of the value first, and then stores from left to right."""
    if len(targets) > 1:
        value = writer.reusable(value)
    pairs = [pair for target in targets for pair in _paired(writer, target, value)]
    stores = [_effects_of_storing(writer, target) for target, _ in pairs]
    values, earlier = [], Effects()
    impure = len(pairs) > 1 and any(each.effects.writes for _, each in pairs)
    for (target, each), store in zip(pairs, stores, strict=True):
        early = impure or each.effects.clash(earlier) or each.effects.writes & store.reads
        values.append(writer.kept(each, f"new_{_last_name(target)}") if early else each)
        earlier |= store
    for (target, _), each in zip(pairs, values, strict=True):
        _store(writer, target, each)


def augment(writer: Writer, node: ast.AugAssign) -> None:
    if _effects_of_storing(writer, node.target).reads & _writes_of(writer, node.value):
        raise Untranslatable(f"the right side changes where {quoted(node.target)} is")
    if _writes_of(writer, node.target):
        raise Untranslatable(f"{quoted(node.target)} must not change anything by itself")
    old, change = operands(writer, [node.target, node.value])
    result = operators.binary(writer, node.op, old, change)
    in_place = old.effects.reads and old.kind == result.kind and old.kind in (INT, REAL)
    if in_place and type(node.op) in operators.SIGNS and not old.effects.clash(change.effects):
        sign = operators.SIGNS[type(node.op)][0]
        _store(writer, node.target, replace(result, text=change.text), f"{sign}=")
    else:
        _store(writer, node.target, result)


def _writes_of(writer: Writer, node: ast.expr) -> frozenset[object]:
    names = set(writer.names)
    with writer.apart() as before:
        effects = expression(writer, node).effects
    writer.names = names
    return (effects | before.effects).writes


def _paired(
    writer: Writer, target: ast.expr, value: Expression
) -> list[tuple[ast.expr, Expression]]:
    if isinstance(target, ast.Name) and target.id == "_" and not value.effects.writes:
        return []
    if not isinstance(target, ast.Tuple):
        return [(target, value)]
    items = writer.items_of(value)
    if len(items) != len(target.elts):
        raise Untranslatable(f"{spoken(value.kind)} does not have {len(target.elts)} items")
    if value.items is not None and value.effects.writes:
        items = [writer.kept(each) for each in items]
    pairs = zip(target.elts, items, strict=True)
    return [pair for inner, each in pairs for pair in _paired(writer, inner, each)]


def _effects_of_storing(writer: Writer, target: ast.expr) -> Effects:
    if isinstance(target, ast.Name):
        return writing(target.id)
    if not isinstance(target, ast.Attribute | ast.Subscript):
        raise Untranslatable(f"{quoted(target)} cannot be assigned to")
    names = set(writer.names)
    with writer.apart() as before:
        found, place = part(writer, target)
    writer.names = names
    return before.effects | found.effects | writing(place)


def _store(writer: Writer, target: ast.expr, value: Expression, sign: str = "=") -> None:
    if isinstance(target, ast.Name):
        left, kind = _variable(writer, target.id, value.kind)
        effects = writing(target.id)
    else:
        assert isinstance(target, ast.Attribute | ast.Subscript)
        found, place = part(writer, target)
        if place is None:
            raise Untranslatable(f"{quoted(target)} is part of a tuple, which cannot change")
        if isinstance(found.kind, Struct | Row):
            raise Untranslatable("a record or a list is changed in place, and cannot be replaced")
        left, kind, effects = found.text, found.kind, found.effects | writing(place)
    value = writer.converted(value, kind)
    writer.block.add(f"{left} {sign} {value.passed};", effects | value.effects)


def _variable(writer: Writer, name: str, given: Kind) -> tuple[str, Kind]:
    """What stands on the left, and the variable's type. It keeps that of its first value."""
    if name in writer.counters:
        raise Untranslatable(f"`{name}` belongs to its loop, and cannot be assigned to")
    if name in writer.ahead:
        writer.scope[name] = writer.ahead[name] = writer.ahead[name] or given
    if name not in writer.scope:
        writer.scope[name] = given
        return writer.unit.variable(given, plain_name(name)), given
    kind = writer.scope[name]
    if kind in NUMBERS and given in NUMBERS and NUMBERS.index(given) > NUMBERS.index(kind):
        raise Untranslatable(f"`{name}` began as {spoken(kind)}, and cannot become {spoken(given)}")
    return plain_name(name), kind


def _last_name(target: ast.expr) -> str:
    while isinstance(target, ast.Subscript):
        target = target.value
    return target.attr if isinstance(target, ast.Attribute) else getattr(target, "id", "value")
