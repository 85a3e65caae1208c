"""Teaches numba to use records in place: a record or a list is a pointer into the state's block."""

from __future__ import annotations

import operator
from typing import Any

from llvmlite import ir
from numba.core import types
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_global
from numba.extending import (
    infer_getattr,
    intrinsic,
    lower_builtin,
    lower_getattr_generic,
    lower_setattr_generic,
    models,
    register_model,
)

from feelbert_ros.compiler.record import fields_of, is_list, is_record, items_of, layout_of

_NUMBERS = {float: types.float64, int: types.int64, bool: types.boolean}


class Pointer(types.Type):
    """The address of a value whose Python type is `hint`."""

    def __init__(self, hint: Any) -> None:
        self.hint = hint
        super().__init__(name=f"{type(self).__name__}({layout_name(hint)})")


class RecordPointer(Pointer):
    pass


class ListPointer(Pointer, types.IterableType):
    @property
    def as_tuple(self) -> Any:
        item, length = items_of(self.hint)
        return types.UniTuple(numba_type(item), length)

    @property
    def iterator_type(self) -> Any:
        return self.as_tuple.iterator_type


register_model(RecordPointer)(models.OpaqueModel)
register_model(ListPointer)(models.OpaqueModel)


def layout_name(hint: Any) -> str:
    if not is_list(hint):
        return f"{hint.__module__}.{hint.__name__}"
    item, length = items_of(hint)
    return f"list_{length}_{layout_name(item)}"


def numba_type(hint: Any) -> Any:
    if hint in _NUMBERS:
        return _NUMBERS[hint]
    if is_record(hint):
        return RecordPointer(hint)
    if is_list(hint):
        return ListPointer(hint)
    item, length = items_of(hint)
    return types.NamedUniTuple(numba_type(item), length, hint)


def _offset(builder: Any, address: Any, offset: int) -> Any:
    return builder.gep(address, [ir.IntType(64)(offset)], inbounds=True)


def _read(context: Any, builder: Any, hint: Any, address: Any) -> Any:
    kind = numba_type(hint)
    if isinstance(kind, Pointer):
        return address
    typed = builder.bitcast(address, context.get_data_type(kind).as_pointer())
    return context.unpack_value(builder, kind, typed)


def _write(context: Any, builder: Any, hint: Any, address: Any, value: Any, given: Any) -> None:
    kind = numba_type(hint)
    if isinstance(kind, Pointer):
        raise TypeError("a kernel changes a record or a list in place, and cannot replace it")
    typed = builder.bitcast(address, context.get_data_type(kind).as_pointer())
    context.pack_value(builder, kind, context.cast(builder, value, given, kind), typed)


def _field(builder: Any, record: RecordPointer, address: Any, name: str) -> tuple[Any, Any]:
    fields: Any = layout_of(record.hint).fields
    return fields_of(record.hint)[name], _offset(builder, address, fields[name][1])


def _item(context: Any, builder: Any, signature: Any, arguments: Any) -> tuple[Any, Any]:
    item, _ = items_of(signature.args[0].hint)
    index = context.cast(builder, arguments[1], signature.args[1], types.int64)
    offset = builder.mul(index, ir.IntType(64)(layout_of(item).itemsize))
    return item, builder.gep(arguments[0], [offset], inbounds=True)


@infer_getattr
class _Fields(AttributeTemplate):
    key = RecordPointer

    def generic_resolve(self, record: RecordPointer, name: str) -> Any:
        hint = fields_of(record.hint).get(name)
        return None if hint is None else numba_type(hint)


@lower_getattr_generic(RecordPointer)
def _get_field(context: Any, builder: Any, record: RecordPointer, address: Any, name: str) -> Any:
    return _read(context, builder, *_field(builder, record, address, name))


@lower_setattr_generic(RecordPointer)
def _set_field(context: Any, builder: Any, signature: Any, arguments: Any, name: str) -> None:
    hint, address = _field(builder, signature.args[0], arguments[0], name)
    _write(context, builder, hint, address, arguments[1], signature.args[1])


@infer_global(operator.getitem)
class _GetItem(AbstractTemplate):
    def generic(self, given: Any, keywords: Any) -> Any:
        items, index = given
        return items.as_tuple.dtype(items, index) if isinstance(items, ListPointer) else None


@infer_global(operator.setitem)
class _SetItem(AbstractTemplate):
    def generic(self, given: Any, keywords: Any) -> Any:
        items, index, _ = given
        is_ours = isinstance(items, ListPointer)
        return types.none(items, index, items.as_tuple.dtype) if is_ours else None


@lower_builtin(operator.getitem, ListPointer, types.Integer)
def _get_item(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return _read(context, builder, *_item(context, builder, signature, arguments))


@lower_builtin(operator.setitem, ListPointer, types.Integer, types.Any)
def _set_item(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    hint, address = _item(context, builder, signature, arguments)
    _write(context, builder, hint, address, arguments[2], signature.args[2])
    return context.get_dummy_value()


@lower_builtin("getiter", ListPointer)
def _iterate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """A loop runs over a tuple of the items, or of their addresses if they are records."""
    [items], [address] = signature.args, arguments
    item, length = items_of(items.hint)
    places = [_offset(builder, address, i * layout_of(item).itemsize) for i in range(length)]
    read = [_read(context, builder, item, place) for place in places]
    iterate = context.get_function("getiter", signature.return_type(items.as_tuple))
    return iterate(builder, [context.make_tuple(builder, items.as_tuple, read)])


def record_reader(record: type) -> Any:
    """A compiled function from an integer address to the `record` that lies there."""

    def record_at(typing_context: Any, address: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return builder.inttoptr(arguments[0], context.get_value_type(signature.return_type))

        return RecordPointer(record)(types.uintp), generate

    return intrinsic(record_at)
