"""A kernel, a value's method or a switch, as a C function."""

from __future__ import annotations

import ast
import re
import sys
from dataclasses import replace
from typing import Any, get_type_hints

from feelbert_ros.compiler.kernel import FORMULAS, KERNELS, SWITCHES
from feelbert_ros.compiler.translation.code import Block, Effects, Line
from feelbert_ros.compiler.translation.kinds import INT, VOID, Kind, Row, Struct, kind_of
from feelbert_ros.compiler.translation.source import Untranslatable, source_of
from feelbert_ros.compiler.translation.statements import block_of, leaves
from feelbert_ros.compiler.translation.unit import Function, Symbol, Unit, plain_name
from feelbert_ros.compiler.translation.writer import Writer

_REFLECTED = ("__radd__", "__rsub__", "__rmul__", "__rtruediv__", "__rmatmul__")


def translate_function(unit: Unit, python: Any) -> Function:
    if python in SWITCHES:
        return _switch(unit, python)
    source = source_of(python.__module__)
    node = source.definition(python)
    assert isinstance(node, ast.FunctionDef)
    owner = python.__qualname__.rpartition(".")[0]
    with source.blaming(node):
        parameters, returns = _signature(python, node, owner)
        writer = Writer(unit, source, node, returns)
        writer.scope = dict(parameters)
        body = block_of(writer, node.body)
        if returns != VOID and not leaves(node.body):
            raise Untranslatable(f"`{node.name}` can reach its end without a `return`")
        name = f"{owner}_{node.name.strip('_')}" if owner else node.name.lstrip("_")
        symbol = unit.symbol(name, source, node.lineno)
        function = Function(symbol, parameters, returns, body.effects.outside())
        symbol.code.explain(ast.get_docstring(node))
        _define(unit, function, "FORMULA" if owner or python in FORMULAS else "static", body)
    for used in unit.symbols_in(symbol.code) - {symbol}:
        used.variables |= writer.names
    return function


def heading(unit: Unit, function: Function, name: str) -> str:
    parameters = ["const Tuning *tuning"] * function.is_tuned
    parameters += [unit.variable(kind, plain_name(n)) for n, kind in function.parameters.items()]
    return f"{unit.type_name(function.returns)} {name}({', '.join(parameters) or 'void'})"


def _signature(python: Any, node: ast.FunctionDef, owner: str) -> tuple[dict[str, Kind], Kind]:
    given = node.args
    if given.vararg or given.kwarg or given.kwonlyargs or given.posonlyargs or given.defaults:
        raise Untranslatable("a kernel's parameters are plain ones, with no defaults")
    if len(node.decorator_list) > 1:
        raise Untranslatable("a kernel has its mark, and no other decorator")
    names = [argument.arg for argument in given.args]
    try:
        hints = get_type_hints(python, include_extras=True)
    except NameError as error:
        raise Untranslatable(f"in an annotation, {error}") from None
    if owner:
        hints[names[0]] = getattr(sys.modules[python.__module__], owner)
    if missing := [name for name in (*names, "return") if name not in hints]:
        raise Untranslatable(f"`{node.name}` has no annotation for `{missing[0]}`")
    if node.name in _REFLECTED:  # so that its operands stand in C as they do in Python
        names.reverse()
    returns = kind_of(hints["return"])
    if isinstance(returns, Struct | Row):
        raise Untranslatable("a kernel changes a record or a list in place, and returns none")
    return {name: kind_of(hints[name]) for name in names}, returns


def _define(unit: Unit, function: Function, storage: str, body: Block) -> None:
    symbol = function.symbol
    symbol.prototype = f"{storage} {heading(unit, function, symbol.text)}"
    symbol.code.add(f"{symbol.prototype} {{")
    used = set(re.findall(r"(?<![.>\w])\w+", " ".join(line.text for line in body.lines)))
    unused = [name for name in map(plain_name, function.parameters) if name not in used]
    symbol.code.lines += [Line(f"(void){name};", depth=1) for name in unused]
    symbol.code.extend(body, 1)
    symbol.code.add("}")


def _switch(unit: Unit, python: Any) -> Function:
    source, _, node = source_of(python.__module__).origin(python.__name__)
    with source.blaming(node):
        if not all(case in KERNELS for case in SWITCHES[python]):
            raise Untranslatable("each case of a switch must be a kernel")
        cases = [unit.function(case) for case in SWITCHES[python]]
        if len({(*case.parameters.values(), case.returns) for case in cases}) != 1:
            raise Untranslatable("the cases of a switch must take and return the same types")
    first, effects, body = cases[0], Effects(), Block()
    symbol: Symbol = unit.symbol(python.__name__, source, node.lineno)
    body.add("switch (which) {")
    for index, case in enumerate(cases):
        call = f"{case.symbol.text}({replace(case, parameters=first.parameters).arguments});"
        label = "default" if index == len(cases) - 1 else f"case {index}"
        body.add(f"{label}: {call} return;" if first.returns == VOID else f"{label}: return {call}")
        effects |= case.effects
        case.symbol.variables |= {"which", *first.parameters}
    body.add("}")
    function = Function(symbol, {"which": INT} | first.parameters, first.returns, effects)
    symbol.code.explain("\n".join(source.above(node)))
    _define(unit, function, "FORMULA", body)
    return function
