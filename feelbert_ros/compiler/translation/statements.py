"""Statements. A variable lives in the block that first sets it, so none is read without a value."""

from __future__ import annotations

import ast
from collections.abc import Callable, Sequence
from functools import partial

from feelbert_ros.compiler.translation import code
from feelbert_ros.compiler.translation.assignments import assign, augment
from feelbert_ros.compiler.translation.code import Block, Expression
from feelbert_ros.compiler.translation.expressions import (
    condition,
    expression,
    global_named,
    item,
    operands,
    value_at,
)
from feelbert_ros.compiler.translation.kinds import INT, VOID, Row, Tuple, kind_of, spoken
from feelbert_ros.compiler.translation.source import Untranslatable, assigned_in, quoted
from feelbert_ros.compiler.translation.unit import plain_name
from feelbert_ros.compiler.translation.writer import Writer


def block_of(
    writer: Writer, body: Sequence[ast.stmt], opening: Callable[[], None] | None = None
) -> Block:
    scope = dict(writer.scope)
    with writer.apart() as block:
        if opening is not None:
            opening()
        for node in body:
            block.explain("\n".join(writer.source.above(node)))
            with writer.source.blaming(node):
                _statement(writer, node)
    writer.scope = scope
    return block


def leaves(body: Sequence[ast.stmt]) -> bool:
    """Whether no way through it reaches its end."""
    return any(
        isinstance(node, ast.Return | ast.Break | ast.Continue)
        or (isinstance(node, ast.If) and leaves(node.body) and leaves(node.orelse))
        for node in body
    )


def _statement(writer: Writer, node: ast.stmt) -> None:
    block, first = writer.block, len(writer.block.lines)
    match node:
        case ast.If():
            return _branches(writer, node)
        case ast.For(orelse=[]):
            return _loop(writer, node)
        case ast.Pass() | ast.Expr(ast.Constant(str())):
            return None
        case ast.Assign(targets, value):
            assign(writer, targets, expression(writer, value))
        case ast.AnnAssign(target, hint, ast.expr() as value):
            kind = kind_of(eval(ast.unparse(hint), writer.source.names))
            assign(writer, [target], writer.converted(expression(writer, value), kind))
        case ast.AugAssign():
            augment(writer, node)
        case ast.Expr(ast.Call() as call):
            found = expression(writer, call)
            block.add(f"{found.text};", found.effects)
        case ast.Return(ast.expr() as value) if writer.returns != VOID:
            found = writer.converted(expression(writer, value), writer.returns)
            block.add(f"return {found.text};", found.effects)
        case ast.Return(None) if writer.returns == VOID:
            block.add("return;")
        case ast.Return():
            raise Untranslatable(f"the annotation says that it returns {spoken(writer.returns)}")
        case ast.Break() | ast.Continue():
            block.add(f"{ast.unparse(node)};")
        case _:
            raise Untranslatable(f"{quoted(node)} is a kind of statement that kernels cannot use")
    if len(block.lines) > first:
        block.lines[-1].comment = writer.source.beside(node.lineno, node.end_lineno)
    return None


def _surely_set(body: Sequence[ast.stmt]) -> set[str]:
    names = set()
    for node in body:
        if isinstance(node, ast.If):
            ways = [_surely_set(way) for way in (node.body, node.orelse) if not leaves(way)]
            names |= set.intersection(*ways) if ways else set()
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            names |= set(assigned_in(node))
    return names - {"_"}


def _branches(writer: Writer, node: ast.If) -> None:
    shared = sorted(_surely_set([node]) - writer.scope.keys())
    ours = [name for name in shared if name not in writer.ahead]
    writer.ahead |= dict.fromkeys(ours)
    test = condition(writer, node.test)
    body, otherwise = block_of(writer, node.body), block_of(writer, node.orelse)
    for name in shared:
        kind = writer.ahead.pop(name) if name in ours else writer.ahead[name]
        assert kind is not None
        writer.scope[name] = kind
        if name in ours:
            writer.block.add(f"{writer.unit.variable(kind, plain_name(name))};")
    comment = writer.source.beside(node.lineno, node.test.end_lineno)
    writer.block.add(f"if ({test.text}) {{", test.effects, comment)
    writer.block.extend(body, 1)
    is_elif = len(node.orelse) == 1 and isinstance(node.orelse[0], ast.If)
    if is_elif and otherwise.lines[0].text.startswith("if (") and _is_one_if(otherwise):
        otherwise.lines[0].text = "} else " + otherwise.lines[0].text
        writer.block.extend(otherwise)
        return
    if otherwise.lines:
        between = (node.body[-1].end_lineno or 0) + 1, node.orelse[0].lineno - 1
        writer.block.add("} else {", comment=writer.source.beside(*between))
        writer.block.extend(otherwise, 1)
    writer.block.add("}")


