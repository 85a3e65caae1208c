"""From a Python expression to one in C, and to any lines that must come before it."""

from __future__ import annotations

import ast
import builtins
import math
from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import partial
from types import ModuleType
from typing import Any

from feelbert_ros.compiler.kernel import KERNELS, SWITCHES
from feelbert_ros.compiler.parameters import Parameters
from feelbert_ros.compiler.record import fields_of
from feelbert_ros.compiler.translation import code, operators
from feelbert_ros.compiler.translation.code import Expression, reading
from feelbert_ros.compiler.translation.kinds import (
    BOOL,
    INT,
    Row,
    Struct,
    Tuple,
    common,
    kind_of,
    spoken,
)
from feelbert_ros.compiler.translation.library import library_call
from feelbert_ros.compiler.translation.source import Untranslatable, quoted, source_of
from feelbert_ros.compiler.translation.unit import checked_number, plain_name
from feelbert_ros.compiler.translation.writer import Writer

_NAMED_NUMBERS = {"pi": "real_pi", "tau": "real_tau"}


def expression(writer: Writer, node: ast.expr) -> Expression:
    with writer.source.blaming(node):
        match node:
            case ast.Constant(value):
                return checked_number(value)
            case ast.Name(name) if name in writer.locals:
                return writer.variable(name)
            case ast.Name(name):
                global_named(writer, node)
                return writer.unit.constant(writer.source, name)
            case ast.Attribute(ast.Name(module), name) if _is_math(writer, module):
                given = checked_number(global_named(writer, node))
                return replace(given, text=_NAMED_NUMBERS.get(name, given.text))
            case ast.Attribute(ast.Name(owner), name) if _is_section(writer, owner):
                return _parameter(writer.source.names[owner], name)
            case ast.Attribute(ast.Name(module), name) if _is_module(writer, module):
                source = source_of(writer.source.names[module].__name__)
                if name not in source.names:
                    raise Untranslatable(f"{quoted(node)} is not defined")
                return writer.unit.constant(source, name)
            case ast.Attribute() | ast.Subscript():
                return value_at(*part(writer, node))
            case ast.Tuple(items):
                return writer.gathered(operands(writer, items))
            case ast.BinOp(left, operator, right):
                return operators.binary(writer, operator, *operands(writer, [left, right]))
            case ast.UnaryOp(ast.Not(), operand):
                return operators.unary(writer, ast.Not(), condition(writer, operand))
            case ast.UnaryOp(sign, operand):
                return operators.unary(writer, sign, expression(writer, operand))
            case ast.BoolOp():
                return _logic(writer, node, as_truth=False)
            case ast.Compare():
                return _comparison(writer, node)
            case ast.IfExp():
                return _choice(writer, node)
            case ast.Call():
                return _call(writer, node)
        raise Untranslatable(f"{quoted(node)} is a kind of expression that kernels cannot use")


def operands(writer: Writer, nodes: Sequence[ast.expr]) -> list[Expression]:
    return writer.in_order(partial(expression, writer, node) for node in nodes)


def condition(writer: Writer, node: ast.expr) -> Expression:
    with writer.source.blaming(node):
        if isinstance(node, ast.BoolOp):
            return _logic(writer, node, as_truth=True)
        return operators.truth(expression(writer, node))


def part(writer: Writer, node: ast.Attribute | ast.Subscript) -> tuple[Expression, Hashable | None]:
    """A field or an item, and its place if it can change. Reading that is not among its effects."""
    if isinstance(node, ast.Attribute):
        return _field(writer, expression(writer, node.value), node.attr)
    whole, index = operands(writer, [node.value, node.slice])
    return item(writer, whole, index)


def value_at(found: Expression, place: Hashable | None) -> Expression:
    is_read = place is not None and not isinstance(found.kind, Struct | Row)
    return replace(found, effects=found.effects | reading(place)) if is_read else found


def item(
    writer: Writer, whole: Expression, index: Expression
) -> tuple[Expression, Hashable | None]:
    kind = whole.kind
    if not isinstance(kind, Row | Tuple) or index.kind not in (BOOL, INT):
        raise Untranslatable(f"{spoken(kind)} cannot be indexed by {spoken(index.kind)}")
    length = kind.length if isinstance(kind, Row) else len(kind.items)
    if index.text.removeprefix("-").isdigit() and (length or index.text.startswith("-")):
        if not -length <= int(index.text) < length:
            raise Untranslatable(f"{spoken(kind)} has no item {index.text}")
        index = code.number(int(index.text) % length)
        if isinstance(kind, Tuple):
            return writer.item_of(whole, int(index.text)), None
    if isinstance(kind, Tuple):
        return operators.picked(writer, whole, index), None
    text, effects = f"{whole.within(code.ATOM)}[{index.text}]", whole.effects | index.effects
    return Expression(text, kind.item, effects=effects, cheap=whole.cheap and index.cheap), kind


def global_named(writer: Writer, node: ast.expr) -> Any:
    """The function, class or constant that a name, or an attribute of a module, stands for."""
    match node:
        case ast.Name(name) if name not in writer.locals:
            for names in (writer.source.names, vars(builtins)):
                if name in names:
                    return names[name]
            raise Untranslatable(f"`{name}` is not defined")
        case ast.Attribute(ast.Name(module), name) if _is_math(writer, module):
            if hasattr(math, name):
                return getattr(math, name)
        case ast.Attribute(ast.Name(module), name) if _is_module(writer, module):
            named = getattr(writer.source.names[module], name, None)
            if callable(named) and named in KERNELS:
                return named
    raise Untranslatable(f"{quoted(node)} is not a kernel, or a name of `math`")


def _is_math(writer: Writer, name: str) -> bool:
    return name not in writer.locals and writer.source.names.get(name) is math


