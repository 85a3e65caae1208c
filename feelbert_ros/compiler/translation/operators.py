"""Python's operators, with Python's results."""

from __future__ import annotations

import ast
from collections.abc import Sequence
from typing import Any

from feelbert_ros.compiler.kernel import VALUES
from feelbert_ros.compiler.translation import code
from feelbert_ros.compiler.translation.code import Effects, Expression, effects_of
from feelbert_ros.compiler.translation.kinds import (
    BOOL,
    INT,
    NUMBERS,
    REAL,
    Kind,
    Tuple,
    common,
    spoken,
)
from feelbert_ros.compiler.translation.source import Untranslatable
from feelbert_ros.compiler.translation.unit import label
from feelbert_ros.compiler.translation.writer import Writer

SIGNS = {
    ast.Add: ("+", code.SUM),
    ast.Sub: ("-", code.SUM),
    ast.Mult: ("*", code.PRODUCT),
    ast.Div: ("/", code.PRODUCT),
    ast.BitOr: ("|", code.BITS),
    ast.BitAnd: ("&", code.BITS),
    ast.BitXor: ("^", code.BITS),
    ast.LShift: ("<<", code.BITS),
    ast.RShift: (">>", code.BITS),
}
_METHODS = {
    ast.Add: "add",
    ast.Sub: "sub",
    ast.Mult: "mul",
    ast.Div: "truediv",
    ast.MatMult: "matmul",
}
_RELATIONS = {ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!="}
_POWERS = {"2": "real_square", "3": "real_cube"}


def applied(name: str, kind: Kind, arguments: Sequence[Expression]) -> Expression:
    """A call of a function that has no effects of its own."""
    text = f"{name}({', '.join(each.passed for each in arguments)})"
    return Expression(text, kind, effects=effects_of(arguments))


def called(writer: Writer, python: Any, arguments: Sequence[Expression]) -> Expression:
    """A call of a kernel, or of a value's method."""
    function = writer.unit.function(python)
    if len(arguments) != len(function.parameters):
        wanted = len(function.parameters)
        raise Untranslatable(f"`{python.__name__}` takes {wanted} arguments, not {len(arguments)}")
    given = list(map(writer.converted, arguments, function.parameters.values()))
    tuning = [Expression("tuning", INT)] * function.is_tuned
    call = applied(function.symbol.text, function.returns, [*tuning, *given])
    return Expression(call.text, call.kind, effects=call.effects | function.effects)


def method_of(kind: Kind, name: str) -> Any:
    """An operator or a property that a value's class defines, or `None`."""
    is_value = isinstance(kind, Tuple) and kind.named in VALUES
    return vars(kind.named).get(name) if isinstance(kind, Tuple) and is_value else None


def numeric(*operands: Expression) -> Kind:
    """The type of arithmetic on them."""
    kind: Kind = INT
    for operand in operands:
        if operand.kind not in NUMBERS:
            raise Untranslatable(f"a number is needed here, not {spoken(operand.kind)}")
        kind = common(kind, operand.kind)
    return kind


def binary(
    writer: Writer, operator: ast.operator, left: Expression, right: Expression
) -> Expression:
    which = type(operator)
    if method := method_of(left.kind, f"__{_METHODS.get(which)}__"):
        return called(writer, method, [left, right])
    if method := method_of(right.kind, f"__r{_METHODS.get(which)}__"):
        return called(writer, method, [left, right])
    kind = numeric(left, right)
    if which is ast.Pow:
        return _power(left, right)
    if which in (ast.Mod, ast.FloorDiv) and kind == INT:
        return applied("int_modulo" if which is ast.Mod else "int_quotient", INT, [left, right])
    if which not in SIGNS or (SIGNS[which][1] == code.BITS and kind == REAL):
        raise Untranslatable(f"the operator {which.__name__} does not work on {spoken(kind)}")
    sign, binding = SIGNS[which]
    first, second = left.within(binding), right.within(binding + 1)
    if binding == code.BITS:
        first, second = left.within(code.UNARY), right.within(code.UNARY)
        kind = BOOL if left.kind == right.kind == BOOL and sign in "&|^" else INT
    elif which is ast.Div and kind == INT:
        first, kind = f"(real){left.within(code.UNARY)}", REAL
    return Expression(f"{first} {sign} {second}", kind, binding, left.effects | right.effects)


def _power(base: Expression, exponent: Expression) -> Expression:
    if numeric(base, exponent) != REAL:
        raise Untranslatable("`**` needs a float on one side")
    if exponent.text in _POWERS:
        return applied(_POWERS[exponent.text], REAL, [base])
    return applied("real_pow", REAL, [base, exponent])


def unary(writer: Writer, operator: ast.unaryop, operand: Expression) -> Expression:
    if isinstance(operator, ast.Not):
        operand, sign, kind = truth(operand), "!", BOOL
        return Expression(sign + operand.within(code.ATOM), kind, code.UNARY, operand.effects)
    if isinstance(operator, ast.USub) and (method := method_of(operand.kind, "__neg__")):
        return called(writer, method, [operand])
    if isinstance(operator, ast.Invert) and operand.kind != INT:
        raise Untranslatable(f"`~` needs an int, not {spoken(operand.kind)}")
    text = {ast.USub: "-", ast.UAdd: "+", ast.Invert: "~"}[type(operator)]
    text += operand.within(code.ATOM)
    return Expression(text, numeric(operand), code.UNARY, operand.effects, operand.cheap)


def truth(value: Expression) -> Expression:
    if value.kind == BOOL:
        return value
    numeric(value)
    return Expression(f"{value.within(code.SUM)} != 0", BOOL, code.COMPARISON, value.effects)


def joined(sign: str, conditions: Sequence[Expression]) -> Expression:
    """With `&&` or `||` between them."""
    if len(conditions) == 1:
        return conditions[0]
    text = f" {sign} ".join(each.within(code.COMPARISON) for each in conditions)
    return Expression(text, BOOL, code.LOGIC, effects_of(conditions))


def compared(
    writer: Writer, operator: ast.cmpop, left: Expression, right: Expression
) -> Expression:
    if isinstance(operator, ast.In | ast.NotIn):
        left, items = writer.reusable(left), writer.items_of(right)
        if right.effects.writes:
            raise Untranslatable("the items after `in` must not change anything")
        if isinstance(operator, ast.In):
            return joined("||", [compared(writer, ast.Eq(), left, item) for item in items])
        return joined("&&", [compared(writer, ast.NotEq(), left, item) for item in items])
    if type(operator) not in _RELATIONS:
        raise Untranslatable("`is` has no meaning in C")
    if isinstance(left.kind, Tuple) and isinstance(operator, ast.Eq | ast.NotEq):
        same = _equal(writer, left, right)
        return same if isinstance(operator, ast.Eq) else unary(writer, ast.Not(), same)
    numeric(left, right)
    first, second = (
        f"({each.text})" if each.text.startswith("!") else each.within(code.SUM)
        for each in (left, right)
    )
    text = f"{first} {_RELATIONS[type(operator)]} {second}"
    return Expression(text, BOOL, code.COMPARISON, left.effects | right.effects)


def _equal(writer: Writer, left: Expression, right: Expression) -> Expression:
    kind, helpers = common(left.kind, right.kind), writer.unit.helpers
    if ("equal", kind) not in helpers:
        ones, others = (writer.items_of(Expression(name, kind, cheap=True)) for name in "ab")
        pairs = zip(ones, others, strict=True)
        same = joined("&&", [compared(writer, ast.Eq(), *pair) for pair in pairs])
        name = writer.unit.type_name(kind)
        _define_helper(writer, "equal", kind, "bool", f"{name} a, {name} b", same.text)
    operands = [writer.converted(each, kind) for each in (left, right)]
    return applied(helpers["equal", kind].text, BOOL, operands)


def picked(writer: Writer, whole: Expression, index: Expression) -> Expression:
    """An item of a tuple, by an index that is known only when it runs."""
    kind, helpers = whole.kind, writer.unit.helpers
    if not (isinstance(kind, Tuple) and kind.uniform):
        raise Untranslatable(f"{spoken(kind)} needs an index that is written as a number")
    whole = writer.converted(whole, kind)
    if kind.named is None:
        whole = writer.reusable(whole, "choices")
        text, effects = f"{whole.text}.at[{index.text}]", whole.effects | index.effects
        return Expression(text, kind.items[0], effects=effects, cheap=index.cheap)
    if ("at", kind) not in helpers:
        *items, last = writer.items_of(Expression("a", kind, effects=Effects(), cheap=True))
        text = "".join(f"i == {i} ? {item.text} : " for i, item in enumerate(items)) + last.text
        item, name = writer.unit.type_name(last.kind), writer.unit.type_name(kind)
        _define_helper(writer, "at", kind, item, f"{name} a, int i", text)
    return applied(helpers["at", kind].text, kind.items[0], [whole, index])


def _define_helper(
    writer: Writer, job: str, kind: Kind, returns: str, parameters: str, result: str
) -> None:
    symbol = writer.unit.helpers[job, kind] = writer.unit.symbol(f"{label(kind)}_{job}")
    symbol.code.add(f"FORMULA {returns} {symbol.text}({parameters}) {{ return {result}; }}")
