"""The messages as Cyclone's types, which DDS compares by their hashes."""

from __future__ import annotations

from functools import cache
from typing import Any

from cyclonedds.idl import annotations as marks
from cyclonedds.idl import make_idl_struct, types

from feelbert_ros.go2.wire.layout import PACKAGE_OF, fields_of

_idl: Any = types
_OCTET = getattr(_idl, "byte", _idl.uint8)  # version 0.10.2 has only that, and means an octet
_SIMPLE = {
    "byte": _OCTET,
    "u16": _idl.uint16,
    "i16": _idl.int16,
    "u32": _idl.uint32,
    "i32": _idl.int32,
    "i64": _idl.int64,
    "f32": _idl.float32,
    "bool": bool,
    "string": str,
    "bytes": _idl.sequence[_OCTET],
}


@cache
def type_of(name: str) -> Any:
    """With Cyclone's own codec."""
    return _declare(name)


@cache
def raw_type_of(name: str) -> Any:
    """A sample is made from its bytes, and keeps them: the codec takes longer than many ticks."""
    kind = _declare(name)
    kind.__init__ = lambda sample, data: setattr(sample, "raw", data)
    kind.serialize = lambda sample, **options: sample.raw
    kind.deserialize = kind.deserialize_key = kind
    return kind


def _declare(name: str) -> Any:
    fields = {}
    for field, kind, length in fields_of(name):
        inner = _SIMPLE[kind] if kind in _SIMPLE else type_of(kind)
        if length is not None:
            inner = _idl.array[inner, length] if length else _idl.sequence[inner]
        fields[field] = inner
    made = make_idl_struct(f"{name}_", f"{PACKAGE_OF[name]}.msg.dds_.{name}_", fields)
    return marks.final(marks.autoid("sequential")(made))
