"""Kernels as C functions, and calls to such functions by their addresses."""

from collections.abc import Sequence

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.base import BaseContext
from numba.core.compiler import CompileResult
from numba.core.typing import Context, Signature
from numba.extending import intrinsic

from qtorch.kernels.toolkit.jit import Intrinsic

WORD = ir.IntType(64)


@intrinsic
def call(_: Context, address: types.Integer, arguments: types.BaseTuple) -> Intrinsic:
    """Calls a C function of integers and pointers. Of a narrower result, only the low bits hold."""

    def generate(
        context: BaseContext,
        builder: ir.IRBuilder,
        signature: Signature,
        values: Sequence[ir.Value],
    ) -> ir.Value:
        kind = ir.FunctionType(WORD, [WORD] * len(arguments))
        function = builder.inttoptr(values[0], kind.as_pointer())
        return builder.call(function, cgutils.unpack_tuple(builder, values[1]))

    return types.int64(types.int64, types.UniTuple(types.int64, len(arguments))), generate


def bind(
    context: BaseContext, builder: ir.IRBuilder, compiled: CompileResult, arguments: ir.Value
) -> list[ir.Value]:
    """The address of a C function that calls the `compiled` kernel, and that of `arguments`.

    These are the kernel's last arguments, and they stay in place until the calling kernel returns.
    The function takes their address, then the kernel's others, and returns whether it raised.
    """
    context.add_linking_libs([compiled.library])
    packed, description = cgutils.alloca_once_value(builder, arguments), compiled.fndesc
    kind = ir.FunctionType(WORD, [WORD] * (1 + len(description.argtypes) - len(arguments.type)))
    function = ir.Function(builder.module, kind, builder.module.get_unique_name("bound"))
    function.linkage = "internal"

    inside, (address, *first) = ir.IRBuilder(function.append_basic_block()), function.args
    last = cgutils.unpack_tuple(inside, inside.load(inside.inttoptr(address, packed.type)))
    borrowed = [
        _borrowed(context, inside, kind, value)
        for kind, value in zip(description.argtypes, [*first, *last], strict=True)
    ]
    status, _ = context.call_internal_no_propagate(
        inside, description, compiled.signature, borrowed
    )
    inside.ret(inside.zext(status.is_error, WORD))
    return [builder.ptrtoint(each, WORD) for each in (function, packed)]


@intrinsic
def as_task(_: Context, kernel: types.Dispatcher, arguments: types.BaseTuple) -> Intrinsic:
    """`kernel(*arguments)` as a thread takes it: a C function, and the pointer to give it."""
    kinds = tuple(map(types.unliteral, arguments))
    compiled = kernel.dispatcher.get_compile_result(types.none(*kinds))

    def generate(
        context: BaseContext,
        builder: ir.IRBuilder,
        signature: Signature,
        values: Sequence[ir.Value],
    ) -> ir.Value:
        return cgutils.pack_array(builder, bind(context, builder, compiled, values[1]))

    return types.UniTuple(types.int64, 2)(kernel, types.Tuple(kinds)), generate


def _borrowed(
    context: BaseContext, builder: ir.IRBuilder, kind: types.Type, value: ir.Value
) -> ir.Value:
    """An array without its owner, so that threads do not contend for a reference count."""
    if not isinstance(kind, types.Array):
        return value
    array = context.make_array(kind)(context, builder, value)
    array.meminfo, array.parent = array.meminfo.type(None), array.parent.type(None)
    return array._getvalue()
