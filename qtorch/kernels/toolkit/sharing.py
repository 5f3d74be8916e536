"""`for_each`: a kernel's calls, one for each individual, shared among Numba's threads.

A `prange` around each kernel would do that too, but Numba then optimizes the kernel five more
times, and gives each thread a fixed share. Here one `prange` serves all kernels through a pointer,
and a thread that is done takes over what a slower one has left.
"""

from collections.abc import Sequence

import numpy as np
from llvmlite import ir
from numba import prange, types
from numba.core import cgutils
from numba.core.base import BaseContext
from numba.core.compiler import CompileResult
from numba.core.typing import Context, Signature
from numba.extending import intrinsic

from qtorch.kernels.toolkit.jit import Intrinsic, parallel

MOST_PARTS = 256
# Each part has a cache line to itself, with these two numbers.
LINE, CLAIMED, FAILED = 8, 0, 1
_WORD = ir.IntType(64)
# Takes the address of the arguments and the individual, and returns whether the kernel raised.
_CALL = ir.FunctionType(_WORD, [_WORD, _WORD])


@intrinsic
def _claim(_: Context, ledger: types.Array, offset: types.Integer) -> Intrinsic:
    """Adds one to an element atomically, and returns what it was."""

    def generate(
        context: BaseContext,
        builder: ir.IRBuilder,
        signature: Signature,
        values: Sequence[ir.Value],
    ) -> ir.Value:
        data = context.make_array(ledger)(context, builder, values[0]).data
        return builder.atomic_rmw("add", builder.gep(data, [values[1]]), _WORD(1), "monotonic")

    return types.int64(ledger, types.int64), generate


@intrinsic
def _call(
    _: Context, address: types.Integer, arguments: types.Integer, one: types.Integer
) -> Intrinsic:
    def generate(
        context: BaseContext,
        builder: ir.IRBuilder,
        signature: Signature,
        values: Sequence[ir.Value],
    ) -> ir.Value:
        return builder.call(builder.inttoptr(values[0], _CALL.as_pointer()), values[1:])

    return types.int64(types.int64, types.int64, types.int64), generate


@parallel
def _share(address: int, arguments: int, count: int) -> None:
    parts = min(count, MOST_PARTS)
    ledger = np.zeros(parts * LINE, np.int64)
    for first in prange(parts):
        # Whoever has been in this part goes on through all the others.
        for step in range(0 if ledger[first * LINE + CLAIMED] else parts):
            part = (int(np.int64(first)) + step) % parts
            start, end = part * count // parts, (part + 1) * count // parts
            one = start + _claim(ledger, part * LINE + CLAIMED)
            while one < end:
                if _call(address, arguments, one):
                    ledger[part * LINE + FAILED] = 1
                one = start + _claim(ledger, part * LINE + CLAIMED)
    for part in range(parts):
        if ledger[part * LINE + FAILED]:
            raise MemoryError("a kernel could not allocate its tables")


def _borrowed(
    context: BaseContext, builder: ir.IRBuilder, kind: types.Type, value: ir.Value
) -> ir.Value:
    """An array without its owner, so that threads do not contend for a reference count."""
    if not isinstance(kind, types.Array):
        return value
    array = context.make_array(kind)(context, builder, value)
    array.meminfo, array.parent = array.meminfo.type(None), array.parent.type(None)
    return array._getvalue()


def _caller(
    context: BaseContext, module: ir.Module, compiled: CompileResult, pointer: ir.Type
) -> ir.Function:
    """A function of the type `_CALL` that calls the `compiled` kernel."""
    description = compiled.fndesc
    function = ir.Function(module, _CALL, module.get_unique_name("call_for_one"))
    function.linkage = "internal"
    builder, (address, one) = ir.IRBuilder(function.append_basic_block()), function.args
    values = [one, *cgutils.unpack_tuple(builder, builder.load(builder.inttoptr(address, pointer)))]
    borrowed = [
        _borrowed(context, builder, kind, value)
        for kind, value in zip(description.argtypes, values, strict=True)
    ]
    status, _ = context.call_internal_no_propagate(
        builder, description, compiled.signature, borrowed
    )
    builder.ret(builder.zext(status.is_error, _WORD))
    return function


@intrinsic
def for_each(
    _: Context, count: types.Integer, kernel: types.Dispatcher, arguments: types.BaseTuple
) -> Intrinsic:
    """Calls `kernel(one, *arguments)` for each `one` below `count`, in any order.

    Its caller must be `threaded`.
    """
    kinds = tuple(map(types.unliteral, arguments))
    body = kernel.dispatcher.get_compile_result(types.none(types.int64, *kinds))
    share = _share.get_compile_result(types.none(types.int64, types.int64, types.int64))

    def generate(
        context: BaseContext,
        builder: ir.IRBuilder,
        signature: Signature,
        values: Sequence[ir.Value],
    ) -> ir.Value:
        context.add_linking_libs([body.library, share.library])
        packed = cgutils.alloca_once_value(builder, values[2])
        caller = _caller(context, builder.module, body, packed.type)
        addresses = [builder.ptrtoint(each, _WORD) for each in (caller, packed)]
        return context.call_internal(
            builder, share.fndesc, share.signature, [*addresses, values[0]]
        )

    return types.none(types.int64, kernel, types.Tuple(kinds)), generate