def _is_one_if(block: Block) -> bool:
    return all(line.text.startswith("} else") for line in block.lines[1:-1] if line.depth == 0)


def _loop(writer: Writer, node: ast.For) -> None:
    names = set(assigned_in(node.target)) - {"_"}
    if taken := names & (writer.scope.keys() | writer.ahead.keys()):
        raise Untranslatable(f"`{min(taken)}` is in use: give the loop's variable another name")
    source = node.iter
    function = global_named(writer, source.func) if isinstance(source, ast.Call) else None
    if isinstance(source, ast.Call) and function is range and not source.keywords:
        heading, body = _counting(writer, node, source.args)
    elif isinstance(source, ast.Call) and function in (zip, enumerate):
        if function is enumerate and (len(source.args) != 1 or source.keywords):
            raise Untranslatable("`enumerate` counts from 0 here")
        heading, body = _visiting(writer, node, source.args, function)
    else:
        heading, body = _visiting(writer, node, [source], None)
    comment = writer.source.beside(node.lineno, source.end_lineno)
    writer.block.add(f"for ({heading}) {{", comment=comment)
    writer.block.extend(body, 1)
    writer.block.add("}")


def _counting(writer: Writer, node: ast.For, given: Sequence[ast.expr]) -> tuple[str, Block]:
    bounds = [writer.converted(each, INT) for each in operands(writer, given)]
    if not isinstance(node.target, ast.Name) or not 1 <= len(bounds) <= 3:
        raise Untranslatable("`range` takes one to three numbers, and gives one")
    start, stop = bounds[:2] if len(bounds) > 1 else (code.number(0), bounds[0])
    step = bounds[2].text if len(bounds) == 3 else "1"
    if not step.removeprefix("-").isdigit() or int(step) == 0:
        raise Untranslatable("the step of a `range` must be written as a number other than 0")
    name = writer.fresh("i") if node.target.id == "_" else node.target.id
    writer.scope[name] = INT
    writer.counters.add(name)
    body = block_of(writer, node.body)
    writer.counters.remove(name)
    del writer.scope[name]
    if stop.effects.writes or stop.effects.clash(body.effects):
        start, stop = writer.kept(start, "start"), writer.kept(stop, "stop")
    writer.block.effects |= start.effects | stop.effects
    name = plain_name(name)
    advance = {"1": f"{name}++", "-1": f"{name}--"}.get(step, f"{name} += {step}")
    test = f"{name} {'<' if int(step) > 0 else '>'} {stop.within(code.SUM)}"
    return f"int {name} = {start.text}; {test}; {advance}", body


def _visiting(
    writer: Writer, node: ast.For, given: Sequence[ast.expr], function: object
) -> tuple[str, Block]:
    wholes, lengths = [], set()
    for whole in operands(writer, given):
        kind = whole.kind
        if not isinstance(kind, Row | Tuple) or (isinstance(kind, Row) and not kind.length):
            raise Untranslatable(f"a loop cannot run over {spoken(kind)}")
        lengths.add(kind.length if isinstance(kind, Row) else len(kind.items))
        changed = whole.effects.reads & {*assigned_in(node)} or whole.effects.outside().reads
        whole = writer.converted(whole, kind)
        wholes.append(writer.kept(whole, "items") if changed or not whole.cheap else whole)
    if len(lengths) != 1:
        raise Untranslatable("`zip` needs lists or tuples of one length")
    index = Expression(writer.fresh("i"), INT, cheap=True)
    body = block_of(writer, node.body, partial(_take_items, writer, node, wholes, index, function))
    writer.names.remove(index.text)
    return f"int {index.text} = 0; {index.text} < {lengths.pop()}; {index.text}++", body


def _take_items(
    writer: Writer, node: ast.For, wholes: list[Expression], index: Expression, function: object
) -> None:
    items = [value_at(*item(writer, whole, index)) for whole in wholes]
    if function is enumerate:
        items.insert(0, index)
    assign(writer, [node.target], items[0] if function is None else writer.gathered(items))
