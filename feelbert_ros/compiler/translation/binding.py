"""The C that makes a translated program a Python extension module."""

from __future__ import annotations

from collections.abc import Sequence

from feelbert_ros.compiler.translation.code import Block
from feelbert_ros.compiler.translation.files import NOTICE, Translation
from feelbert_ros.compiler.translation.kinds import BOOL, INT, REAL, VOID, Kind, Row, Struct, spoken
from feelbert_ros.compiler.translation.source import Untranslatable
from feelbert_ros.compiler.translation.unit import Function, Unit

_TO_PYTHON: dict[Kind, str] = {
    BOOL: "PyBool_FromLong",
    INT: "PyLong_FromLong",
    REAL: "PyFloat_FromDouble",
}


def binding_of(translation: Translation, by_hand: Sequence[str]) -> str:
    """Each entry takes numbers, and a writable buffer for each record or list.

    A function `name` that is written `by_hand` is `py_name`, in the header `name.h`.
    """
    block, name = Block(), translation.name
    block.explain(NOTICE)
    for header in ("binding", name, *by_hand):
        block.add(f'#include "{header}.h"')
    for entry, function in translation.entries.items():
        block.add("")
        block.add(f"PYTHON_FUNCTION(py_{entry}) {{")
        block.extend(_wrapper(translation.unit, entry, function), 1)
        block.add("}")
    methods = "".join(f"METHOD({each}), " for each in (*translation.entries, *by_hand))
    block.add("")
    block.add(f"static PyMethodDef methods[] = {{{methods}{{NULL, NULL, 0, NULL}}}};")
    block.add(f"MODULE({name}, methods)")
    return translation.text_of(block)


def _wrapper(unit: Unit, name: str, function: Function) -> Block:
    block, arguments = Block(), []
    block.add(
        f"if (!has_arguments(count, {function.is_tuned + len(function.parameters)})) return NULL;"
    )
    if function.is_tuned:
        block.add("const Tuning *tuning = memory_of(given[0], sizeof *tuning);")
        block.add("if (!tuning) return NULL;")
        arguments.append("tuning")
    for index, kind in enumerate(function.parameters.values(), function.is_tuned):
        argument, given = f"a{index}", f"given[{index}]"
        if isinstance(kind, Struct | Row):
            size = f"sizeof *{argument}" + (f" * {kind.length}" if isinstance(kind, Row) else "")
            block.add(f"{unit.variable(kind, argument)} = memory_of({given}, {size});")
            block.add(f"if (!{argument}) return NULL;")
        elif kind in _TO_PYTHON:
            block.add(f"{unit.variable(kind, argument)};")
            block.add(f"if (!take_{unit.type_name(kind)}({given}, &{argument})) return NULL;")
        else:
            raise Untranslatable(f"the entry `{name}` cannot take {spoken(kind)} from Python")
        arguments.append(argument)
    call = f"feelbert_{name}({', '.join(arguments)})"
    if function.returns == VOID:
        block.add(f"{call};")
        block.add("Py_RETURN_NONE;")
    elif function.returns in _TO_PYTHON:
        block.add(f"return {_TO_PYTHON[function.returns]}({call});")
    else:
        raise Untranslatable(f"the entry `{name}` cannot return {spoken(function.returns)}")
    return block