def _is_module(writer: Writer, name: str) -> bool:
    return name not in writer.locals and isinstance(writer.source.names.get(name), ModuleType)


def _is_section(writer: Writer, name: str) -> bool:
    named = None if name in writer.locals else writer.source.names.get(name)
    return isinstance(named, type) and issubclass(named, Parameters)


def _parameter(section: type[Parameters], name: str) -> Expression:
    if name not in section.declared:
        raise Untranslatable(f"{section.__name__} declares no parameter `{name}`")
    text, kind = f"tuning->{section.section}.{plain_name(name)}", kind_of(fields_of(section)[name])
    return Expression(text, kind, effects=reading(code.TUNING), cheap=True)


def _field(writer: Writer, whole: Expression, name: str) -> tuple[Expression, Hashable | None]:
    kind = whole.kind
    if isinstance(kind, Struct) and name in fields_of(kind.record):
        text = whole.within(code.ATOM) + ("->" if whole.pointer else ".") + plain_name(name)
        held = kind_of(fields_of(kind.record)[name])
        return Expression(text, held, effects=whole.effects, cheap=whole.cheap), (kind, name)
    if isinstance(kind, Tuple) and kind.named is not None and name in fields_of(kind.named):
        return writer.item_of(whole, list(fields_of(kind.named)).index(name)), None
    if isinstance(found := operators.method_of(kind, name), property):
        return operators.called(writer, found.fget, [whole]), None
    raise Untranslatable(f"{spoken(kind)} has no field `{name}`")


def _logic(writer: Writer, node: ast.BoolOp, as_truth: bool) -> Expression:
    def operand(value: ast.expr) -> Expression:
        found = condition(writer, value) if as_truth else expression(writer, value)
        if found.kind != BOOL:
            raise Untranslatable("outside a condition, `and` and `or` take only bools")
        return found

    sign = "&&" if isinstance(node.op, ast.And) else "||"
    found = [operand(node.values[0])]
    for value in node.values[1:]:
        with writer.apart() as before:
            last = operand(value)
        if not before.lines:
            found.append(last)
            continue
        name, so_far = writer.fresh("holds"), operators.joined(sign, found)
        writer.block.add(f"bool {name} = {so_far.text};", so_far.effects)
        writer.block.add(f"if ({'!' * (sign == '||')}{name}) {{")
        before.add(f"{name} = {last.text};", last.effects)
        writer.block.extend(before, 1)
        writer.block.add("}")
        found = [Expression(name, BOOL, cheap=True)]
    return operators.joined(sign, found)


def _comparison(writer: Writer, node: ast.Compare) -> Expression:
    first, *others = operands(writer, [node.left, *node.comparators])
    if len(others) > 1 and any(each.effects.writes for each in (first, *others)):
        raise Untranslatable("the operands of a chained comparison must not change anything")
    chain = [first, *(writer.reusable(each, "middle") for each in others[:-1]), others[-1]]
    pairs = zip(node.ops, chain, chain[1:], strict=False)
    return operators.joined("&&", [operators.compared(writer, *pair) for pair in pairs])


def _choice(writer: Writer, node: ast.IfExp) -> Expression:
    test, blocks, values = condition(writer, node.test), [], []
    for branch in (node.body, node.orelse):
        with writer.apart() as block:
            found = expression(writer, branch)
            values.append(writer.converted(found, found.kind))
        blocks.append(block)
    kind = common(values[0].kind, values[1].kind)
    pointer = isinstance(kind, Struct)
    if not any(block.lines for block in blocks):
        yes, no = (each.passed if pointer else each.within(code.LOGIC) for each in values)
        if values[1].binding == code.CHOICE:
            no = values[1].passed
        text, effects = (
            f"{test.within(code.LOGIC)} ? {yes} : {no}",
            code.effects_of([test, *values]),
        )
        return Expression(text, kind, code.CHOICE, effects, pointer=pointer)
    name = writer.fresh("chosen")
    writer.block.add(f"{writer.unit.variable(kind, name)};")
    for opening, block, value in zip(
        (f"if ({test.text}) {{", "} else {"), blocks, values, strict=True
    ):
        writer.block.add(opening, test.effects)
        block.add(f"{name} = {value.passed};", value.effects)
        writer.block.extend(block, 1)
    writer.block.add("}")
    return Expression(name, kind, cheap=True, pointer=pointer)


def _call(writer: Writer, node: ast.Call) -> Expression:
    if node.keywords:
        raise Untranslatable("a kernel passes its arguments by position")
    function, given = global_named(writer, node.func), node.args
    if function is tuple.__new__ and len(given) == 2:
        function = global_named(writer, given[0])
        return _constructed(writer, function, writer.items_of(expression(writer, given[1])))
    if not callable(function):
        raise Untranslatable(f"{quoted(node.func)} is not a function")
    if isinstance(function, type) and hasattr(function, "_fields"):
        return _constructed(writer, function, operands(writer, given))
    if function in SWITCHES:
        _name_switch(writer, function, node.func)
    if function in KERNELS or function in SWITCHES:
        return operators.called(writer, function, operands(writer, given))
    return library_call(writer, function, operands(writer, given))


def _name_switch(writer: Writer, function: Any, node: ast.expr) -> None:
    """A switch is called what it is assigned to."""
    source, function.__name__, _ = writer.source.origin(ast.unparse(node))
    function.__module__ = source.module


def _constructed(writer: Writer, named: type, items: Sequence[Expression]) -> Expression:
    kind = kind_of(named)
    if not isinstance(kind, Tuple) or len(items) != len(kind.items):
        raise Untranslatable(f"{spoken(kind)} is not made of {len(items)} items")
    return writer.gathered(list(map(writer.converted, items, kind.items)), kind)
