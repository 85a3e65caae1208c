"""Unitree's messages as ROS definitions. Their bytes are the same."""

from __future__ import annotations

from feelbert_ros.go2.wire.layout import PACKAGE_OF, fields_of

_SIMPLE = {
    "byte": "uint8",
    "u16": "uint16",
    "i16": "int16",
    "u32": "uint32",
    "i32": "int32",
    "i64": "int64",
    "f32": "float32",
    "bool": "bool",
    "string": "string",
    "bytes": "uint8[]",
}


def name_of(message: str) -> str:
    return f"{PACKAGE_OF[message]}/msg/{message}"


def definition_of(message: str) -> str:
    """Followed by those of its parts, as a bag has it."""
    kinds, lines = [message], []
    for kind in kinds:
        if kind != message:
            lines += ["=" * 80, f"MSG: {PACKAGE_OF[kind]}/{kind}"]
        for name, inner, length in fields_of(kind):
            written = _SIMPLE.get(inner) or f"{PACKAGE_OF[inner]}/{inner}"
            lines.append(f"{written}{'' if length is None else f'[{length}]'} {name}")
            if inner not in _SIMPLE and inner not in kinds:
                kinds.append(inner)
    return "\n".join(lines) + "\n"
