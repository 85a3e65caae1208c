"""Teaches numba the operators of values, and other formulas, by running their Python on symbols.

Each use becomes a few instructions in place. Compiled as functions, the same formulas would have
to be typed, optimised and linked one by one, and could not be written to suit the interpreter.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_global
from numba.extending import infer_getattr, lower_builtin, lower_getattr

from feelbert_ros.compiler.lowering import numba_type
from feelbert_ros.compiler.record import fields_of, items_of

# Fused multiply-adds, and no care for the sign of zero. NaN and infinity must keep their meaning.
LIBERTIES = ("contract", "nsz")

_DOUBLE = ir.DoubleType()
_OPERATORS = {
    "__add__": (operator.add, operator.iadd),
    "__sub__": (operator.sub, operator.isub),
    "__mul__": (operator.mul, operator.imul),
    "__truediv__": (operator.truediv, operator.itruediv),
    "__matmul__": (operator.matmul,),
    "__neg__": (operator.neg,),
    "__abs__": (abs,),
}


def _instruction(name: str, reflected: bool = False) -> Any:
    def emit(self: Symbol, other: Any) -> Any:
        if not isinstance(other, Symbol | float):
            return NotImplemented
        operands = (self.code, _code_of(self.builder, other))
        build = getattr(self.builder, name)
        ordered = operands[::-1] if reflected else operands
        return Symbol(self.builder, build(*ordered, flags=LIBERTIES))

    return emit


class Symbol:
    """A float whose arithmetic writes instructions."""

    def __init__(self, builder: Any, code: Any) -> None:
        self.builder, self.code = builder, code

    __add__, __radd__ = _instruction("fadd"), _instruction("fadd", True)
    __sub__, __rsub__ = _instruction("fsub"), _instruction("fsub", True)
    __mul__, __rmul__ = _instruction("fmul"), _instruction("fmul", True)
    __truediv__, __rtruediv__ = _instruction("fdiv"), _instruction("fdiv", True)

    def __neg__(self) -> Symbol:
        return Symbol(self.builder, self.builder.fneg(self.code))

    def __abs__(self) -> Symbol:
        magnitude = self.builder.module.declare_intrinsic("llvm.fabs", [_DOUBLE])
        return Symbol(self.builder, self.builder.call(magnitude, [self.code]))

    def __bool__(self) -> bool:
        raise TypeError("a formula cannot branch: mark it as a kernel")

    def __eq__(self, other: object) -> bool:
        raise TypeError("a formula cannot compare: mark it as a kernel")


def _symbols_of(builder: Any, hint: Any, code: Any) -> Any:
    if hint is float:
        return Symbol(builder, code)
    item, length = items_of(hint)
    return hint._make(
        _symbols_of(builder, item, builder.extract_value(code, index)) for index in range(length)
    )


def _code_of(builder: Any, result: Any) -> Any:
    if isinstance(result, tuple):
        return cgutils.pack_array(builder, [_code_of(builder, item) for item in result])
    return result.code if isinstance(result, Symbol) else _DOUBLE(result)


def _teach(name: Any, function: Callable[..., Any], hints: list[Any], returned: Any) -> None:
    """Compile `name`, on arguments of the types `hints`, as `function`."""
    signature = numba_type(returned)(*map(numba_type, hints))

    @infer_global(name)
    class _Typing(AbstractTemplate):
        def generic(self, given: Any, keywords: Any) -> Any:
            widened = tuple(types.float64 if isinstance(t, types.Integer) else t for t in given)
            return signature if widened == signature.args else None

    @lower_builtin(name, *signature.args)
    def _lower(context: Any, builder: Any, _: Any, codes: Any) -> Any:
        symbols = [_symbols_of(builder, *pair) for pair in zip(hints, codes, strict=True)]
        return _code_of(builder, function(*symbols))


def _signature_of(function: Callable[..., Any]) -> tuple[list[Any], Any]:
    hints = dict(fields_of(function))  # type: ignore[arg-type]
    returned = hints.pop("return")
    return list(hints.values()), returned


def teach_formula(function: Callable[..., Any]) -> None:
    _teach(function, function, *_signature_of(function))


def teach_value(kind: type) -> None:
    """The operators and the properties that the class itself defines."""
    for name, function, hints, returned in _operators_of(kind):
        _teach(name, function, hints, returned)
    properties = {name: p.fget for name, p in vars(kind).items() if isinstance(p, property)}
    hints_by_name = fields_of(kind) | {
        name: _signature_of(getter)[1] for name, getter in properties.items() if getter
    }

    @infer_getattr
    class _Attributes(AttributeTemplate):
        key = numba_type(kind)

        def generic_resolve(self, _: Any, name: str) -> Any:
            return numba_type(hints_by_name[name]) if name in hints_by_name else None

    for name in properties:

        @lower_getattr(numba_type(kind), name)
        def _lower(context: Any, builder: Any, _: Any, code: Any, name: str = name) -> Any:
            return _code_of(builder, getattr(_symbols_of(builder, kind, code), name))


def _operators_of(kind: type) -> Iterator[tuple[Any, Callable[..., Any], list[Any], Any]]:
    for method, names in _OPERATORS.items():
        if function := vars(kind).get(method):
            others, returned = _signature_of(function)
            for name in names:
                yield name, function, [kind, *others], returned
    if reflected := vars(kind).get("__rmul__"):
        yield operator.mul, operator.mul, [float, kind], _signature_of(reflected)[1]
