"""The built-in functions, and those of `math`, that a kernel may call. `prelude.h` has their C."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from feelbert_ros.compiler.translation import code
from feelbert_ros.compiler.translation.code import Expression
from feelbert_ros.compiler.translation.kinds import BOOL, INT, REAL, Row, Tuple
from feelbert_ros.compiler.translation.operators import applied, called, method_of, numeric, truth
from feelbert_ros.compiler.translation.source import Untranslatable
from feelbert_ros.compiler.translation.writer import Writer

# `floor` and `ceil` give a float here, which holds any of their results. `int` makes it an index.
_OF_ONE = "acos asin atan ceil cos exp expm1 fabs floor log sin sqrt tan tanh ulp"
_MATHS = {getattr(math, name): 1 for name in _OF_ONE.split()}
_MATHS |= {math.atan2: 2, math.copysign: 2, math.hypot: 2}
_TESTS = (math.isfinite, math.isinf, math.isnan)


def library_call(writer: Writer, function: Any, arguments: Sequence[Expression]) -> Expression:
    name, count = getattr(function, "__name__", repr(function)), len(arguments)
    if function in (min, max) and count >= 2:
        kind, result = numeric(*arguments), arguments[0]
        for argument in arguments[1:]:
            result = applied(
                f"{'real' if kind == REAL else 'int'}_{name}", kind, [result, argument]
            )
        return result
    if _MATHS.get(function) == count:
        numeric(*arguments)
        return applied(f"real_{name}", REAL, arguments)
    if count == 1 and (converted := _of_one(writer, function, arguments[0])):
        return converted
    raise Untranslatable(
        f"`{name}` with {count} argument{'s' * (count != 1)} is neither marked as a kernel, "
        "nor known to the translator"
    )


def _of_one(writer: Writer, function: Any, given: Expression) -> Expression | None:
    if function is abs:
        if method := method_of(given.kind, "__abs__"):
            return called(writer, method, [given])
        return applied(
            "real_fabs" if numeric(given) == REAL else "int_abs", numeric(given), [given]
        )
    if function is float:
        numeric(given)
        return Expression(f"(real){given.within(code.UNARY)}", REAL, code.UNARY, given.effects)
    if function is int:
        numeric(given)
        return applied("int_of", INT, [given])
    if function is bool:
        return truth(given)
    if function in _TESTS:
        numeric(given)
        return applied(f"real_{function.__name__}", BOOL, [given])
    if function is len and isinstance(given.kind, Row | Tuple) and not given.effects.writes:
        kind = given.kind
        length = kind.length if isinstance(kind, Row) else len(kind.items)
        return code.number(length) if length else None
    return None
